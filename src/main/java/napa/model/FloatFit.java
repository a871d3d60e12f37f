package napa.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import napa.math.Blas;
import napa.math.Rows;
import napa.math.Vectors;

/**
 * The least squares of independent rows in floats, fitted to many columns of values at once. A
 * shuffle's results are rows: the effects, each weighted sum of squared residuals, the skewness,
 * and the plain sum.
 */
final class FloatFit {
  private final Basis basis;
  private final int tested;
  private final boolean onlyPermuted;
  private final float[][] byColumn;
  private final float[][] byRow;
  private final float[][] errorWeights;

  FloatFit(LeastSquares fitter, boolean onlyPermuted) {
    basis = fitter.basis;
    tested = fitter.tested.size();
    this.onlyPermuted = onlyPermuted;
    byColumn = basis.columns.stream().map(Rows::narrowed).toArray(float[][]::new);
    byRow = Rows.transposed(byColumn);
    errorWeights = errorWeights(fitter).stream().map(Rows::narrowed).toArray(float[][]::new);
  }

  /** On the squared residuals: for each covariance, or for the two sides of a single variance. */
  static List<double[]> errorWeights(LeastSquares fitter) {
    double[][] a = fitter.sandwich.adjusted;
    if (a.length == 1) {
      return List.of(
          Vectors.of(a[0].length, r -> fitter.sides[r] > 0 ? a[0][r] * a[0][r] : 0),
          Vectors.of(a[0].length, r -> fitter.sides[r] > 0 ? 0 : a[0][r] * a[0][r]));
    }
    return IntStream.range(0, a.length)
        .boxed()
        .flatMap(s -> IntStream.rangeClosed(0, s).mapToObj(t -> Vectors.product(a[s], a[t])))
        .toList();
  }

  /** How many results there are for so many tested columns. */
  static int results(int tested) {
    return tested + errors(tested) + 2;
  }

  /** How many of them are weighted sums of squares. */
  static int errors(int tested) {
    return Math.max(2, PackedSymmetric.size(tested));
  }

  /**
   * Puts the results together.
   *
   * @param projections on the columns of the basis
   * @param squares the sum about the strata's means, which stand for the whole null model in ψ
   * @param cubes the same; none if the residuals were only permuted, and so keep their skewness
   */
  static float[][] results(
      int tested,
      int rows,
      float[][] projections,
      float[][] errors,
      float[] squares,
      float[][] cubes) {
    float[] skewness = new float[squares.length];
    Arrays.fill(skewness, Float.NaN);
    for (int i = 0; cubes.length > 0 && i < skewness.length; i++) {
      skewness[i] = cubes[0][i] * (float) Math.sqrt(rows / squares[i]) / squares[i];
    }
    float[] explained = new float[squares.length];
    for (float[] projection : projections) {
      Rows.addSquare(explained, projection);
    }
    Rows.subtract(squares, squares, explained);
    float[][] results = new float[results(tested)][];
    System.arraycopy(projections, projections.length - tested, results, 0, tested);
    System.arraycopy(errors, 0, results, tested, errors.length);
    results[results.length - 2] = skewness;
    results[results.length - 1] = squares;
    return results;
  }

  /** Reads them into a fit. */
  static void read(float[][] results, Fit fit) {
    int q = fit.effects().length;
    for (int s = 0; s < q; s++) {
      Rows.widen(results[s], fit.effects()[s]);
    }
    for (int k = 0; k < fit.covariances().length; k++) {
      Rows.widen(results[q + k], fit.covariances()[k]);
    }
    float[] skewness = results[results.length - 2];
    float[] unexplained = results[results.length - 1];
    double[] variance = fit.covariances()[0];
    for (int i = 0; i < variance.length; i++) {
      boolean testable = unexplained[i] > Rows.FLOAT_NOISE;
      // Rounding can leave a sum of squares below 0.
      double first = testable && variance[i] > 0 ? variance[i] : 0;
      fit.upperVariance()[i] = first;
      variance[i] = first + (q == 1 && testable && results[2][i] > 0 ? results[2][i] : 0);
      fit.squares()[i] = testable ? unexplained[i] : 0;
      fit.skewness()[i] = Float.isNaN(skewness[i]) ? fit.skewness()[i] : skewness[i];
      for (int k = 1; !testable && k < fit.covariances().length; k++) {
        fit.covariances()[k][i] = 0;
      }
    }
  }

  /** Takes the values by row, and overwrites them. */
  float[][] of(float[][] values) {
    int width = values[0].length;
    float[] squares = new float[width];
    float[][] cubes = new float[onlyPermuted ? 0 : 1][width];
    if (onlyPermuted) {
      Arrays.fill(squares, 1);
    } else {
      centre(values, squares, cubes[0]);
    }
    float[][] projections = Blas.product(byColumn, values);
    float[][] fitted = Blas.product(byRow, projections);
    for (int r = 0; r < values.length; r++) {
      Rows.squaredDifference(values[r], fitted[r]);
    }
    return results(
        tested, values.length, projections, Blas.product(errorWeights, values), squares, cubes);
  }

  /** Takes the strata's means out of the values, and sums the powers of what is left. */
  private void centre(float[][] values, float[] squares, float[] cubes) {
    float[][] levels = new float[basis.strataCount][squares.length];
    for (int r = 0; r < values.length; r++) {
      Rows.addScaled(levels[basis.strata[r]], (float) basis.absorbed[r], values[r]);
    }
    for (int r = 0; r < values.length; r++) {
      Rows.addScaled(values[r], (float) -basis.absorbed[r], levels[basis.strata[r]]);
      Rows.addSquare(squares, values[r]);
      Rows.addCube(cubes, values[r]);
    }
  }
}
