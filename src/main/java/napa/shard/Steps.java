package napa.shard;

import java.io.Serializable;
import java.util.Arrays;
import napa.math.Vectors;

/**
 * The step-up rule on values in memory: reject the k smallest, for the largest k with V(x_k)/k ≤ α.
 * A value's q is the least V(x_j)/j from it upwards, so tied values share one fate.
 *
 * @param sorted in ascending order
 */
public record Steps(double[] sorted, double[] q) {
  /** V(x), the estimated number of false discoveries at threshold x. */
  @FunctionalInterface
  public interface FalseCount extends Serializable {
    double at(double threshold);
  }

  /** Over all the values, in any order. An infinite one cannot be rejected. */
  public static Steps of(double[] values, FalseCount falseCount) {
    double[] sorted = Arrays.stream(values).filter(Double::isFinite).toArray();
    Arrays.sort(sorted);
    return of(sorted, 0, falseCount, 1);
  }

  /**
   * Over one range of the values.
   *
   * @param below how many values lie in lower ranges
   * @param leastAbove the least q of the higher ranges, and at most 1
   */
  static Steps of(double[] sorted, long below, FalseCount falseCount, double leastAbove) {
    double[] q = new double[sorted.length];
    double least = leastAbove;
    for (int i = q.length - 1; i >= 0; i--) {
      least = Math.min(least, falseCount.at(sorted[i]) / (below + i + 1));
      q[i] = least;
    }
    return new Steps(sorted, q);
  }

  /** The largest value rejected, or 0. */
  public double threshold(double alpha) {
    int rejected = Vectors.countAtMost(q, alpha);
    return rejected == 0 ? 0 : sorted[rejected - 1];
  }

  /** The q of one of the values. */
  public double q(double value) {
    return Double.isFinite(value) ? q[Vectors.countBelow(sorted, value)] : 1;
  }
}
