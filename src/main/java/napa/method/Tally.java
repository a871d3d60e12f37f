package napa.method;

import java.io.Serializable;
import java.util.Arrays;
import napa.math.Vectors;

/**
 * All that is kept of one labelling under one weighting. Those of patches merge.
 *
 * @param counts how many weighted p-values round up to each of the {@link Levels}, or beyond them
 * @param nullWeight Σw̄ over the locations with p &gt; 0.5
 * @param largestWeight the largest w̄
 */
record Tally(int[] counts, double nullWeight, double largestWeight) implements Serializable {
  /** A location with a larger p cannot be rejected, and measures the null mass instead. */
  static final double NULL_P = 0.5;

  Tally merge(Tally other) {
    int[] sum = new int[counts.length];
    Arrays.setAll(sum, level -> counts[level] + other.counts[level]);
    return new Tally(
        sum, nullWeight + other.nullWeight, Math.max(largestWeight, other.largestWeight));
  }

  /** M, such that M·x null locations are expected to have p_w ≤ x. */
  double mass() {
    return (largestWeight + nullWeight) / NULL_P;
  }

  /** R at each level. */
  double[] cumulative() {
    double[] upTo = Vectors.of(Levels.COUNT, level -> counts[level]);
    for (int level = 1; level < upTo.length; level++) {
      upTo[level] += upTo[level - 1];
    }
    return upTo;
  }
}
