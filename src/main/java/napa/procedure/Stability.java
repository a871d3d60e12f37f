package napa.procedure;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.math.Vectors;

/**
 * How far a result hangs on the seed. With K tests it is judged at each level α·k/K that their
 * correction can leave.
 *
 * @param global the global p of the shuffles, and that of any draws
 * @param directed the draws' p for each direction that has discoveries
 * @param overlaps by level: the least overlap (Dice's) of what two halves of the shuffles find
 */
public record Stability(
    double alpha, List<SampledP> global, List<SampledP> directed, double[] overlaps)
    implements Serializable {
  private static final double LEAST_OVERLAP = 0.9;
  private static final double STANDARD_ERRORS = 3;

  /** A p-value from so many labellings, which are infinite if there are no others. */
  public record SampledP(double p, double labellings) implements Serializable {
    boolean isNear(double level) {
      return Math.abs(p - level) < STANDARD_ERRORS * Math.sqrt(p * (1 - p) / labellings);
    }

    boolean clearlyFails(double level) {
      return p > level * (1 + 1e-9) && !isNear(level);
    }
  }

  public static double[] levels(double alpha, int tests) {
    return Vectors.of(tests, k -> alpha * (k + 1) / tests);
  }

  /** At the level of so many selected tests. Halves of a run that fails both find nothing. */
  public double overlap(int selected) {
    return isClearlyEmpty(selected) ? 1 : overlaps[selected - 1];
  }

  /** Whether another seed may well give another verdict on the whole map, or on one direction. */
  public boolean isBorderline(int selected) {
    return !isClearlyEmpty(selected)
        && Stream.concat(global.stream(), directed.stream())
            .anyMatch(p -> p.isNear(level(selected)));
  }

  public boolean isSettled(int selected) {
    return !isBorderline(selected) && overlap(selected) >= LEAST_OVERLAP;
  }

  /** Whatever becomes of the other tests. */
  public boolean isSettled() {
    return IntStream.rangeClosed(1, overlaps.length).allMatch(this::isSettled);
  }

  private boolean isClearlyEmpty(int selected) {
    return global.stream().anyMatch(p -> p.clearlyFails(level(selected)));
  }

  private double level(int selected) {
    return alpha * selected / overlaps.length;
  }
}
