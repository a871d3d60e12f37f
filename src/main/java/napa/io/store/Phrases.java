package napa.io.store;

import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;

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
    return some(names, ", ");
  }

  static String some(Collection<String> names, String separator) {
    String first = names.stream().limit(MOST_NAMED).collect(Collectors.joining(separator));
    int more = names.size() - MOST_NAMED;
    return more > 0 ? first + separator + "and " + more + " more" : first;
  }
}
