package napa.subjects;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.io.cohort.Labels;
import napa.io.cohort.Scan;

/** One subject in one group, with the numbers of its scans. */
record Subject(String id, boolean isCase, List<Integer> scans) {
  private static final int MOST_NAMED = 10;

  /** Everybody, whatever the group, in the order of their ids. */
  static List<Subject> all(List<Scan> scans) {
    return IntStream.range(0, scans.size())
        .boxed()
        .collect(
            Collectors.groupingBy(
                scan -> scans.get(scan).subject(), TreeMap::new, Collectors.toList()))
        .entrySet()
        .stream()
        .map(own -> new Subject(own.getKey(), true, own.getValue()))
        .toList();
  }

  /** The subjects of the group that an option names, in the order of their ids. */
  static List<Subject> inGroup(List<Scan> scans, String flag, String label, boolean isCase) {
    Map<String, List<Integer>> byId =
        IntStream.range(0, scans.size())
            .filter(scan -> Labels.key(scans.get(scan).group()).equals(Labels.key(label)))
            .boxed()
            .collect(
                Collectors.groupingBy(
                    scan -> scans.get(scan).subject(), TreeMap::new, Collectors.toList()));
    if (byId.isEmpty()) {
      String file =
          scans.isEmpty()
              ? "the cohort"
              : scans.get(0).origin().replaceFirst(", (line|row) \\d+$", "");
      if (labels(scans).isEmpty()) {
        throw new InputException(
            "The group is empty for every subject in %s. Fill it in, or name another column with --group-column."
                .formatted(file));
      }
      throw new InputException(
          "%s is '%s', but no subject in %s has that label. The labels there are: %s."
              .formatted(flag, label, file, name(labels(scans))));
    }
    return byId.entrySet().stream()
        .map(entry -> new Subject(entry.getKey(), isCase, entry.getValue()))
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

  /** Lists a few names for a message, and counts the rest. */
  static String name(Collection<String> names) {
    String first = names.stream().limit(MOST_NAMED).collect(Collectors.joining(", "));
    return names.size() > MOST_NAMED
        ? first + " and " + (names.size() - MOST_NAMED) + " more"
        : first;
  }
}
