package napa.subjects;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.error.Shortlist;
import napa.io.cohort.CohortSource;
import napa.io.cohort.Labels;
import napa.io.cohort.Scan;

/**
 * A row of the model: one subject in one group, with the numbers of the scans that it averages.
 *
 * @param unit the same for rows that are not independent
 */
record Observation(String id, boolean isCase, List<Integer> scans, String unit) {

  Observation(String id, boolean isCase, List<Integer> scans) {
    this(id, isCase, scans, id);
  }

  Observation inUnit(String other) {
    return new Observation(id, isCase, scans, other);
  }

  Observation named(String other) {
    return new Observation(other, isCase, scans, unit);
  }

  Observation only(IntPredicate kept) {
    return new Observation(id, isCase, scans.stream().filter(kept::test).toList(), unit);
  }

  /**
   * A row for each scan. The files of several series, such as hemispheres, that agree in their
   * cells are one scan.
   */
  List<Observation> byScan(CohortSource source, IntFunction<List<String>> cells) {
    Map<List<Object>, Integer> seen = new HashMap<>();
    Map<List<Object>, List<Integer>> rows = new LinkedHashMap<>();
    for (int scan : scans) {
      int repeat = seen.merge(List.of(cells.apply(scan), source.series(scan)), 1, Integer::sum);
      rows.computeIfAbsent(List.of(cells.apply(scan), repeat), first -> new ArrayList<>())
          .add(scan);
    }
    return rows.values().stream().map(own -> new Observation(id, isCase, own, unit)).toList();
  }

  /** Each row's label as a number, from 0 in the order of first appearance. */
  static int[] numbered(List<Observation> rows, Function<Observation, String> label) {
    Map<String, Integer> numbers = new HashMap<>();
    return rows.stream()
        .mapToInt(row -> numbers.computeIfAbsent(label.apply(row), first -> numbers.size()))
        .toArray();
  }

  /** Everybody, whatever the group, in the order of their ids. */
  static List<Observation> all(List<Scan> scans) {
    return IntStream.range(0, scans.size())
        .boxed()
        .collect(
            Collectors.groupingBy(
                scan -> scans.get(scan).subject(), TreeMap::new, Collectors.toList()))
        .entrySet()
        .stream()
        .map(own -> new Observation(own.getKey(), true, own.getValue()))
        .toList();
  }

  /** The subjects of the group that an option names, in the order of their ids. */
  static List<Observation> inGroup(List<Scan> scans, String flag, String label, boolean isCase) {
    Map<String, List<Integer>> byId =
        IntStream.range(0, scans.size())
            .filter(scan -> Labels.key(scans.get(scan).group()).equals(Labels.key(label)))
            .boxed()
            .collect(
                Collectors.groupingBy(
                    scan -> scans.get(scan).subject(), TreeMap::new, Collectors.toList()));
    if (byId.isEmpty()) {
      String file = scans.isEmpty() ? "the cohort" : scans.get(0).file();
      if (labels(scans).isEmpty()) {
        throw new InputException(
            "The group is empty for every subject in %s. Fill it in, or name another column with --group-column."
                .formatted(file));
      }
      throw new InputException(
          "%s is '%s', but no subject in %s has that label. The labels there are: %s."
              .formatted(flag, label, file, Shortlist.of(labels(scans))));
    }
    return byId.entrySet().stream()
        .map(entry -> new Observation(entry.getKey(), isCase, entry.getValue()))
        .toList();
  }

  /** Where a message should point. */
  String origin(List<Scan> all) {
    return all.get(scans.get(0)).origin();
  }

  /** One spelling of each group's label. */
  static Collection<String> labels(List<Scan> scans) {
    return scans.stream()
        .map(Scan::group)
        .filter(label -> !label.isEmpty())
        .collect(
            Collectors.toMap(Labels::key, label -> label, (first, later) -> first, TreeMap::new))
        .values();
  }
}
