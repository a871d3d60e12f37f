package napa.report.findings;

import static napa.shard.Column.DISCOVERY;
import static napa.shard.Column.P;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import napa.math.Groups;

/** The tested rows of one tract or hemisphere, or all rows where there are no series. */
public record Series(String name, int[] rows, int discoveries, double leastP) {

  public static List<Series> of(Findings findings) {
    List<String> names = findings.domain().seriesNames();
    double[] found = findings.tested().get(DISCOVERY);
    double[] p = findings.tested().get(P);
    int[] all = IntStream.range(0, findings.size()).toArray();
    return Groups.of(all, row -> findings.domain().series(findings.location(row))).values().stream()
        .map(
            rows ->
                new Series(
                    names.isEmpty() ? "" : findings.seriesName(rows[0]),
                    rows,
                    (int) Arrays.stream(rows).filter(row -> found[row] == 1).count(),
                    Arrays.stream(rows).mapToDouble(row -> p[row]).min().orElseThrow()))
        .toList();
  }

  /** Those with the most discoveries and then the least p, in their own order. */
  public static List<Series> strongest(List<Series> all, int most) {
    return all.stream()
        .sorted(
            Comparator.comparingInt((Series series) -> -series.discoveries)
                .thenComparingDouble(Series::leastP))
        .limit(most)
        .sorted(Comparator.comparingInt(series -> series.rows[0]))
        .toList();
  }

  /** The end of a caption, which says so if some series are not drawn. */
  public static String omission(List<Series> shown, List<Series> all) {
    return shown.size() == all.size()
        ? ""
        : " Of %s series, the %d with the most discoveries, and then the least p, are drawn."
            .formatted(String.format(Locale.ROOT, "%,d", all.size()), shown.size());
  }

  public boolean holds(int row) {
    return rows[0] <= row && row <= rows[rows.length - 1];
  }
}
