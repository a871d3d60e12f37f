package napa.report.findings;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import napa.shard.Column;

/**
 * Some discoveries: a cluster, or those of a region.
 *
 * @param rows in ascending order
 * @param peak the row with the largest absolute statistic, or failing that with the least p
 */
public record DiscoverySet(Findings findings, int[] rows, int peak) {

  static DiscoverySet of(Findings findings, int[] rows) {
    int peak = rows[0];
    for (int row : rows) {
      peak = compareStrength(findings, row, peak) > 0 ? row : peak;
    }
    return new DiscoverySet(findings, rows, peak);
  }

  static int compareStrength(Findings findings, int row, int other) {
    double[] statistic = findings.tested().get(Column.STATISTIC);
    double[] p = findings.tested().get(Column.P);
    int order = Double.compare(Math.abs(statistic[row]), Math.abs(statistic[other]));
    return order != 0 ? order : Double.compare(p[other], p[row]);
  }

  /** A single location, whether or not it is a discovery. */
  public static DiscoverySet at(Findings findings, int row) {
    return new DiscoverySet(findings, new int[] {row}, row);
  }

  public int size() {
    return rows.length;
  }

  /** Its strongest local maxima, each at least so far from the stronger ones. */
  public List<Integer> peaks(int most, double apart, BitSet overtopped) {
    Comparator<Integer> strongestFirst = (row, other) -> -compareStrength(findings, row, other);
    List<Integer> peaks = new ArrayList<>();
    Arrays.stream(rows)
        .boxed()
        .filter(row -> !overtopped.get(row))
        .sorted(strongestFirst)
        .forEachOrdered(
            row -> {
              if (peaks.size() < most
                  && peaks.stream().allMatch(other -> distance(row, other) >= apart)) {
                peaks.add(row);
              }
            });
    return peaks;
  }

  private double distance(int row, int other) {
    return Math.sqrt(
        IntStream.range(0, findings.domain().dimensions())
            .mapToDouble(
                axis -> Math.pow(findings.position(row, axis) - findings.position(other, axis), 2))
            .sum());
  }

  public double atPeak(Column column) {
    return findings.tested().get(column)[peak];
  }

  public double position(int axis) {
    return findings.position(peak, axis);
  }

  public double mean(Column column) {
    double[] values = findings.tested().get(column);
    return Arrays.stream(rows).mapToDouble(row -> values[row]).sum() / rows.length;
  }

  public double least(Column column) {
    double[] values = findings.tested().get(column);
    return Arrays.stream(rows).mapToDouble(row -> values[row]).min().orElseThrow();
  }

  public int decreases() {
    double[] statistic = findings.tested().get(Column.STATISTIC);
    return (int) Arrays.stream(rows).filter(row -> statistic[row] < 0).count();
  }
}
