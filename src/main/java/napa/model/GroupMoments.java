package napa.model;

import java.util.Arrays;
import java.util.List;
import napa.math.Groups;
import napa.math.Vectors;

/**
 * Each location's count, mean and centred sum of squares over some rows. Values are taken relative
 * to the first one present, so that a large offset costs no precision and equal values have exactly
 * no spread.
 */
public record GroupMoments(double[] count, double[] mean, double[] squares) {

  public static GroupMoments of(double[][] values, int[] rows) {
    int width = values[0].length;
    double[] origin = new double[width];
    for (int i = 0; i < width; i++) {
      int first = 0;
      while (first < rows.length - 1 && Double.isNaN(values[rows[first]][i])) {
        first++;
      }
      origin[i] = values[rows[first]][i];
    }
    double[] count = new double[width];
    double[] sum = new double[width];
    double[] squares = new double[width];
    Arrays.fill(count, rows.length);
    for (int row : rows) {
      accumulate(values[row], origin, sum, squares);
    }
    // The vector loop above cannot skip gaps; where it met one, the location is summed again.
    if (Arrays.stream(sum).anyMatch(Double::isNaN)) {
      Arrays.fill(sum, 0);
      Arrays.fill(squares, 0);
      for (int row : rows) {
        accumulatePresent(values[row], origin, count, sum, squares);
      }
    }
    double[] mean = new double[width];
    for (int i = 0; i < width; i++) {
      mean[i] = origin[i] + sum[i] / count[i];
      squares[i] = Math.max(0, squares[i] - sum[i] * sum[i] / count[i]);
    }
    return new GroupMoments(count, mean, squares);
  }

  /** Those of each cell, in their order. */
  static List<GroupMoments> byCell(double[][] values, int[] cells) {
    return Groups.of(Vectors.indices(cells.length), row -> cells[row]).values().stream()
        .map(rows -> of(values, rows))
        .toList();
  }

  /** The squared standard error of the mean. */
  double error(int i) {
    return squares[i] / (count[i] * (count[i] - 1));
  }

  private static void accumulate(double[] row, double[] origin, double[] sum, double[] squares) {
    for (int i = 0; i < sum.length; i++) {
      double value = row[i] - origin[i];
      sum[i] += value;
      squares[i] += value * value;
    }
  }

  private static void accumulatePresent(
      double[] row, double[] origin, double[] count, double[] sum, double[] squares) {
    for (int i = 0; i < sum.length; i++) {
      double value = row[i] - origin[i];
      if (Double.isNaN(value)) {
        count[i]--;
      } else {
        sum[i] += value;
        squares[i] += value * value;
      }
    }
  }
}
