package napa.io.cohort.images;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import napa.io.image.Caveat;
import napa.io.image.Header;
import org.apache.spark.SparkContext;
import org.apache.spark.util.CollectionAccumulator;

/** Gathers the caveats of all images, from the driver and from tasks, into one warning a kind. */
final class CaveatLog implements Serializable {
  private record Entry(Caveat caveat, String file) implements Serializable {}

  private final CollectionAccumulator<Entry> entries;

  CaveatLog(SparkContext spark) {
    this.entries = spark.collectionAccumulator();
  }

  void note(Header header) {
    // A surface's values have no orientation to be in doubt about.
    if (!header.perVertex()) {
      header.caveats().forEach(caveat -> entries.add(new Entry(caveat, header.file())));
    }
  }

  List<String> warnings() {
    // A task that runs twice notes its files twice.
    Map<Caveat, SortedSet<String>> files = new TreeMap<>();
    for (Entry entry : entries.value()) {
      files.computeIfAbsent(entry.caveat, caveat -> new TreeSet<>()).add(entry.file);
    }
    return files.entrySet().stream()
        .map(kind -> kind.getKey().warning(named(kind.getValue())))
        .toList();
  }

  private static String named(SortedSet<String> files) {
    return files.size() == 1 ? files.first() : files.size() + " images, such as " + files.first();
  }
}
