package napa.model;

import napa.math.Vectors;

/**
 * A linear model's fit at one location.
 *
 * @param projections on its tested columns
 * @param squares each subject's squared residual, whose sum is {@code residual}
 * @param spread the root mean square of the residuals from the nuisance columns alone
 * @param skewness κ, of the same
 * @param total the values' own sum of squares, about the first
 */
record Fit(
    double[] projections,
    double[] squares,
    double residual,
    double residualCubes,
    double mean,
    double spread,
    double skewness,
    double total) {
  static Fit of(LinearModel model, double[] values) {
    int n = values.length;
    double[] left = model.reduced(values);
    double spread = Math.sqrt(Vectors.dot(left, left) / n);
    double sum = 0;
    double total = 0;
    double cubes = 0;
    for (int row = 0; row < n; row++) {
      sum += values[row] - values[0];
      total += (values[row] - values[0]) * (values[row] - values[0]);
      cubes += left[row] * left[row] * left[row];
    }
    double[] projections =
        Vectors.of(model.testedColumns(), s -> Vectors.dot(model.tested(s), left));
    for (int s = 0; s < projections.length; s++) {
      double[] column = model.tested(s);
      for (int row = 0; row < n; row++) {
        left[row] -= projections[s] * column[row];
      }
    }
    double residual = Vectors.dot(left, left);
    double residualCubes = 0;
    for (int row = 0; row < n; row++) {
      residualCubes += left[row] * left[row] * left[row];
      left[row] *= left[row];
    }
    return new Fit(
        projections,
        left,
        residual,
        residualCubes,
        values[0] + sum / n,
        spread,
        cubes / n / Math.pow(spread, 3),
        total);
  }

  /** Whether a projection's variance is all that rounding leaves of a perfect fit. */
  boolean isRounding(double variance) {
    return total == 0 || variance * squares.length <= 1e-24 * total;
  }
}
