package napa.model;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import napa.math.Groups;
import napa.math.Tails;
import napa.math.Vectors;
import napa.shard.Column;
import napa.shard.Tile;

/** What the results say of each location: the ordinary estimate and test, with nothing pooled. */
final class Estimates {
  private final Model model;
  private final Strip strip;
  private final Fit fit;

  private Estimates(Model model, Strip strip) {
    this.model = model;
    this.strip = strip;
    this.fit = Fit.of(strip.fits(), model.tested().size());
  }

  static Observed of(Model model, Strip strip) {
    Estimates estimates = new Estimates(model, strip);
    Tile level =
        Tile.of(strip.block().sites())
            .with(Column.N, estimates.each(own -> own.level().rows()))
            .with(Column.MEAN, estimates.each(own -> own.level().mean()));
    Tile tests = model.isSigned() ? estimates.withT(level) : estimates.withF(level);
    return new Observed(
        model.contrast().ofGroups() ? estimates.withGroups(tests) : tests,
        estimates.fit,
        estimates.each(own -> own.level().spread()),
        strip.untested());
  }

  private Tile withT(Tile tile) {
    double[] t = each(own -> own.effects()[0] / Math.sqrt(own.covariance()[0]));
    Tile tests =
        tile.with(Column.ESTIMATE, each(own -> own.effects()[0] / own.length()))
            .with(Column.STANDARD_ERROR, each(own -> Math.sqrt(own.covariance()[0]) / own.length()))
            .with(Column.EFFECT_SIZE, each(this::effectSize))
            .with(Column.DF, i -> fit.freedom(i).df())
            .with(Column.STATISTIC, t);
    // For independent groups each method has a p of its own.
    return model.contrast().ofGroups() && !model.isPaired()
        ? tests
        : tests.with(Column.P, i -> Tails.student(t[i], fit.freedom(i).df()));
  }

  /** Cohen's d for groups, pairs and a mean, and otherwise the partial correlation. */
  private double effectSize(LocationFit own) {
    double effect = own.effects()[0];
    // A pair's difference is √2 times as noisy as its whitened rows.
    double variance = (model.isPaired() ? 2 : 1) * own.squares() / own.freedom().residualDf();
    return model.contrast().ofGroups() || model.isOfMean()
        ? effect / own.length() / Math.sqrt(variance)
        : effect / Math.sqrt(effect * effect + own.squares());
  }

  /** An F has no direction. It is given as a z of which only the upper tail counts. */
  private Tile withF(Tile tile) {
    int q = model.tested().size();
    List<FTest> tests =
        model.isOneWay()
            ? FTest.welch(cells(strip.block().values()))
            : IntStream.range(0, strip.size())
                .mapToObj(
                    i ->
                        new FTest(
                            model.isWithinUnits() || model.isOfMean()
                                ? fit.hotelling(i)
                                : Triangle.wald(
                                    strip.fits().get(i).effects(),
                                    strip.fits().get(i).covariance()),
                            Tails.fisher(fit.hotelling(i), q, fit.freedom(i).df())))
                .toList();
    double[] p = Vectors.of(tests.size(), i -> tests.get(i).p());
    double[] twoSided =
        Vectors.of(p.length, i -> Math.max(Double.MIN_NORMAL, 2 * Math.min(p[i], 1 - p[i])));
    return tile.with(Column.ESTIMATE, i -> Double.NaN)
        .with(Column.STANDARD_ERROR, i -> Double.NaN)
        .with(Column.EFFECT_SIZE, each(own -> own.explained() / (own.explained() + own.squares())))
        .with(Column.STATISTIC, i -> tests.get(i).f())
        .with(Column.Z, i -> Math.copySign(Tails.normalScore(twoSided[i]), 0.5 - p[i]))
        .with(Column.P_OF_F, p)
        .with(Column.P, twoSided);
  }

  /** The groups' own moments or, with covariates, their adjusted means and parts of the error. */
  private Tile withGroups(Tile tile) {
    double[][] values = strip.block().values();
    List<GroupMoments> groups = cells(model.isPaired() ? wholePairs(values) : values);
    GroupMoments cases = groups.get(1);
    GroupMoments controls = groups.get(0);
    double[] difference = tile.get(Column.ESTIMATE);
    Tile counted =
        tile.with(Column.N_CASE, cases.count())
            .with(Column.N_CONTROL, controls.count())
            .with(Column.DIFFERENCE, difference);
    boolean ownMoments = model.isPaired() || model.isOneWay();
    Tile errors =
        ownMoments
            ? counted
                .with(Column.CASE_SQUARED_SE, cases::error)
                .with(Column.CONTROL_SQUARED_SE, controls::error)
            : withPartsOfError(counted);
    errors = model.isPaired() ? errors : withWelchsDf(errors);
    if (ownMoments && !model.units().isWeighted()) {
      return errors
          .with(Column.MEAN_CASE, cases.mean())
          .with(Column.MEAN_CONTROL, controls.mean())
          .with(
              Column.DIFFERENCE,
              i -> model.isPaired() ? difference[i] : cases.mean()[i] - controls.mean()[i]);
    }
    double[] mean = tile.get(Column.MEAN);
    double[] share = model.isPaired() ? Vectors.filled(mean.length, 0.5) : shareOfCases(values);
    return errors
        .with(Column.MEAN_CASE, i -> mean[i] + difference[i] * (1 - share[i]))
        .with(Column.MEAN_CONTROL, i -> mean[i] - difference[i] * share[i]);
  }

  private Tile withWelchsDf(Tile tile) {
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
  private double[] shareOfCases(double[][] values) {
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

  private List<GroupMoments> cells(double[][] values) {
    int[] cells = model.contrast().cells();
    return Groups.of(Vectors.indices(cells.length), row -> cells[row]).values().stream()
        .map(rows -> GroupMoments.of(values, rows))
        .toList();
  }

  /** A gap in either half of a pair is a gap in both. */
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
