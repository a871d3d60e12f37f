package napa.model;

import napa.math.Vectors;

/** A symmetric matrix, kept row by row up to its diagonal. */
final class PackedSymmetric {
  interface Entry {
    double at(int row, int column);
  }

  private PackedSymmetric() {}

  static int size(int rows) {
    return rows * (rows + 1) / 2;
  }

  static int index(int row, int column) {
    return size(row) + column;
  }

  static double[] of(int rows, Entry entry) {
    double[] entries = new double[size(rows)];
    for (int s = 0; s < rows; s++) {
      for (int t = 0; t <= s; t++) {
        entries[index(s, t)] = entry.at(s, t);
      }
    }
    return entries;
  }

  /** Wald's F, aᵀV⁻¹a/q, by Cholesky's factor of V. NaN where that has no inverse. */
  static double wald(double[] effects, double[] covariance) {
    double[] factor = covariance.clone();
    double[] solved = effects.clone();
    for (int s = 0; s < effects.length; s++) {
      for (int t = 0; t <= s; t++) {
        for (int k = 0; k < t; k++) {
          factor[index(s, t)] -= factor[index(s, k)] * factor[index(t, k)];
        }
        if (t < s) {
          factor[index(s, t)] /= factor[index(t, t)];
          solved[s] -= factor[index(s, t)] * solved[t];
        }
      }
      int last = index(s, s);
      factor[last] = factor[last] > 1e-6 * covariance[last] ? Math.sqrt(factor[last]) : Double.NaN;
      solved[s] /= factor[last];
    }
    return Vectors.dot(solved, solved) / effects.length;
  }
}
