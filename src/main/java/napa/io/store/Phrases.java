package napa.io.store;

import java.util.Collection;
import java.util.List;
import napa.error.Shortlist;

/** Counts and lists for messages. */
final class Phrases {
  private static final int MOST_NAMED = 10;

  private Phrases() {}

  static String count(int number, String thing) {
    return number + " " + thing + (number == 1 ? "" : "s");
  }

  static String deleted(List<StoredScan> scans) {
    return "Deleted %s: %s."
        .formatted(
            count(scans.size(), "stored scan"),
            some(scans.stream().map(StoredScan::describe).toList()));
  }

  static String some(Collection<String> names) {
    return Shortlist.of(names, MOST_NAMED);
  }

  static String lines(Collection<String> items) {
    return Shortlist.lines(items, MOST_NAMED);
  }
}
