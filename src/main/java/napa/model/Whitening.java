package napa.model;

import java.util.stream.IntStream;
import napa.math.Vectors;

/**
 * Turns the rows that have a value into rows that are taken to be uncorrelated and equally noisy.
 */
final class Whitening {
  /** The rows of the matrix that take part. */
  final int[] rows;

  /** The units that have any of them. */
  final int[] units;

  /** Where each of those begins among {@link #rows}, and last where they end. */
  private final int[] starts;

  private final double correlation;
  private final double[] noise;
  private final boolean collapses;

  /** Takes whether each unit becomes one row, as in a test between units. */
  Whitening(Units all, int[] rows, boolean collapses) {
    int[] unit = all.ofRow();
    int n = rows.length;
    this.rows = rows;
    this.correlation = Double.isNaN(all.correlation()) ? 0 : all.correlation();
    this.collapses = collapses;
    starts =
        IntStream.rangeClosed(0, n)
            .filter(r -> r == 0 || r == n || unit[rows[r]] != unit[rows[r - 1]])
            .toArray();
    units = IntStream.range(0, starts.length - 1).map(g -> unit[rows[starts[g]]]).toArray();
    double[] byRow = all.noise().length == 0 ? all.noise() : Vectors.select(all.noise(), rows);
    noise = collapses && byRow.length > 0 ? means(byRow) : byRow;
  }

  /** Where a unit begins among the whitened rows, and the one before it ends. */
  int start(int g) {
    return collapses ? g : starts[g];
  }

  int size() {
    return start(units.length);
  }

  /** How many values the whitened rows are worth. */
  int rank() {
    return size() - (correlation == 1 ? units.length : 0);
  }

  /** A number that is the same in all rows of a unit, for each whitened row. */
  int[] labels(int[] byRow) {
    return IntStream.range(0, size()).map(r -> byRow[rows[collapses ? starts[r] : r]]).toArray();
  }

  /** Takes a value for each of {@link #rows}, and may overwrite them. */
  double[] apply(double[] values) {
    double[] own = collapses && units.length < rows.length ? means(values) : values;
    for (int r = 0; r < noise.length; r++) {
      own[r] /= noise[r];
    }
    if (units.length == rows.length) {
      return own;
    }
    double[] means = collapses ? own : means(own);
    for (int g = 0; g < units.length; g++) {
      int n = starts[g + 1] - starts[g];
      if (collapses) {
        own[g] *= Math.sqrt(n / (1 + (n - 1) * correlation));
      } else {
        double theta = 1 - Math.sqrt((1 - correlation) / (1 - correlation + n * correlation));
        for (int r = starts[g]; r < starts[g + 1]; r++) {
          own[r] -= theta * means[g];
        }
      }
    }
    return own;
  }

  double[] means(double[] values) {
    double[] means = new double[units.length];
    for (int g = 0; g < means.length; g++) {
      for (int r = starts[g]; r < starts[g + 1]; r++) {
        means[g] += values[r];
      }
      means[g] /= starts[g + 1] - starts[g];
    }
    return means;
  }

  /** Σ a·b within each unit, over whitened rows. */
  double[] sums(double[] a, double[] b) {
    double[] sums = new double[units.length];
    if (units.length == a.length) {
      for (int g = 0; g < sums.length; g++) {
        sums[g] = a[g] * b[g];
      }
      return sums;
    }
    for (int g = 0; g < sums.length; g++) {
      for (int r = starts[g]; r < starts[g + 1]; r++) {
        sums[g] += a[r] * b[r];
      }
    }
    return sums;
  }

  /** The intercept, whitened. */
  double[] ones() {
    return apply(Vectors.filled(rows.length, 1));
  }
}
