package napa.io.cohort.images;

import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import napa.io.cohort.ScanSteps;
import napa.io.image.Caveat;
import napa.io.image.Header;
import napa.io.image.Hemisphere;
import napa.io.image.SurfaceFiles;
import org.apache.spark.SparkContext;
import org.apache.spark.util.CollectionAccumulator;

/** Gathers what the headers of all images say, on the driver and in tasks. */
final class ImageLog implements Serializable {
  private record Doubt(Caveat caveat, String file) implements Serializable {}

  private record Side(int series, Hemisphere hemisphere, String file) implements Serializable {}

  private record Zeros(int series, long fingerprint) implements Serializable {}

  private final CollectionAccumulator<Serializable> entries = new CollectionAccumulator<>();

  /** Call before a task gets the log. */
  void shareWith(SparkContext spark) {
    if (!entries.isRegistered()) {
      spark.register(entries);
    }
  }

  void note(Header header, int series) {
    // A surface's values have no orientation to be in doubt about.
    if (header.perVertex()) {
      Hemisphere.of(header.structure(), header.file())
          .ifPresent(side -> entries.add(new Side(series, side, header.file())));
    } else {
      header.caveats().forEach(caveat -> entries.add(new Doubt(caveat, header.file())));
    }
  }

  void note(ScanSteps.Step step, boolean happened) {
    if (happened) {
      entries.add(step);
    }
  }

  void noteSoftMask(String warning) {
    entries.add(warning);
  }

  /** Takes a number that is equal for scans with the same zeros. */
  void noteZeros(int series, long fingerprint) {
    entries.add(new Zeros(series, fingerprint));
  }

  boolean zerosDiffer() {
    return all(Zeros.class).count() > all(Zeros.class).map(Zeros::series).distinct().count();
  }

  /** Some steps, with those that were noted. */
  ScanSteps steps(ScanSteps asked) {
    return new ScanSteps(
        Stream.concat(asked.done().stream(), all(ScanSteps.Step.class)).collect(Collectors.toSet()),
        asked.fwhm());
  }

  /** One warning a kind. Refuses images of both hemispheres in one series. */
  List<String> warnings() {
    Map<Integer, Side> first = new HashMap<>();
    for (Side side : all(Side.class).sorted(Comparator.comparing(Side::file)).toList()) {
      Side other = first.computeIfAbsent(side.series, series -> side);
      if (other.hemisphere != side.hemisphere) {
        throw SurfaceFiles.mixed(side.file, side.hemisphere, other.file, other.hemisphere);
      }
    }
    Map<Caveat, SortedSet<String>> files = new TreeMap<>();
    all(Doubt.class)
        .forEach(
            doubt ->
                files.computeIfAbsent(doubt.caveat, caveat -> new TreeSet<>()).add(doubt.file));
    return Stream.concat(
            all(String.class).sorted().limit(1),
            files.entrySet().stream().map(kind -> kind.getKey().warning(named(kind.getValue()))))
        .toList();
  }

  /** A task that runs twice notes its files twice. */
  private <T> Stream<T> all(Class<T> kind) {
    return entries.value().stream().filter(kind::isInstance).map(kind::cast).distinct();
  }

  private static String named(SortedSet<String> files) {
    return files.size() == 1 ? files.first() : files.size() + " images, such as " + files.first();
  }
}
