package napa.subjects;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import napa.io.cohort.CohortSource;
import napa.io.cohort.Labels;
import napa.io.cohort.Scan;
import napa.io.cohort.ScanIdentity;

/** Fills a column that is given once a subject, as in REDCap's exports. */
final class FirstRows {
  private static final Pattern BASELINE =
      Pattern.compile("(?i)(baseline|screening|enrol+ment|bl|pre)([^a-z].*)?");

  private FirstRows() {}

  /**
   * A cell holds for a subject's other rows if every subject has only that one, in the first of its
   * rows or in one of the same image. The months since a baseline, which only the follow-up has, do
   * not.
   */
  static List<String> completed(CohortSource source, String column, List<String> cells) {
    List<Scan> scans = source.scans();
    Map<String, Integer> holders = new HashMap<>();
    for (int scan = 0; scan < cells.size(); scan++) {
      if (!cells.get(scan).isEmpty() && holders.put(scans.get(scan).subject(), scan) != null) {
        return cells;
      }
    }
    List<String> filled =
        scans.stream()
            .map(
                scan -> Optional.ofNullable(holders.get(scan.subject())).map(cells::get).orElse(""))
            .toList();
    if (filled.equals(cells)) {
      return cells;
    }
    Comparator<Integer> order = order(source, column);
    boolean first =
        IntStream.range(0, scans.size())
            .allMatch(
                scan -> {
                  int holder = holders.getOrDefault(scans.get(scan).subject(), scan);
                  return order.compare(holder, scan) <= 0 || source.shareFile(scan, holder);
                });
    return first ? filled : cells;
  }

  /** That of the file. A store or a Dataset has none, so there it is that of the visits. */
  private static Comparator<Integer> order(CohortSource source, String column) {
    Map<String, List<String>> labels = new TreeMap<>(source.labels());
    labels.keySet().removeIf(column::equalsIgnoreCase);
    labels.put("", source.scans().stream().map(Scan::group).toList());
    Comparator<Integer> order =
        Comparator.comparingLong((Integer scan) -> Scan.line(source.origin(scan, column)).orElse(0))
            .thenComparing(
                scan ->
                    labels.values().stream()
                        .noneMatch(cells -> BASELINE.matcher(cells.get(scan)).matches()));
    for (var label : labels.entrySet()) {
      if (ScanIdentity.namesOccasion(label.getKey())) {
        order = order.thenComparing(label.getValue()::get, Labels.ORDER);
      }
    }
    return order.thenComparing(Comparator.naturalOrder());
  }
}
