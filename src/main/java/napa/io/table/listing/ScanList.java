package napa.io.table.listing;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import napa.io.cohort.Scan;
import napa.io.cohort.ScanIdentity;

/**
 * Who is in a cohort.
 *
 * @param numbers for the key of a table's row, an index into {@code scans}; none if it is left out
 */
public record ScanList(
    List<Scan> scans, Map<ScanIdentity, Integer> numbers, List<String> warnings) {

  /** The scans as the table has them. */
  public static ScanList of(List<Scan> scans) {
    Map<ScanIdentity, Integer> numbers = new HashMap<>();
    scans.forEach(scan -> numbers.put(ScanIdentity.of(scan), numbers.size()));
    return new ScanList(scans, numbers, List.of());
  }
}
