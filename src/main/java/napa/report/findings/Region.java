package napa.report.findings;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import napa.geometry.Domain;
import napa.io.atlas.Atlas;
import napa.math.Groups;
import napa.shard.Column;
import org.jspecify.annotations.Nullable;

/**
 * The locations of one atlas region, among some tested ones.
 *
 * @param found its discoveries, if it has any
 */
public record Region(int series, int id, String name, int[] rows, @Nullable DiscoverySet found) {

  /** Every region with a tested voxel. */
  public static List<Region> all(Findings findings) {
    return among(findings, IntStream.range(0, findings.size()).toArray());
  }

  /** Those with the most discoveries come first. Without an atlas there are none. */
  public static List<Region> among(Findings findings, int[] rows) {
    Atlas atlas = findings.anatomy().atlas();
    if (atlas == null) {
      return List.of();
    }
    Domain domain = findings.domain();
    IntUnaryOperator regionOf = row -> atlas.regions()[domain.atlasIndex(findings.location(row))];
    return Groups.of(rows, row -> domain.series(findings.location(row))).entrySet().stream()
        .flatMap(
            series ->
                Groups.of(series.getValue(), regionOf).entrySet().stream()
                    .map(
                        group ->
                            of(
                                findings,
                                series.getKey(),
                                group.getKey(),
                                atlas.name(series.getKey(), group.getKey()),
                                group.getValue())))
        .sorted(Comparator.comparingInt(region -> -region.discoveries()))
        .toList();
  }

  public static String atPeak(DiscoverySet area) {
    return at(area.findings(), area.peak());
  }

  public static String at(Findings findings, int row) {
    return among(findings, new int[] {row}).get(0).name;
  }

  public int discoveries() {
    return found == null ? 0 : found.size();
  }

  public int decreases() {
    return found == null ? 0 : found.decreases();
  }

  private static Region of(Findings findings, int series, int id, String name, int[] rows) {
    double[] discovery = findings.tested().get(Column.DISCOVERY);
    int[] found = Arrays.stream(rows).filter(row -> discovery[row] == 1).toArray();
    return new Region(
        series, id, name, rows, found.length == 0 ? null : DiscoverySet.of(findings, found));
  }

  public int tested() {
    return rows.length;
  }
}
