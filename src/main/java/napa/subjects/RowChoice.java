package napa.subjects;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.error.Shortlist;
import napa.io.cohort.Scan;

/**
 * The rows that are still in, and why the other subjects are not.
 *
 * @param rowsStandAlone whether a subject keeps its other rows when one is left out
 * @param leftOut the ids, by the reason
 */
record RowChoice(
    List<Observation> rows,
    boolean rowsStandAlone,
    Map<String, List<String>> leftOut,
    List<String> warnings) {

  /** The rows of a unit follow each other, and in a pair the case comes first. */
  static RowChoice of(List<Observation> rows, boolean rowsStandAlone) {
    Comparator<Observation> order =
        Comparator.comparing(Observation::unit)
            .thenComparing(Observation::id)
            .thenComparing(row -> !row.isCase());
    return new RowChoice(rows.stream().sorted(order).toList(), rowsStandAlone, Map.of(), List.of());
  }

  /** Counts the cohort's subjects that have no row as left out. */
  RowChoice amongAll(List<Scan> scans, List<String> commentedOut) {
    Set<String> chosen =
        rows.stream()
            .flatMap(row -> row.scans().stream())
            .map(scan -> scans.get(scan).subject())
            .collect(Collectors.toSet());
    RowChoice counted =
        noting(
            commentedOut.stream()
                .filter(id -> !chosen.contains(id))
                .collect(Collectors.toCollection(TreeSet::new)),
            "commented out with #");
    for (boolean hasGroup : new boolean[] {false, true}) {
      counted =
          counted.noting(
              scans.stream()
                  .filter(
                      scan ->
                          !chosen.contains(scan.subject()) && scan.group().isEmpty() != hasGroup)
                  .map(Scan::subject)
                  .collect(Collectors.toCollection(TreeSet::new)),
              hasGroup ? "in another group" : "without a group");
    }
    return counted;
  }

  RowChoice where(IntPredicate wanted) {
    return with(
        rows.stream().map(row -> row.only(wanted)).filter(row -> !row.scans().isEmpty()).toList());
  }

  RowChoice without(Predicate<Observation> unwanted, String reason) {
    Set<String> touched = ids(rows.stream().filter(unwanted).toList());
    RowChoice rest =
        with(
            rows.stream()
                .filter(rowsStandAlone ? unwanted.negate() : row -> !touched.contains(row.id()))
                .toList());
    Set<String> partly = ids(rest.rows);
    partly.retainAll(touched);
    Set<String> wholly = new TreeSet<>(touched);
    wholly.removeAll(partly);
    return rest.warning(
            partly.isEmpty()
                ? List.of()
                : List.of(
                    "Left out the scans %s of subjects who keep others: %s."
                        .formatted(reason, Shortlist.of(partly))))
        .noting(wholly, reason);
  }

  /** Only the subjects that have a row in both groups. */
  RowChoice inPairs() {
    Set<String> twice = inBothGroups();
    if (twice.isEmpty()) {
      throw new InputException(
          "--paired needs subjects that appear under one id in both groups, and there are none.");
    }
    return without(row -> !twice.contains(row.id()), "in only one group of the pair");
  }

  /** Refuses subjects that have a row in both groups. */
  RowChoice inOneGroupEach(List<Scan> scans) {
    Set<String> twice = inBothGroups();
    for (Observation row : rows) {
      if (twice.contains(row.id())) {
        throw new InputException(
            "%s: these subjects are in both groups: %s. If each was measured in both conditions, add --paired. If each group counts its ids anew, give --model 'group + (1 | subject:group)'."
                .formatted(row.origin(scans), Shortlist.of(twice)));
      }
    }
    return this;
  }

  RowChoice warning(List<String> more) {
    return new RowChoice(
        rows, rowsStandAlone, leftOut, Stream.concat(warnings.stream(), more.stream()).toList());
  }

  private Set<String> inBothGroups() {
    Set<String> twice = ids(rows.stream().filter(Observation::isCase).toList());
    twice.retainAll(ids(rows.stream().filter(row -> !row.isCase()).toList()));
    return twice;
  }

  private RowChoice with(List<Observation> others) {
    return new RowChoice(others, rowsStandAlone, leftOut, warnings);
  }

  private RowChoice noting(Set<String> ids, String reason) {
    if (ids.isEmpty()) {
      return this;
    }
    Map<String, List<String>> all = new LinkedHashMap<>(leftOut);
    all.put(reason, List.copyOf(ids));
    return new RowChoice(rows, rowsStandAlone, all, warnings)
        .warning(
            List.of(
                "Left out %d %s %s: %s."
                    .formatted(
                        ids.size(),
                        ids.size() == 1 ? "subject" : "subjects",
                        reason,
                        Shortlist.of(ids))));
  }

  private static Set<String> ids(List<Observation> rows) {
    return rows.stream().map(Observation::id).collect(Collectors.toCollection(TreeSet::new));
  }
}
