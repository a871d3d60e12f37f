package napa.procedure.published;

import static napa.shard.Column.AUXILIARY;
import static napa.shard.Column.CASE_SQUARED_SE;
import static napa.shard.Column.CONTROL_SQUARED_SE;
import static napa.shard.Column.ESTIMATE;
import static napa.shard.Column.MEAN;
import static napa.shard.Column.N;
import static napa.shard.Column.N_CONTROL;
import static napa.shard.Column.P;
import static napa.shard.Column.STANDARD_ERROR;
import static napa.shard.Column.STATISTIC;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import napa.math.Moments;
import napa.math.Tails;
import napa.math.Vectors;
import napa.model.Fit;
import napa.model.Model;
import napa.model.Observed;
import napa.procedure.TestProblem;
import napa.shard.Column;
import napa.shard.Shards;
import napa.shard.Tile;

/**
 * What the published procedures take where the paper has no statistics: the ordinary test, its
 * two-sided p, and as U the mean over the spread, less the mean's regression on the estimate.
 *
 * <p>With two groups' squared standard errors a and b, noise in the share f = a/(a + b) ties U to t
 * and makes the test liberal far out in the tail. So f is shrunk towards its mean over all
 * locations, and so is the control mean's weight in U, which without covariates is f.
 */
record StudentTests(Shards<Tile> tiles) {

  private record Shares(Moments f, Moments controlWeight, Moments noise) implements Serializable {}

  static StudentTests of(TestProblem problem) {
    if (!(problem.design() instanceof Model model)) {
      return new StudentTests(problem.tiles());
    }
    if (hasIndependentGroups(problem)) {
      return withShrunkShares(problem);
    }
    if (model.isWithinUnits() || model.isOfMean()) {
      boolean paired = problem.statistics().modelFitter().byGroup();
      Shards.Task<Observed, double[]> u =
          model.isOfMean()
              ? Observed::spread
              : paired && model.isAdjusted()
                  ? StudentTests::spreadOfDifferences
                  : model.isSigned() ? StudentTests::levelOfUnits : strip -> level(strip, 0);
      return new StudentTests(
          tiles(problem, strip -> strip.tile().with(AUXILIARY, u.apply(strip))));
    }
    double slope =
        model.isSigned()
            ? Moments.merged(ofStrips(problem, strip -> Moments.of(slopes(strip)))).mean()
            : 0;
    return new StudentTests(
        tiles(problem, strip -> strip.tile().with(AUXILIARY, level(strip, slope))));
  }

  /** The tests with nothing shrunk. */
  static Shards<Tile> unshrunk(TestProblem problem) {
    return hasIndependentGroups(problem)
        ? tiles(problem, strip -> test(strip, 0, 0, 1))
        : problem.tiles();
  }

  private static boolean hasIndependentGroups(TestProblem problem) {
    return problem.design() instanceof Model model
        && (model.isPlainGroups()
            || (problem.statistics().modelFitter().byGroup() && model.collapses()));
  }

  private static StudentTests withShrunkShares(TestProblem problem) {
    List<Shares> parts = ofStrips(problem, StudentTests::shares);
    Moments f = merged(parts, Shares::f);
    double weight = merged(parts, Shares::controlWeight).mean();
    double noise = merged(parts, Shares::noise).mean();
    double variance = f.squares() / f.count();
    double shrinkage = variance > noise ? 1 - noise / variance : 0;
    return new StudentTests(tiles(problem, strip -> test(strip, f.mean(), weight, shrinkage)));
  }

  private static Tile test(Observed strip, double meanShare, double meanWeight, double shrinkage) {
    Tile tile = strip.tile();
    Fit fit = strip.fit();
    double[] shares = caseShares(tile);
    double[] weights = controlWeights(strip);
    return tile.with(
            P,
            i -> {
              double f = meanShare + shrinkage * (shares[i] - meanShare);
              double df =
                  1
                      / (f * f / fit.freedom(i).caseDf()
                          + (1 - f) * (1 - f) / fit.freedom(i).controlDf());
              return Tails.student(tile.get(STATISTIC)[i], df);
            })
        .with(
            AUXILIARY,
            i -> {
              double w = meanWeight + shrinkage * (weights[i] - meanWeight);
              return ((1 - w) * tile.get(Column.MEAN_CASE)[i]
                      + w * tile.get(Column.MEAN_CONTROL)[i])
                  / strip.spread()[i];
            });
  }

  private static Shares shares(Observed strip) {
    double[] f = caseShares(strip.tile());
    Fit fit = strip.fit();
    double[] noise =
        Vectors.of(
            f.length,
            i ->
                2
                    * (1 / fit.freedom(i).caseDf() + 1 / fit.freedom(i).controlDf())
                    * Math.pow(f[i] * (1 - f[i]), 2));
    return new Shares(Moments.of(f), Moments.of(controlWeights(strip)), Moments.of(noise));
  }

  private static double[] caseShares(Tile tile) {
    double[] a = tile.get(CASE_SQUARED_SE);
    double[] b = tile.get(CONTROL_SQUARED_SE);
    return Vectors.of(a.length, i -> a[i] / (a[i] + b[i]));
  }

  /** The control mean's weight in the mean of both that is uncorrelated with the difference. */
  private static double[] controlWeights(Observed strip) {
    double[] slopes = slopes(strip);
    return Vectors.of(
        slopes.length, i -> strip.tile().get(N_CONTROL)[i] / strip.tile().get(N)[i] + slopes[i]);
  }

  /** The mean's regression on the estimate, by HC2. */
  private static double[] slopes(Observed strip) {
    Fit fit = strip.fit();
    double[] errors = strip.tile().get(STANDARD_ERROR);
    return Vectors.of(
        errors.length,
        i ->
            fit.meanCovariance()[i]
                * fit.residualVariance(i)
                / Math.sqrt(fit.covariances()[0][i])
                / errors[i]);
  }

  private static double[] level(Observed strip, double slope) {
    Tile tile = strip.tile();
    double[] spread = strip.spread();
    return Vectors.of(
        spread.length,
        i ->
            spread[i] > 0
                ? (tile.get(MEAN)[i] - (slope == 0 ? 0 : slope * tile.get(ESTIMATE)[i])) / spread[i]
                : 0);
  }

  /** For pairs: the mean over the deviation of their sums, once regressed on their differences. */
  private static double[] levelOfUnits(Observed strip) {
    double[] plain = level(strip, 0);
    return Vectors.of(
        plain.length,
        i -> {
          double df = strip.fit().freedom(i).df();
          double change = strip.tile().get(STATISTIC)[i] / Math.sqrt(df);
          double correlation = strip.fit().levelCorrelation()[i] * Math.hypot(1, change);
          double left = 1 - correlation * correlation;
          return left > 1e-12
              ? (plain[i] - correlation * change) / Math.sqrt(left * (df + 1) / df)
              : 0;
        });
  }

  /** The root mean square of the pairs' differences, about the covariates' fit. */
  private static double[] spreadOfDifferences(Observed strip) {
    Fit fit = strip.fit();
    return Vectors.of(
        fit.size(),
        i ->
            Math.sqrt(
                2
                    * (fit.squares()[i] + Math.pow(fit.effects()[0][i], 2))
                    / strip.tile().get(N_CONTROL)[i]));
  }

  private static Shards<Tile> tiles(TestProblem problem, Shards.Task<Observed, Tile> ofStrip) {
    return problem.statistics().measured().map(tile -> tile.join(ofStrip::apply)).arranged();
  }

  private static <R> List<R> ofStrips(TestProblem problem, Shards.Task<Observed, R> summary) {
    return problem
        .statistics()
        .measured()
        .collect(tile -> tile.strips().stream().map(summary::apply).toList())
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private static Moments merged(List<Shares> parts, Function<Shares, Moments> field) {
    return Moments.merged(parts.stream().map(field).toList());
  }
}
