package napa.report.findings;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import napa.geometry.Domain;
import napa.geometry.Neighbours;
import napa.io.atlas.Anatomy;
import napa.math.Vectors;
import napa.pipeline.Summary;
import napa.pipeline.TestResult;
import napa.procedure.TrueDiscoveries;
import napa.shard.Column;
import napa.shard.Shards;
import napa.shard.Tile;
import napa.subjects.Hypothesis;

/**
 * A whole result in one task, for the files that need all of it. It is about as large as an image.
 *
 * @param tested every tested location, in the domain's order
 * @param clusterMeans for each of the largest clusters, every subject's mean in it
 */
public record Findings(
    Summary summary, Domain domain, Tile tested, Anatomy anatomy, List<double[]> clusterMeans) {

  /** Does some work on what is needed of every tile, in one task. */
  public static <R> R inTask(
      TestResult testResult, List<double[]> clusterMeans, Shards.Task<Findings, R> work) {
    Shards.Task<List<TilePiece>, Findings> whole = assembly(testResult, clusterMeans);
    return testResult
        .tiles()
        .gather(needed(testResult), pieces -> work.apply(whole.apply(pieces)))
        .collect(result -> result)
        .get(0);
  }

  /** The columns that clusters and the page use. */
  public static Shards.Task<Tile, TilePiece> needed(TestResult testResult) {
    Set<Column> unused =
        EnumSet.of(Column.Z, Column.ENHANCED, Column.P_FWE, Column.FOUND_BY, Column.SCALE_OF_T);
    if (testResult.tiling().value().domain().dimensions() != 1) {
      unused.addAll(List.of(Column.CASE_SQUARED_SE, Column.CONTROL_SQUARED_SE));
    }
    if (testResult.summary().participants() != null) {
      unused.add(Column.AUXILIARY);
    }
    if (testResult.summary().isByGroup()) {
      unused.addAll(List.of(Column.N, Column.MEAN));
    }
    return tile -> TilePiece.of(tile, column -> !unused.contains(column));
  }

  /** Joins the pieces that {@link #needed} cuts into the findings. */
  public static Shards.Task<List<TilePiece>, Findings> assembly(
      TestResult testResult, List<double[]> clusterMeans) {
    Anatomy anatomy = testResult.anatomy();
    var tiling = testResult.tiling();
    Summary summary = testResult.summary();
    return pieces ->
        new Findings(
            summary,
            tiling.value().domain(),
            TilePiece.merged(pieces, tiling.value().domain()),
            anatomy,
            clusterMeans);
  }

  /** 1 for a discovery with case above control or without a sign, −1 for one below, otherwise 0. */
  public double[] signedDiscoveries() {
    return signedDiscoveries(tested);
  }

  public static double[] signedDiscoveries(Tile tile) {
    double[] found = tile.get(Column.DISCOVERY);
    double[] statistic = tile.get(Column.STATISTIC);
    return Vectors.of(found.length, row -> found[row] == 0 ? 0 : statistic[row] < 0 ? -1 : 1);
  }

  /** The rows, with the discoveries first, and then by their p. */
  public int[] strongestFirst() {
    double[] found = tested.get(Column.DISCOVERY);
    double[] p = tested.get(Column.P);
    return Vectors.order(Vectors.of(size(), row -> Math.log(p[row]) - 1000 * found[row]));
  }

  public int size() {
    return tested.size();
  }

  public int location(int row) {
    return tested.sites().locations()[row];
  }

  /** Each location's row, or −1 where it was not tested. */
  int[] rows() {
    return Vectors.inverse(tested.sites().locations(), domain.size());
  }

  public double position(int row, int axis) {
    return domain.position(location(row), axis);
  }

  public String seriesName(int row) {
    return domain.seriesNames().get(domain.series(location(row)));
  }

  /** Ready-made statistics have no groups, and so no means or effect sizes. */
  public boolean hasGroups() {
    return tested.has(Column.DIFFERENCE);
  }

  /** Ready-made p-values may come without a statistic, and an F has no direction. */
  public boolean isSigned() {
    return hasStatistic() && summary.hypothesis().map(Hypothesis::isSigned).orElse(true);
  }

  public Neighbours neighbours() {
    return domain.neighbours(summary.options().connectivity());
  }

  public boolean hasClusters() {
    return domain.hasNeighbours();
  }

  public boolean hasStatistic() {
    return !Double.isNaN(tested.get(Column.STATISTIC)[0]);
  }

  /** Whether the results have the subjects' means and effect sizes, which a joint test lacks. */
  public boolean hasSubjects() {
    return summary.participants() != null && !summary.isCombined();
  }

  /** The column that says how large the effect is, if there is one. */
  public Optional<Column> estimate() {
    return hasSubjects() && isSigned()
        ? Optional.of(hasGroups() ? Column.DIFFERENCE : Column.ESTIMATE)
        : Optional.empty();
  }

  public boolean isShrunken() {
    return summary.isShrunken();
  }

  /** How many of some rows truly differ at least, if there were shuffles to tell. */
  public Optional<Integer> atLeast(int[] rows) {
    return tested.has(Column.BOUND_STEP)
        ? Optional.of(TrueDiscoveries.atLeast(Vectors.select(tested.get(Column.BOUND_STEP), rows)))
        : Optional.empty();
  }

  /** The mean of all subjects at each row, or 1 where there are none. */
  public double[] means() {
    if (!hasGroups()) {
      return hasSubjects() ? tested.get(Column.MEAN) : Vectors.filled(size(), 1);
    }
    double[] cases = tested.get(Column.N_CASE);
    double[] controls = tested.get(Column.N_CONTROL);
    return Vectors.of(
        size(),
        row ->
            (cases[row] * tested.get(Column.MEAN_CASE)[row]
                    + controls[row] * tested.get(Column.MEAN_CONTROL)[row])
                / (cases[row] + controls[row]));
  }

  public int[] locations(int[] rows) {
    return Vectors.select(tested.sites().locations(), rows);
  }

  /** As figures show it, with some clusters not marked. */
  public Findings without(List<DiscoverySet> clusters) {
    double[] found = tested.get(Column.DISCOVERY).clone();
    clusters.forEach(cluster -> Arrays.stream(cluster.rows()).forEach(row -> found[row] = 0));
    return new Findings(
        summary, domain, tested.with(Column.DISCOVERY, found), anatomy, clusterMeans);
  }
}
