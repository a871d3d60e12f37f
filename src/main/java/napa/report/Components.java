package napa.report;

import java.util.Arrays;

/** Joins discoveries of one sign into groups, by union and find. */
final class Components {
  private final double[] signs;
  private final int[] parents;

  /** Takes −1, 0 or 1 for each row. */
  Components(double[] signs) {
    this.signs = signs;
    this.parents = new int[signs.length];
    Arrays.setAll(parents, row -> row);
  }

  /** The sign of a row, where −1 stands for an untested location. */
  int sign(int row) {
    return row < 0 ? 0 : (int) signs[row];
  }

  /** Joins two neighbours if they are discoveries of the same sign. */
  void link(int row, int other) {
    if (sign(row) != 0 && sign(row) == sign(other)) {
      parents[root(row)] = root(other);
    }
  }

  int root(int row) {
    int at = row;
    while (parents[at] != at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }
}
