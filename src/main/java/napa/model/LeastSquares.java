package napa.model;

import java.util.Arrays;
import java.util.List;
import napa.math.Moments;
import napa.math.Vectors;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The general fitter: a model among the rows that have a value, fitted to one location at a time.
 * It gives the observed statistics, and the tests hold the faster fitters of the shuffles to it.
 */
final class LeastSquares {
  final Whitening whitening;
  final Basis basis;

  /** The last columns of the basis. */
  final List<double[]> tested;

  final Sandwich sandwich;

  /** 1 for the units that raise the estimate, −1 for those that lower it, and otherwise 0. */
  final double[] sides;

  private final Model model;
  private final NullFit nullFit;

  /** The last coefficient is the projection on the last column, over this length. */
  private final double length;

  private final double[] isUpper;
  private final double[] isCase;

  /** What each row is multiplied by in the mean, and in HC2's covariance of that with the test. */
  private final double[] meanWeights;

  private final double[] tieWeights;

  /** How many independent rows the mean is worth. */
  private final double worth;

  final DegreesOfFreedom freedom;

  LeastSquares(Model model, int[] rows) {
    this.model = model;
    nullFit = new NullFit(model, model.units(), rows);
    whitening = nullFit.whitening;
    basis = nullFit.basis;
    int nuisance = nullFit.columns;
    length = model.tested().stream().map(basis::extend).toList().get(model.tested().size() - 1);
    tested = basis.columns.subList(nuisance, basis.columns.size());
    if (tested.size() > 1 && tested.size() == model.tested().size() && rows.length < model.rows()) {
      int[] present = model.collapses() ? whitening.units : rows;
      basis.align(model.whole().tested.stream().map(w -> Vectors.select(w, present)).toList());
    }
    sandwich = new Sandwich(whitening, basis, tested, model.jackknifes());
    int n = whitening.size();
    double[] w = tested.isEmpty() ? new double[n] : tested.get(0);
    double[] shares = basis.residualShares();
    double[] ones = whitening.ones();
    worth = Vectors.dot(ones, ones);
    int[] cells = whitening.labels(model.contrast().cells());
    int units = whitening.units.length;
    sides = new double[units];
    isUpper = new double[units];
    isCase = new double[units];
    for (int g = 0; g < units; g++) {
      sides[g] = Math.abs(w[g]) > Basis.COLLINEAR ? Math.signum(w[g]) : 0;
      isUpper[g] = Math.max(0, sides[g]);
      isCase[g] = cells[g] == 1 ? 1 : 0;
    }
    meanWeights = Vectors.scaled(ones, 1 / worth);
    tieWeights = new double[n];
    for (int r = 0; r < n; r++) {
      tieWeights[r] = shares[r] > Basis.COLLINEAR ? w[r] * meanWeights[r] / shares[r] : 0;
    }
    freedom = freedom(w, shares);
  }

  /** Whether the other columns leave something from which to estimate the tested ones. */
  boolean isEstimable() {
    return tested.size() == model.tested().size()
        && freedom.residualDf() > 0
        && sandwich.isDefined();
  }

  /** What each whitened row is multiplied by in the last coefficient. */
  double[] weights() {
    return Vectors.of(whitening.size(), r -> tested.get(tested.size() - 1)[r] / length);
  }

  /** The residuals under the null, whitened. It takes a value for each row that has one. */
  double[] nullResiduals(double[] values) {
    return nullFit.residuals(values);
  }

  /** The share of each whitened row's noise that is left in those. */
  double[] nullResidualShares() {
    double[] shares = basis.residualShares();
    for (int g = 0; g < whitening.units.length; g++) {
      for (int r = whitening.start(g); r < whitening.start(g + 1); r++) {
        shares[r] -= whitening.absorbedShare(g);
        for (double[] column : tested) {
          shares[r] += column[r] * column[r];
        }
      }
    }
    return shares;
  }

  double[] residuals(double[] values) {
    double[] residuals = nullResiduals(values);
    tested.forEach(w -> Vectors.removeProjection(residuals, w));
    return residuals;
  }

  /** Each unit's part of the correlation between its score under the null and its level. */
  double[] ties(double[] values, double[] nullResiduals) {
    double[] levels = Vectors.centred(whitening.means(values));
    double[] scores = whitening.sums(tested.get(0), nullResiduals);
    double scale = Math.sqrt(Vectors.dot(levels, levels) * Vectors.dot(scores, scores));
    boolean tied = model.isWithinUnits() && model.isSigned() && levelsVary(values, levels);
    return Vectors.of(levels.length, g -> tied ? levels[g] * scores[g] / scale : 0);
  }

  LocationFit fit(double[] values) {
    int n = whitening.size();
    double[] residuals = nullResiduals(values);
    double nullCubes = Vectors.dot(residuals, residuals, residuals);
    double levelCorrelation =
        model.isWithinUnits() ? Arrays.stream(ties(values, residuals)).sum() : 0;
    double[] effects =
        Vectors.of(tested.size(), s -> Vectors.removeProjection(residuals, tested.get(s)));
    double squares = Vectors.dot(residuals, residuals);
    double nullSquares = squares + Vectors.dot(effects, effects);
    double skewness = nullCubes * Math.sqrt(n / nullSquares) / nullSquares;
    double[][] scores = sandwich.scores(residuals);
    double[] covariance =
        PackedSymmetric.of(scores.length, (s, t) -> Vectors.dot(scores[s], scores[t]));
    double meanCovariance =
        model.collapses() && !model.isOfMean()
            ? Vectors.dot(tieWeights, residuals, residuals) * freedom.residualDf() / squares
            : 0;
    double upper = Vectors.dot(isUpper, scores[0], scores[0]);
    return new LocationFit(
        effects,
        covariance,
        upper,
        nullFit.columns + basis.strataCount > 1 ? Vectors.dot(isCase, scores[0], scores[0]) : upper,
        squares,
        meanCovariance,
        levelCorrelation,
        skewness,
        level(values, nullSquares),
        length,
        freedom);
  }

  private LocationFit.Level level(double[] values, double nullSquares) {
    int rows = whitening.rows.length;
    if (model.isWithinUnits()) {
      double[] means = whitening.means(values);
      Moments levels = Moments.ofFinite(means);
      double spread = Math.sqrt(levels.squares() / means.length);
      return new LocationFit.Level(
          rows,
          means.length,
          levels.mean(),
          levelsVary(values, Vectors.centred(means)) ? spread : 0);
    }
    double[] whitened = model.units().arePlainRows() ? values : whitening.apply(values.clone());
    return new LocationFit.Level(
        rows,
        whitening.units.length,
        Vectors.dot(meanWeights, whitened),
        Math.sqrt(nullSquares / worth));
  }

  private static boolean levelsVary(double[] values, double[] centredLevels) {
    return !LocationFit.isRounding(Vectors.dot(centredLevels, centredLevels), values);
  }

  private DegreesOfFreedom freedom(double[] w, double[] shares) {
    boolean sided = tested.size() == 1 && model.collapses() && !model.isOfMean();
    double[] noise = sided ? sandwich.noise() : new double[sides.length];
    double[] isLower = Vectors.of(sides.length, g -> Math.max(0, -sides[g]));
    double[] isControl = Vectors.of(sides.length, g -> 1 - isCase[g]);
    return new DegreesOfFreedom(
        whitening.rank() - basis.rank(),
        sided ? 1 / StatUtils.sum(noise) : sandwich.df(),
        Vectors.dot(w, w, w),
        side(isUpper, w, noise, shares),
        side(isLower, w, noise, shares),
        1 / side(isCase, w, noise, shares).inverseDf(),
        1 / side(isControl, w, noise, shares).inverseDf());
  }

  /** The sums over the units on one side. They are used only where each unit is one row. */
  private static DegreesOfFreedom.Side side(
      double[] isIn, double[] w, double[] noise, double[] shares) {
    double share = Vectors.dot(isIn, w, w);
    return new DegreesOfFreedom.Side(
        share, Vectors.dot(isIn, noise) / (share * share), Vectors.dot(isIn, shares));
  }
}
