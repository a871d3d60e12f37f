package napa.shard;

import java.io.Serializable;
import java.util.List;
import napa.math.Vectors;

/** The step-up rule of {@link Steps}, over values that lie in tiles. */
public final class StepUp {
  private record Verdict(double leastQ, double threshold) implements Serializable {}

  private final RangeSort sort;
  private final Steps.FalseCount falseCount;
  private final List<Verdict> verdicts;

  /** Steps up over each tile's weighted p-values. An infinite one cannot be rejected. */
  public StepUp(Shards<double[]> weighted, Steps.FalseCount falseCount, double alpha) {
    this.sort = new RangeSort(weighted);
    this.falseCount = falseCount;
    this.verdicts =
        sort.ranges()
            .collect(
                range -> {
                  Steps steps = Steps.of(range.sorted(), range.offset(), falseCount, 1);
                  return new Verdict(
                      steps.q().length == 0 ? 1 : steps.q()[0], steps.threshold(alpha));
                });
  }

  /** The largest value rejected, or 0. */
  public double threshold() {
    return verdicts.stream().mapToDouble(Verdict::threshold).max().orElse(0);
  }

  public Shards<double[]> q() {
    double[] leastAbove = Vectors.filled(verdicts.size(), 1);
    for (int range = leastAbove.length - 2; range >= 0; range--) {
      leastAbove[range] = Math.min(leastAbove[range + 1], verdicts.get(range + 1).leastQ);
    }
    Steps.FalseCount count = falseCount;
    return sort.sendBack(
        1,
        (number, range) -> Steps.of(range.sorted(), range.offset(), count, leastAbove[number]).q());
  }
}
