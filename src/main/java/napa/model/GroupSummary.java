package napa.model;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import napa.math.Vectors;
import napa.shard.Column;
import napa.shard.Tile;

/**
 * The counts, means and errors of two groups, beside a fit that knows nothing of them. They are the
 * groups' own or, with covariates, their adjusted means and their parts of the error.
 */
final class GroupSummary {
  private final Model model;
  private final ObservedFits strip;
  private final boolean paired;
  private final GroupMoments cases;
  private final GroupMoments controls;

  GroupSummary(Model model, ObservedFits strip) {
    this.model = model;
    this.strip = strip;
    this.paired = model.isWithinUnits();
    double[][] values = strip.block().values();
    // However plain groups are coded, the cases are those who raise the estimate.
    int[] cells =
        model.isPlainGroups()
            ? Arrays.stream(model.whole().sides).mapToInt(side -> side > 0 ? 1 : 0).toArray()
            : model.contrast().cells();
    List<GroupMoments> groups = GroupMoments.byCell(paired ? wholePairs(values) : values, cells);
    controls = groups.get(0);
    cases = groups.get(1);
  }

  /** The groups' own, which are all that the paper's statistics need. */
  Tile withMoments(Tile tile) {
    return tile.with(Column.N_CASE, cases.count())
        .with(Column.N_CONTROL, controls.count())
        .with(Column.MEAN_CASE, cases.mean())
        .with(Column.MEAN_CONTROL, controls.mean())
        .with(Column.CASE_SQUARED_SE, cases::error)
        .with(Column.CONTROL_SQUARED_SE, controls::error);
  }

  /** With the difference, Cohen's d, and for independent groups Welch's degrees of freedom. */
  Tile addedTo(Observed fitted) {

    Tile tile =
        withMoments(fitted.tile())
            .with(Column.DIFFERENCE, fitted.tile().get(Column.ESTIMATE))
            .with(Column.EFFECT_SIZE, each(LocationFit::standardised))
            .with(Column.SCALE_OF_T, each(LocationFit::standardisedError));
    if (paired) {
      boolean weighted = model.units().isWeighted();
      double[] mean =
          weighted
              ? tile.get(Column.MEAN)
              : Vectors.scaled(Vectors.sum(cases.mean(), controls.mean()), 0.5);
      return weighted || model.isAdjusted()
          ? withAdjustedMeans(tile, mean, Vectors.filled(tile.size(), 0.5))
          : tile;
    }
    return withWelchsDf(
        model.isPlainGroups()
            ? tile.with(Column.DIFFERENCE, i -> cases.mean()[i] - controls.mean()[i])
            : withAdjustedMeans(withPartsOfError(tile), tile.get(Column.MEAN), shareOfCases()),
        fitted.fit());
  }

  private static Tile withAdjustedMeans(Tile tile, double[] mean, double[] shareOfCases) {
    double[] difference = tile.get(Column.ESTIMATE);
    return tile.with(Column.MEAN_CASE, i -> mean[i] + difference[i] * (1 - shareOfCases[i]))
        .with(Column.MEAN_CONTROL, i -> mean[i] - difference[i] * shareOfCases[i]);
  }

  private static Tile withWelchsDf(Tile tile, Fit fit) {
    double[] a = tile.get(Column.CASE_SQUARED_SE);
    double[] b = tile.get(Column.CONTROL_SQUARED_SE);
    return tile.with(
        Column.DF,
        i ->
            Math.pow(a[i] + b[i], 2)
                / (a[i] * a[i] / fit.freedom(i).caseDf()
                    + b[i] * b[i] / fit.freedom(i).controlDf()));
  }

  /** Of the weight of the rows that have a value. */
  private double[] shareOfCases() {
    double[][] values = strip.block().values();
    double[] weights = model.units().weights();
    double[][] totals = new double[2][strip.size()];
    for (int row = 0; row < values.length; row++) {
      double[] total = totals[model.contrast().cells()[row]];
      for (int i = 0; i < total.length; i++) {
        total[i] += Double.isNaN(values[row][i]) ? 0 : weights[row];
      }
    }
    return Vectors.of(strip.size(), i -> totals[1][i] / (totals[0][i] + totals[1][i]));
  }

  private Tile withPartsOfError(Tile tile) {
    return tile.with(
            Column.CASE_SQUARED_SE, each(own -> own.caseVariance() / Math.pow(own.length(), 2)))
        .with(
            Column.CONTROL_SQUARED_SE,
            each(
                own ->
                    Math.abs(own.covariance()[0] - own.caseVariance())
                        / Math.pow(own.length(), 2)));
  }

  /** Rows 2k and 2k + 1 are a pair, and a gap in either is a gap in both. */
  private static double[][] wholePairs(double[][] values) {
    return IntStream.range(0, values.length)
        .mapToObj(
            row -> Vectors.of(values[row].length, i -> values[row][i] + 0 * values[row ^ 1][i]))
        .toArray(double[][]::new);
  }

  private double[] each(ToDoubleFunction<LocationFit> part) {
    return Fit.each(strip.fits(), part);
  }
}
