package napa.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import napa.math.Rows;
import napa.math.Vectors;

/** The least squares of independent rows in floats, fitted to many columns of values at once. */
final class FloatFit {
  /** The rows, with empty ones added to make a multiple of four. */
  final int paddedRows;

  private final Basis basis;
  private final int tested;

  /** Residuals of length 1 that are only permuted keep that length, and a sum of 0 in a stratum. */
  private final boolean onlyPermuted;

  private final float[][] byColumn;
  private final float[][] negatedByRow;

  /** On the squared residuals: for each covariance, or for the two sides of a single variance. */
  private final float[][] errorWeights;

  FloatFit(LeastSquares fitter, boolean onlyPermuted) {
    basis = fitter.basis;
    tested = fitter.tested.size();
    paddedRows = (basis.strata.length + 3) / 4 * 4;
    this.onlyPermuted = onlyPermuted;
    byColumn = basis.columns.stream().map(this::padded).toArray(float[][]::new);
    negatedByRow = new float[paddedRows][byColumn.length + (onlyPermuted ? 0 : 1)];
    for (int r = 0; r < basis.strata.length; r++) {
      for (int k = 0; k < negatedByRow[r].length; k++) {
        negatedByRow[r][k] = k < byColumn.length ? -byColumn[k][r] : (float) -basis.absorbed[r];
      }
    }
    double[][] a = fitter.sandwich.adjusted;
    List<double[]> weights = new ArrayList<>();
    for (int s = 0; s < tested; s++) {
      for (int t = 0; t <= s; t++) {
        weights.add(Vectors.product(a[s], a[t]));
      }
    }
    if (tested == 1) {
      double[] both = weights.remove(0);
      weights.add(Vectors.of(both.length, r -> fitter.sides[r] > 0 ? both[r] : 0));
      weights.add(Vectors.of(both.length, r -> fitter.sides[r] > 0 ? 0 : both[r]));
    }
    errorWeights = weights.stream().map(this::padded).toArray(float[][]::new);
  }

  /** How many rows {@link #of} gives for so many tested columns. */
  static int results(int tested) {
    return tested + Math.max(2, PackedSymmetric.size(tested)) + 2;
  }

  /** Reads those rows into a fit. Residuals that are only permuted keep their skewness. */
  static void read(float[][] results, Fit fit) {
    int q = fit.effects().length;
    float[] skewness = results[results.length - 2];
    float[] unexplained = results[results.length - 1];
    for (int i = 0; i < fit.size(); i++) {
      int testable = unexplained[i] > Rows.FLOAT_NOISE ? 1 : 0;
      for (int s = 0; s < q; s++) {
        fit.effects()[s][i] = results[s][i];
      }
      for (int k = 0; k < fit.covariances().length; k++) {
        fit.covariances()[k][i] =
            testable * (results[q + k][i] + (q == 1 ? (double) results[2][i] : 0));
      }
      fit.upperVariance()[i] = testable * results[q][i];
      fit.squares()[i] = testable * unexplained[i];
      fit.skewness()[i] = Float.isNaN(skewness[i]) ? fit.skewness()[i] : skewness[i];
    }
  }

  /** The effects, each weighted sum of squared residuals, the skewness, and the plain sum. */
  float[][] of(float[][] values) {
    int width = values[0].length;
    float[][] sums = new float[byColumn.length + 1][width];
    for (int r = 0; r < paddedRows; r += 4) {
      for (int k = 0; k < byColumn.length; k++) {
        Rows.addFour(sums[k], byColumn[k], values, r);
      }
    }
    float[][] levels = new float[onlyPermuted ? 0 : basis.strataCount][width];
    float[] squares = new float[width];
    Arrays.fill(squares, onlyPermuted ? 1 : 0);
    for (int r = 0; !onlyPermuted && r < basis.strata.length; r++) {
      Rows.addScaled(levels[basis.strata[r]], (float) basis.absorbed[r], values[r]);
      Rows.addSquare(squares, values[r]);
    }
    float[] explained = new float[width];
    Arrays.stream(sums).forEach(sum -> Rows.addSquare(explained, sum));
    Arrays.stream(levels).forEach(level -> Rows.addSquare(explained, level));
    Rows.subtract(squares, squares, explained);

    float[][] errors = new float[errorWeights.length][width];
    float[][] residuals = new float[2][width];
    for (int r = 0; r < basis.strata.length; r += 2) {
      for (int row = r; row < Math.min(r + 2, basis.strata.length); row++) {
        sums[byColumn.length] = onlyPermuted ? explained : levels[basis.strata[row]];
        Rows.combine(residuals[row - r], values[row], negatedByRow[row], sums);
      }
      for (int k = 0; k < errors.length; k++) {
        float[] weights = errorWeights[k];
        if (weights[r] != 0 || weights[r + 1] != 0) {
          Rows.addSquares(errors[k], weights[r], residuals[0], weights[r + 1], residuals[1]);
        }
      }
    }
    float[][] results = new float[results(tested)][];
    System.arraycopy(sums, byColumn.length - tested, results, 0, tested);
    System.arraycopy(errors, 0, results, tested, errors.length);
    results[results.length - 2] = skewness(values, levels);
    results[results.length - 1] = squares;
    return results;
  }

  /** ψ about the strata's means, which stand for the whole null model; NaN if there are none. */
  private float[] skewness(float[][] values, float[][] levels) {
    int width = values[0].length;
    float[] centred = new float[width];
    float[] squares = new float[width];
    float[] cubes = new float[width];
    for (int r = 0; !onlyPermuted && r < basis.strata.length; r++) {
      float[] weight = {(float) -basis.absorbed[r]};
      Rows.combine(centred, values[r], weight, new float[][] {levels[basis.strata[r]]});
      Rows.addSquare(squares, centred);
      Rows.addCube(cubes, centred);
    }
    for (int i = 0; i < width; i++) {
      cubes[i] *= (float) Math.sqrt(basis.strata.length / squares[i]) / squares[i];
    }
    return cubes;
  }

  private float[] padded(double[] byRow) {
    float[] padded = new float[paddedRows];
    for (int r = 0; r < byRow.length; r++) {
      padded[r] = (float) byRow[r];
    }
    return padded;
  }
}
