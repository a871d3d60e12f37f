package napa.io.store;

import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import napa.io.cohort.ImageSource;
import napa.io.cohort.Labels;
import napa.io.cohort.ScanIdentity;

/**
 * One row of the store's subject table.
 *
 * @param covariates by column, without regard to case; empty where a cell is missing
 */
record StoredScan(
    String subject,
    String group,
    Map<String, String> covariates,
    ImageSource source,
    StoredValues values) {

  /** As in a run from images, so that repeated scans are averaged with the same rounding. */
  static final Comparator<StoredScan> ORDER =
      Comparator.comparing(StoredScan::subject)
          .thenComparing(scan -> scan.source.path())
          .thenComparingInt(scan -> scan.source.frame())
          .thenComparing(StoredScan::group);

  StoredScan {
    covariates = byColumn(covariates);
  }

  static SortedMap<String, String> byColumn(Map<String, String> cells) {
    SortedMap<String, String> copy = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    copy.putAll(cells);
    return copy;
  }

  /** Its cells, and what the name of its file adds to them. */
  Map<String, String> labels() {
    Map<String, String> labels = byColumn(covariates);
    ScanIdentity.entities(source.path()).forEach(labels::putIfAbsent);
    labels.put("group", group);

    return labels;
  }

  /**
   * Whether it has this value in a column of {@code cohort list}, or among its labels. Ids are
   * text.
   */
  boolean has(String column, String value) {
    return switch (column.toLowerCase(Locale.ROOT)) {
      case "subject" -> subject.equals(value);
      case "path" -> source.path().equals(value);
      default -> Labels.key(labels().getOrDefault(column, "")).equals(Labels.key(value));
    };
  }

  /** Such as "sub-01 (visit 2, age 31)". */
  String describe() {
    String cells =
        source.path().isEmpty()
            ? covariates.entrySet().stream()
                .filter(cell -> !cell.getValue().isEmpty())
                .limit(3)
                .map(cell -> cell.getKey() + " " + cell.getValue())
                .collect(Collectors.joining(", "))
            : source.path();
    return cells.isEmpty() ? subject : subject + " (" + cells + ")";
  }

  String covariate(String column) {
    return covariates.getOrDefault(column, "");
  }
}
