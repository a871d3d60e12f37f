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

  /** Some rows' values in some columns, by column. */
  public static double[][] columns(double[][] values, int[] rows, int[] wanted) {
    double[][] columns = new double[wanted.length][rows.length];
    for (int r = 0; r < rows.length; r++) {
      double[] row = values[rows[r]];
      for (int k = 0; k < wanted.length; k++) {
        columns[k][r] = row[wanted[k]];
      }
    }
    return columns;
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

  /** sum += row². */
  public static void addSquare(float[] sum, float[] row) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += row[i] * row[i];
    }
  }

  /** sum += row³. */
  public static void addCube(float[] sum, float[] row) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += row[i] * row[i] * row[i];
    }
  }

  /** sum += u·a² + v·b². */
  public static void addSquares(float[] sum, float u, float[] a, float v, float[] b) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += u * a[i] * a[i] + v * b[i] * b[i];
    }
  }

  /** sum = start + Σ weights[r] · rows[r], for one weight or more. */
  public static void combine(float[] sum, float[] start, float[] weights, float[][] rows) {
    for (int r = 0; r < weights.length; r += 3) {
      boolean second = r + 1 < weights.length;
      boolean third = r + 2 < weights.length;
      addThree(
          sum,
          r == 0 ? start : sum,
          weights[r],
          rows[r],
          second ? weights[r + 1] : 0,
          rows[second ? r + 1 : r],
          third ? weights[r + 2] : 0,
          rows[third ? r + 2 : r]);
    }
  }

  /** sum += Σ weights[r] · rows[r], over four rows from the first. */
  public static void addFour(float[] sum, float[] weights, float[][] rows, int first) {
    float[] a = rows[first];
    float[] b = rows[first + 1];
    float[] c = rows[first + 2];
    float[] d = rows[first + 3];
    float u = weights[first];
    float v = weights[first + 1];
    float w = weights[first + 2];
    float x = weights[first + 3];
    for (int i = 0; i < sum.length; i++) {
      sum[i] += (u * a[i] + v * b[i]) + (w * c[i] + x * d[i]);
    }
  }

  private static void addThree(
      float[] sum, float[] start, float u, float[] a, float v, float[] b, float w, float[] c) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] = start[i] + u * a[i] + v * b[i] + w * c[i];
    }
  }

  /** sum += factor · row. */
  public static void addScaled(float[] sum, float factor, float[] row) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * row[i];
    }
  }

  /** sum += a·b. */
  public static void addProduct(float[] sum, float[] a, float[] b) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += a[i] * b[i];
    }
  }

  public static void widen(float[] row, double[] into) {
    for (int i = 0; i < into.length; i++) {
      into[i] = row[i];
    }
  }

  public static void subtract(float[] difference, float[] a, float[] b) {
    for (int i = 0; i < difference.length; i++) {
      difference[i] = a[i] - b[i];
    }
  }
}
