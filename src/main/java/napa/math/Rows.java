package napa.math;

/**
 * Work on rows of floats, around the products of {@link Blas}. Every loop indexes whole arrays by
 * one counter and has a short body, since only then does Java 17 compile it to vector instructions.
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
    // Four rows at a time have their memory fetched side by side.
    for (int r = 0; r < rows.length; r += 4) {
      int last = rows.length - 1;
      int second = Math.min(r + 1, last);
      int third = Math.min(r + 2, last);
      int fourth = Math.min(r + 3, last);
      double[] a = values[rows[r]];
      double[] b = values[rows[second]];
      double[] c = values[rows[third]];
      double[] d = values[rows[fourth]];
      for (int k = 0; k < wanted.length; k++) {
        double[] column = columns[k];
        int i = wanted[k];
        column[r] = a[i];
        column[second] = b[i];
        column[third] = c[i];
        column[fourth] = d[i];
      }
    }
    return columns;
  }

  /** The columns that have a missing value. */
  public static int[] withGaps(double[][] values) {
    double[] sums = new double[values[0].length];
    for (double[] row : values) {
      for (int i = 0; i < sums.length; i++) {
        sums[i] += row[i];
      }
    }
    return Vectors.where(sums, Double::isNaN);
  }

  public static float[][] transposed(float[][] rows) {
    float[][] columns = new float[rows[0].length][rows.length];
    // So many rows fill a line of the cache in each column.
    for (int from = 0; from < rows.length; from += 16) {
      int to = Math.min(from + 16, rows.length);
      for (int i = 0; i < columns.length; i++) {
        float[] column = columns[i];
        for (int r = from; r < to; r++) {
          column[r] = rows[r][i];
        }
      }
    }
    return columns;
  }

  /** Scaled to a length of 1. */
  public static float[] ofUnitLength(double[] row) {
    double scale = 1 / Math.sqrt(Vectors.dot(row, row));
    float[] scaled = new float[row.length];
    for (int i = 0; i < row.length; i++) {
      scaled[i] = (float) (scale * row[i]);
    }
    return scaled;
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

  public static float[] narrowed(double[] row) {
    float[] narrow = new float[row.length];
    for (int i = 0; i < row.length; i++) {
      narrow[i] = (float) row[i];
    }
    return narrow;
  }

  /** The values at their places in a longer row. */
  public static float[] spread(float[] values, int[] places, int size) {
    if (values.length == size) {
      return values;
    }
    float[] all = new float[size];
    addAt(all, places, values);
    return all;
  }

  /** Element by element. */
  public static float[][] products(float[][] a, float[][] b) {
    float[][] products = new float[a.length][a[0].length];
    for (int r = 0; r < a.length; r++) {
      addProduct(products[r], a[r], b[r]);
    }
    return products;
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

  /** row = (row − other)². */
  public static void squaredDifference(float[] row, float[] other) {
    for (int i = 0; i < row.length; i++) {
      row[i] = (row[i] - other[i]) * (row[i] - other[i]);
    }
  }

  /** sum += factor · row. */
  public static void addScaled(float[] sum, float factor, float[] row) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * row[i];
    }
  }

  /** Adds each value at its place. */
  public static void addAt(float[] sum, int[] places, float[] values) {
    for (int i = 0; i < values.length; i++) {
      sum[places[i]] += values[i];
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
