package napa.math;

/**
 * Sums of rows of floats: the matrix products of the shuffles.
 *
 * <p>Every loop indexes whole arrays by one counter and has a short body, since only then does Java
 * 17 compile it to vector instructions. Taking four rows at once saves most of the stores. A
 * column's result never depends on the other columns, so neither does it on the tiling.
 */
public final class Rows {
  /** Below this share of the total, what is left of a sum of squares is the rounding of floats. */
  public static final double FLOAT_NOISE = 2e-6;

  private Rows() {}

  /** (value − centre)/spread by column, and 0 where a value is missing. */
  public static float[][] standardised(double[][] values, double[] centre, double[] spread) {
    double[] scale = Vectors.of(spread.length, i -> 1 / spread[i]);
    float[][] rows = new float[values.length][centre.length];
    for (int row = 0; row < rows.length; row++) {
      for (int i = 0; i < centre.length; i++) {
        float value = (float) ((values[row][i] - centre[i]) * scale[i]);
        rows[row][i] = Float.isNaN(value) ? 0 : value;
      }
    }
    return rows;
  }

  /** 0 where a value is missing, and otherwise 1. */
  public static float[][] present(double[][] values) {
    float[][] rows = new float[values.length][values[0].length];
    for (int row = 0; row < rows.length; row++) {
      for (int i = 0; i < rows[row].length; i++) {
        rows[row][i] = Double.isNaN(values[row][i]) ? 0 : 1;
      }
    }
    return rows;
  }

  public static void add(float[] sum, float[] a, float[] b, float[] c, float[] d) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += (a[i] + b[i]) + (c[i] + d[i]);
    }
  }

  public static void addSquares(float[] sum, float[] a, float[] b, float[] c, float[] d) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += (a[i] * a[i] + b[i] * b[i]) + (c[i] * c[i] + d[i] * d[i]);
    }
  }

  /** sum += weight · row². */
  public static void addSquare(float[] sum, float weight, float[] row) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += weight * row[i] * row[i];
    }
  }

  /** sum += Σ weights[r] · rows[r]. */
  public static void addCombination(float[] sum, float[] weights, float[][] rows) {
    int r = 0;
    for (; r + 1 < weights.length; r += 2) {
      addTwo(sum, weights[r], rows[r], weights[r + 1], rows[r + 1]);
    }
    if (r < weights.length) {
      addTwo(sum, weights[r], rows[r], 0, rows[r]);
    }
  }

  private static void addTwo(float[] sum, float u, float[] a, float v, float[] b) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += u * a[i] + v * b[i];
    }
  }

  public static void scale(float[] row, int from, int to, float factor) {
    for (int i = from; i < to; i++) {
      row[i] *= factor;
    }
  }

  public static void subtract(float[] difference, float[] a, float[] b) {
    for (int i = 0; i < difference.length; i++) {
      difference[i] = a[i] - b[i];
    }
  }
}
