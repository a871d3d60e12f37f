package napa.model;

import java.util.Arrays;
import napa.math.Rows;

/** The product of a 0/1 matrix of labellings with a strip's values, or with their squares. */
final class SubsetSums {
  /** So many labellings are summed together, which bounds the memory however many there are. */
  static final int CHUNK = 256;

  /** So many rows of a strip stay in the second-level cache while every labelling visits them. */
  private static final int BLOCK = 64;

  private SubsetSums() {}

  static int[][] chunk(int[][] subsets, int from) {
    return Arrays.copyOfRange(subsets, from, Math.min(subsets.length, from + CHUNK));
  }

  /** By subset, then location. */
  static float[][] of(float[][] rows, int[][] subsets) {
    float[][] sums = new float[subsets.length][rows[0].length];
    add(rows, subsets, sums, new float[0][]);
    return sums;
  }

  /**
   * Sums each subset of the rows.
   *
   * @param subsets row numbers in ascending order
   * @param sums by subset; added to
   * @param squares the same for the squared values, or empty if they are not wanted
   */
  static void add(float[][] rows, int[][] subsets, float[][] sums, float[][] squares) {
    float[] zero = new float[rows[0].length];
    int[] next = new int[subsets.length];
    for (int end = BLOCK; end < rows.length + BLOCK; end += BLOCK) {
      for (int s = 0; s < subsets.length; s++) {
        int[] subset = subsets[s];
        int at = next[s];
        for (; at < subset.length && subset[at] < end; at += 4) {
          float[] a = rows[subset[at]];
          float[] b = at + 1 < subset.length ? rows[subset[at + 1]] : zero;
          float[] c = at + 2 < subset.length ? rows[subset[at + 2]] : zero;
          float[] d = at + 3 < subset.length ? rows[subset[at + 3]] : zero;
          Rows.add(sums[s], a, b, c, d);
          if (squares.length > 0) {
            Rows.addSquares(squares[s], a, b, c, d);
          }
        }
        next[s] = at;
      }
    }
  }
}
