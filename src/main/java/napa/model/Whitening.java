package napa.model;

import java.util.Arrays;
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

  /** By row, 1/σ² and 1/σ; none if all count alike. */
  private final double[] precision;

  private final double[] scales;
  private final boolean collapses;

  /** Takes whether each unit becomes one row, as in a test between units. */
  Whitening(Units all, int[] rows, boolean collapses) {
    int[] unit = all.ofRow();
    int n = rows.length;
    this.rows = rows;
    this.correlation = all.workingCorrelation();
    this.collapses = collapses;
    int[] begins = new int[n + 1];
    int[] present = new int[n];
    int count = 0;
    for (int r = 0; r < n; r++) {
      if (r == 0 || unit[rows[r]] != unit[rows[r - 1]]) {
        present[count] = unit[rows[r]];
        begins[count++] = r;
      }
    }
    begins[count] = n;
    starts = Arrays.copyOf(begins, count + 1);
    units = Arrays.copyOf(present, count);
    precision =
        all.isWeighted() ? Vectors.of(n, r -> Math.pow(all.noise()[rows[r]], -2)) : new double[0];
    scales = Vectors.of(precision.length, r -> Math.sqrt(precision[r]));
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

  /** The whitened row that each of {@link #rows} goes into. */
  int[] whitenedRows() {
    return collapses
        ? IntStream.range(0, units.length)
            .flatMap(g -> IntStream.range(starts[g], starts[g + 1]).map(r -> g))
            .toArray()
        : Vectors.indices(rows.length);
  }

  /** A number that is the same in all rows of a unit, for each whitened row. */
  int[] labels(int[] byRow) {
    int[] labels = new int[size()];
    for (int r = 0; r < labels.length; r++) {
      labels[r] = byRow[rows[collapses ? starts[r] : r]];
    }
    return labels;
  }

  /**
   * Takes a value for each of {@link #rows}, and may overwrite them. A unit's mean is a weighted
   * one, so that its level drops out whatever the weights of its rows.
   */
  double[] apply(double[] values) {
    if (units.length == rows.length) {
      return scaled(values);
    }
    double[] worth = precision.length == 0 ? Vectors.filled(units.length, 1) : means(precision);
    double[] means = means(precision.length == 0 ? values : Vectors.product(values, precision));
    for (int g = 0; g < units.length; g++) {
      int n = starts[g + 1] - starts[g];
      means[g] /= worth[g];
      if (collapses) {
        means[g] *= Math.sqrt(worth[g] * n / (1 + (n - 1) * correlation));
      } else {
        double theta = 1 - Math.sqrt((1 - correlation) / (1 - correlation + n * correlation));
        for (int r = starts[g]; r < starts[g + 1]; r++) {
          values[r] -= theta * means[g];
        }
      }
    }
    return collapses ? means : scaled(values);
  }

  private double[] scaled(double[] values) {
    for (int r = 0; r < scales.length; r++) {
      values[r] *= scales[r];
    }
    return values;
  }

  /** The share of a whitened row's noise that went with its unit's level. */
  double absorbedShare(int g) {
    return correlation == 1 ? 1.0 / (starts[g + 1] - starts[g]) : 0;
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
