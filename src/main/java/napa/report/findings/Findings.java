package napa.report.findings;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import napa.geometry.Domain;
import napa.geometry.Neighbours;
import napa.geometry.Regions;
import napa.io.atlas.Anatomy;
import napa.math.Vectors;
import napa.pipeline.Outcome;
import napa.pipeline.Summary;
import napa.procedure.TrueDiscoveries;
import napa.shard.Column;
import napa.shard.Shards;
import napa.shard.Tile;
import napa.subjects.Hypothesis;

/**
 * A whole result in one task, for the files that need all of it. It is about as large as an image.
 *
 * @param tested every tested location, in the domain's order
 * @param clusterMeans each subject's, for the largest clusters
 */
public record Findings(
    Summary summary, Domain domain, Tile tested, Anatomy anatomy, List<double[]> clusterMeans) {

  /** Does some work on the whole result, where that lies. */
  public static <R> R inTask(
      Outcome outcome, List<double[]> clusterMeans, Shards.Task<Findings, R> work) {
    Anatomy anatomy = outcome.anatomy();
    var tiling = outcome.tiling();
    Summary summary = outcome.summary();
    return outcome
        .whole()
        .collect(
            whole ->
                work.apply(
                    new Findings(summary, tiling.value().domain(), whole, anatomy, clusterMeans)))
        .get(0);
  }

  /** Values of the tested locations, laid out over the whole domain with NaN elsewhere. */
  public double[] overDomain(double[] values) {
    double[] all = Vectors.filled(domain.size(), Double.NaN);
    int[] locations = tested.sites().locations();
    for (int row = 0; row < locations.length; row++) {
      all[locations[row]] = values[row];
    }
    return all;
  }

  /** 1 for a discovery with case above control or without a sign, −1 for one below, otherwise 0. */
  public double[] signedDiscoveries() {
    double[] found = tested.get(Column.DISCOVERY);
    double[] statistic = tested.get(Column.STATISTIC);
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
    return tested.has(Column.MEAN_CASE);
  }

  /** Ready-made p-values may come without a statistic, and an F has no direction. */
  public boolean isSigned() {
    return hasStatistic() && summary.hypothesis().map(Hypothesis::isSigned).orElse(true);
  }

  public Neighbours neighbours() {
    return domain.neighbours(summary.options().connectivity());
  }

  public boolean hasClusters() {
    return !(domain instanceof Regions);
  }

  public boolean hasStatistic() {
    return !Double.isNaN(tested.get(Column.STATISTIC)[0]);
  }

  /** Whether the results have the subjects' means and effect sizes, which a joint test lacks. */
  public boolean hasSubjects() {
    return summary.participants() != null && !summary.isJoint();
  }

  /** The column that says how large the effect is, if there is one. */
  public Optional<Column> estimate() {
    return hasSubjects() && isSigned()
        ? Optional.of(hasGroups() ? Column.DIFFERENCE : Column.ESTIMATE)
        : Optional.empty();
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

  /** The sum over some rows of values that are given by location. */
  public double total(double[] byLocation, int[] rows) {
    return Arrays.stream(rows).mapToDouble(row -> byLocation[location(row)]).sum();
  }

  /** As figures show it, with some clusters not marked. */
  public Findings without(List<Area> clusters) {
    double[] found = tested.get(Column.DISCOVERY).clone();
    clusters.forEach(cluster -> Arrays.stream(cluster.rows()).forEach(row -> found[row] = 0));
    return new Findings(
        summary, domain, tested.with(Column.DISCOVERY, found), anatomy, clusterMeans);
  }
}
