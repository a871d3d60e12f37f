package napa.procedure.calibrated;

import java.io.Serializable;
import java.util.Arrays;

/**
 * All that is kept of one labelling under one weighting, in one direction or in both.
 *
 * @param mass M, such that M·x null locations are expected to have p_w ≤ x
 * @param counts how many p_w round up to each of the {@link Levels} from {@code lowest} on
 */
record Tally(double mass, int lowest, float[] counts) implements Serializable {
  /** A location with a larger p measures the null mass. */
  static final double NULL_P = 0.5;

  /** From the counts of every level, which begin at {@code first}. */
  static Tally of(double mass, float[] counts, int first) {
    int from = first;
    int to = first + Levels.COUNT;
    while (from < to && counts[from] == 0) {
      from++;
    }
    while (to > from && counts[to - 1] == 0) {
      to--;
    }
    return new Tally(mass, from - first, Arrays.copyOfRange(counts, from, to));
  }

  void addTo(double[] byLevel) {
    for (int k = 0; k < counts.length; k++) {
      byLevel[lowest + k] += counts[k];
    }
  }
}
