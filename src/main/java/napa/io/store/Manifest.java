package napa.io.store;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import napa.io.cohort.ImageSource;
import napa.io.cohort.ScanSteps;

/**
 * One snapshot of a store: all that a run needs to know.
 *
 * @param number counts the changes; 0 before the first
 * @param salt keeps the marks of withdrawn subjects from being compared between stores
 * @param withdrawn a mark for each subject that was removed, in place of its id
 * @param valueColumn what {@code --value-column} named; empty if it was never given
 * @param averagesVisits whether a table's rows for one subject and group are stored as one scan, as
 *     they are in a store of tables of version 1
 * @param steps what was done to every image before it was stored
 * @param categorical the columns whose numbers are levels
 */
record Manifest(
    long number,
    String salt,
    Set<String> withdrawn,
    String valueColumn,
    boolean averagesVisits,
    Set<String> categorical,
    ScanSteps steps,
    List<StoredScan> scans) {

  Manifest {
    scans = scans.stream().sorted(StoredScan.ORDER).toList();
  }

  static Manifest empty() {
    return new Manifest(
        0, UUID.randomUUID().toString(), Set.of(), "", false, Set.of(), ScanSteps.NONE, List.of());
  }

  /** Whether its values come from tables, and not from images. */
  static boolean isOfTables(List<StoredScan> scans) {
    return scans.stream().anyMatch(scan -> scan.source().equals(ImageSource.NONE));
  }

  boolean isWithdrawn(String subject) {
    return withdrawn.contains(StoreLayout.mark(salt, subject));
  }

  Map<String, List<StoredScan>> bySubject() {
    return scans.stream().collect(groupingBy(StoredScan::subject, TreeMap::new, toList()));
  }

  List<String> columns() {
    Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    scans.forEach(scan -> names.addAll(scan.covariates().keySet()));
    return List.copyOf(names);
  }

  List<StoredFile> spaces() {
    return scans.stream().map(scan -> scan.values().space()).distinct().toList();
  }

  Set<String> fileNames() {
    return scans.stream()
        .flatMap(scan -> Stream.of(scan.values().file().name(), scan.values().space().name()))
        .collect(Collectors.toSet());
  }

  /** The next snapshot, with these scans. None of their subjects stays withdrawn. */
  Manifest with(
      List<StoredScan> all, String column, List<String> moreCategorical, ScanSteps prepared) {
    Set<String> levelled = new TreeSet<>(categorical);
    levelled.addAll(moreCategorical);
    Set<String> marks = new TreeSet<>(withdrawn);
    all.forEach(scan -> marks.remove(StoreLayout.mark(salt, scan.subject())));
    return new Manifest(number + 1, salt, marks, column, averagesVisits, levelled, prepared, all);
  }

  /** The next snapshot, without these scans, and in which these subjects are withdrawn. */
  Manifest without(Collection<StoredScan> deleted, Collection<String> subjects) {
    Set<String> marks = new TreeSet<>(withdrawn);
    subjects.forEach(subject -> marks.add(StoreLayout.mark(salt, subject)));
    List<StoredScan> kept =
        scans.stream().filter(Predicate.not(Set.copyOf(deleted)::contains)).toList();
    return new Manifest(
        number + 1,
        salt,
        marks,
        kept.isEmpty() ? "" : valueColumn,
        averagesVisits && !kept.isEmpty(),
        kept.isEmpty() ? Set.of() : categorical,
        kept.isEmpty() ? ScanSteps.NONE : steps,
        kept);
  }

  String describe() {
    return "Snapshot %s: %s, %s, %s withdrawn."
            .formatted(
                number,
                Phrases.count(bySubject().size(), "subject"),
                Phrases.count(scans.size(), "scan"),
                withdrawn.size())
        + (steps.equals(ScanSteps.NONE) ? "" : " Prepared with " + steps.options() + ".");
  }
}
