package napa.io.store;

import java.util.Comparator;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import napa.io.cohort.ImageSource;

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

  String covariate(String column) {
    return covariates.getOrDefault(column, "");
  }
}
