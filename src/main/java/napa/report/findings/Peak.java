package napa.report.findings;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import napa.math.Tails;
import napa.model.Shrinkage;
import napa.shard.Column;

/**
 * A local maximum of a cluster, at least 8 mm from a stronger one, or in a table 8 of its units.
 *
 * @param cluster its number, from 1
 * @param rank within the cluster, from 1
 */
public record Peak(Findings findings, int cluster, int rank, int row) {
  private static final int MOST = 1000;
  private static final double APART = 8;
  private static final double POWER = 0.8;
  private static final int MOST_UNITS = 10_000_000;

  /** The strongest first. */
  public static List<Peak> all(Findings findings, List<DiscoverySet> clusters) {
    BitSet overtopped = Clusters.overtopped(findings);
    return Ranked.of(clusters).stream()
        .flatMap(
            cluster ->
                Ranked.of(cluster.item().peaks(MOST, APART, overtopped)).stream()
                    .map(peak -> new Peak(findings, cluster.rank(), peak.rank(), peak.item())))
        .sorted((one, other) -> DiscoverySet.compareStrength(findings, other.row, one.row))
        .limit(MOST)
        .toList();
  }

  /** NaN if the results lack that column. */
  public double get(Column column) {
    return findings.tested().has(column) ? findings.tested().get(column)[row] : Double.NaN;
  }

  /** As a set of one discovery. */
  public DiscoverySet alone() {
    return DiscoverySet.at(findings, row);
  }

  /**
   * The units, in this study's design, that give a power of 80% here, two-sided at 0.05, if the
   * shrunken effect is true. There is none where its interval includes 0.
   */
  public Optional<Integer> unitsToReplicate() {
    if (!(get(Column.SHRUNKEN_LOW) * get(Column.SHRUNKEN_HIGH) > 0)) {
      return Optional.empty();
    }
    double units = get(Column.UNITS);
    double shift = Math.abs(Shrinkage.noncentrality(findings.tested(), row));
    int rank = findings.summary().hypothesis().orElseThrow().effectSize().rank();
    double dfPerUnit = Math.min(1, get(Column.DF) / Math.max(1, units - rank));
    double wanted = Tails.normalQuantile(POWER);
    // No fewer can do, since the normal test has more power than Student's.
    int least =
        (int)
            Math.max(
                rank + 2,
                Math.min(
                    MOST_UNITS,
                    units * Math.pow((Tails.normalQuantile(0.975) + wanted) / shift, 2)));
    return IntStream.range(least, MOST_UNITS)
        .filter(
            n -> score(shift * Math.sqrt(n / units), Math.max(1, dfPerUnit * (n - rank))) >= wanted)
        .boxed()
        .findFirst();
  }

  /**
   * The normal score of the power of Student's test, by the usual approximation of the noncentral
   * t.
   */
  private static double score(double noncentrality, double df) {
    double critical = Interval.quantile(df);
    return (noncentrality - critical * (1 - 1 / (4 * df)))
        / Math.sqrt(1 + critical * critical / (2 * df));
  }
}
