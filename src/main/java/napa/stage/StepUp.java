package napa.stage;

import java.io.Serializable;
import java.util.List;
import napa.math.Vectors;

/**
 * The step-up rule: reject the k smallest weighted p-values, for the largest k with V(x_k)/k ≤ α. A
 * value's q is the least V(x_j)/j from it upwards, capped at 1, so tied values share one fate.
 */
public final class StepUp {
  /** V(x), the estimated number of false discoveries at threshold x. */
  @FunctionalInterface
  public interface FalseCount extends Serializable {
    double at(double threshold);
  }

  private record Verdict(double leastRatio, long discoveries, double threshold)
      implements Serializable {}

  private final RangeSort sort;
  private final FalseCount falseCount;
  private final List<Verdict> verdicts;

  /** Steps up over each tile's weighted p-values. An infinite one cannot be rejected. */
  public StepUp(Shards<double[]> weighted, FalseCount falseCount, double alpha) {
    this.sort = new RangeSort(weighted);
    this.falseCount = falseCount;
    this.verdicts = sort.ranges().collect(range -> judge(range, falseCount, alpha));
  }

  public long discoveries() {
    return verdicts.stream().mapToLong(Verdict::discoveries).max().orElse(0);
  }

  /** The largest value rejected, or 0. */
  public double threshold() {
    return verdicts.stream().mapToDouble(Verdict::threshold).max().orElse(0);
  }

  public Shards<double[]> q() {
    double[] leastAbove = Vectors.filled(verdicts.size(), 1);
    for (int range = leastAbove.length - 2; range >= 0; range--) {
      leastAbove[range] = Math.min(leastAbove[range + 1], verdicts.get(range + 1).leastRatio);
    }
    FalseCount count = falseCount;
    return sort.sendBack(
        1,
        (number, range) -> {
          double[] q = ratios(range, count);
          double least = leastAbove[number];
          for (int i = q.length - 1; i >= 0; i--) {
            least = Math.min(least, q[i]);
            q[i] = least;
          }
          return q;
        });
  }

  private static double[] ratios(RangeSort.Range range, FalseCount falseCount) {
    double[] sorted = range.sorted();
    return Vectors.of(sorted.length, i -> falseCount.at(sorted[i]) / (range.offset() + i + 1));
  }

  private static Verdict judge(RangeSort.Range range, FalseCount falseCount, double alpha) {
    double[] ratios = ratios(range, falseCount);
    double least = 1;
    int last = -1;
    for (int i = 0; i < ratios.length; i++) {
      least = Math.min(least, ratios[i]);
      last = ratios[i] <= alpha ? i : last;
    }
    return last < 0
        ? new Verdict(least, 0, 0)
        : new Verdict(least, range.offset() + last + 1, range.sorted()[last]);
  }
}
