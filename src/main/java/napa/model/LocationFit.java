package napa.model;

import java.util.Optional;
import napa.math.Vectors;

/**
 * A model's fit at one location. {@link Fit} says what the parts are.
 *
 * @param caseVariance the part of the first effect's variance that comes from cell 1, the cases
 * @param length what an effect is divided by to give the coefficient
 */
record LocationFit(
    double[] effects,
    double[] covariance,
    double upperVariance,
    double caseVariance,
    double squares,
    double meanCovariance,
    double levelCorrelation,
    double skewness,
    Level level,
    double length,
    DegreesOfFreedom freedom) {
  /**
   * Where the values lie, which no labelling changes.
   *
   * @param spread the deviation of the residuals under the null or, in a test within units, that of
   *     the units' means
   */
  record Level(int rows, int units, double mean, double spread) {}

  /** Whether a sum of squares is all that rounding leaves of the values. */
  static boolean isRounding(double squares, double[] values) {
    return squares <= 1e-25 * Vectors.dot(values, values);
  }

  /** Without any noise there is no test. An effect must then not pass for a constant. */
  Optional<Untested> fault(double[] values) {
    if (!isRounding(covariance[0] * level.rows, values)
        && (effects.length == 1 || Double.isFinite(PackedSymmetric.wald(effects, covariance)))) {
      return Optional.empty();
    }
    boolean exact =
        !isRounding(explained(), values) && (effects.length == 1 || isRounding(squares, values));
    return Optional.of(exact ? Untested.EXACT_FIT : Untested.CONSTANT);
  }

  /** The first coefficient, in deviations of the whitened rows' noise. */
  double standardised() {
    return effects[0] / length / Math.sqrt(squares / freedom.residualDf());
  }

  /** Its standard error, in the same. */
  double standardisedError() {
    return Math.sqrt(covariance[0] * freedom.residualDf() / squares) / length;
  }

  double explained() {
    return Vectors.dot(effects, effects);
  }
}
