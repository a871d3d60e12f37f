package napa.io.store;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import napa.io.cohort.ImageSource;
import napa.io.cohort.Labels;
import napa.io.cohort.ScanIdentity;

/**
 * What becomes of one subject when it is listed. Scans are recognised by their values. Whatever
 * only adds to the store is taken: a further scan, a new column, a cell that was empty. Whatever
 * contradicts it is a conflict, in which the listing wins if it is allowed to. A stored scan that a
 * column tells from every listed one contradicts nothing, and always stays.
 */
final class Revision {
  enum Kind {
    NEW,
    EXTENDED,
    REPLACED,
    UNCHANGED
  }

  private static final String SERIES = "series";

  /** From the surest to the weakest, since two scans of a subject may have equal values. */
  private static final List<BiPredicate<StoredScan, StoredScan>> LIKENESSES =
      List.of(
          (old, listed) ->
              old.source().equals(listed.source()) && agree(old.group(), listed.group()),
          (old, listed) -> differences(old, listed).isEmpty(),
          (old, listed) -> agree(old.group(), listed.group()),
          (old, listed) -> true);

  private final List<StoredScan> scans = new ArrayList<>();
  private final List<String> conflicts = new ArrayList<>();
  private final List<StoredScan> deleted = new ArrayList<>();
  private final Set<String> unusual = new TreeSet<>();
  private final boolean isNew;
  private final boolean averagesVisits;
  private boolean extended;
  private boolean keepsUnlisted;

  Revision(
      List<StoredScan> stored, List<StoredScan> listed, boolean replace, boolean averagesVisits) {
    this.isNew = stored.isEmpty();
    this.averagesVisits = averagesVisits;
    List<StoredScan> unlisted = new ArrayList<>(stored);
    List<StoredScan> unknown = new ArrayList<>(listed);
    for (var alike : LIKENESSES) {
      for (StoredScan scan : List.copyOf(unknown)) {
        Optional<StoredScan> match =
            unlisted.stream()
                .filter(old -> old.values().digest().equals(scan.values().digest()))
                .filter(old -> alike.test(old, scan))
                .findFirst();
        if (match.isPresent()) {
          unlisted.remove(match.get());
          unknown.remove(scan);
          scans.add(merge(match.get(), scan));
        }
      }
    }
    scans.addAll(unknown);
    extended |= !unknown.isEmpty();
    for (StoredScan old : unlisted) {
      Optional<StoredScan> rival =
          unknown.stream().filter(scan -> telling(old, scan).isEmpty()).findFirst();
      boolean repeat = listed.stream().anyMatch(scan -> telling(old, scan).isEmpty());
      if (rival.isPresent() || (repeat && replace)) {
        deleted.add(old);
        conflicts.add(rival.map(Revision::otherValues).orElse("has fewer scans"));
      } else {
        scans.add(old);
        keepsUnlisted |= repeat;
        unknown.stream()
            .map(scan -> telling(old, scan))
            .filter(columns -> columns.stream().noneMatch(Revision::namesOccasion))
            .forEach(unusual::addAll);
      }
    }
  }

  /**
   * The columns that make two scans of a subject different ones, and not one the other's
   * correction.
   */
  private List<String> telling(StoredScan old, StoredScan listed) {
    if (old.source().series() != listed.source().series()) {
      return List.of(SERIES);
    }
    ImageSource source = old.source();
    boolean sameFile =
        !source.path().isEmpty()
            && source.path().equals(listed.source().path())
            && source.frame() == listed.source().frame();
    return differences(old, listed).stream()
        .filter(column -> ScanIdentity.tellsFromStored(column, sameFile, averagesVisits))
        .toList();
  }

  private static List<String> differences(StoredScan old, StoredScan listed) {
    Map<String, String> others = listed.labels();
    return old.labels().entrySet().stream()
        .filter(
            cell ->
                ScanIdentity.differ(
                    List.of(cell.getValue(), others.getOrDefault(cell.getKey(), ""))))
        .map(Map.Entry::getKey)
        .toList();
  }

  private static boolean namesOccasion(String column) {
    return column.equals(SERIES) || ScanIdentity.choosesScans(column);
  }

  private static String otherValues(StoredScan listed) {
    String path = listed.source().path();
    return (path.isEmpty() ? "the table" : path) + " has other values than are stored";
  }

  /** The stored scans whose values go if the listing wins. */
  List<StoredScan> deleted() {
    return deleted;
  }

  /** The columns that alone made a scan a further one, though their names do not say so. */
  Set<String> unusual() {
    return unusual;
  }

  List<StoredScan> scans() {
    return scans;
  }

  List<String> conflicts() {
    return conflicts;
  }

  boolean keepsUnlisted() {
    return keepsUnlisted;
  }

  Kind kind() {
    if (isNew) {
      return Kind.NEW;
    }
    return !conflicts.isEmpty() ? Kind.REPLACED : extended ? Kind.EXTENDED : Kind.UNCHANGED;
  }

  private StoredScan merge(StoredScan old, StoredScan listed) {
    Map<String, String> covariates = StoredScan.byColumn(old.covariates());
    listed
        .covariates()
        .forEach(
            (column, cell) -> covariates.put(column, merge(column, old.covariate(column), cell)));
    String group = merge("group", old.group(), listed.group());
    return new StoredScan(old.subject(), group, covariates, listed.source(), old.values());
  }

  private String merge(String column, String old, String listed) {
    if (agree(old, listed)) {
      return old;
    }
    if (old.isEmpty()) {
      extended = true;
    } else {
      conflicts.add("%s is '%s', but '%s' is stored".formatted(column, listed, old));
    }
    return listed;
  }

  private static boolean agree(String one, String other) {
    return Labels.key(one).equals(Labels.key(other));
  }
}
