package napa.procedure.calibrated;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import napa.math.Vectors;
import napa.shard.Steps;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Steps 5 and 7: what the shuffles say of false discoveries. With N* the mean count of shuffled p_w
 * and M* the mean shuffled mass, V(x) = M·x + max(0, N*(x′) − M*·x′), where x′ is x rounded up to a
 * level.
 *
 * @param excess N(x) − M·x summed over the shuffles: by weighting and direction, then level
 */
record Calibration(int shuffles, double[][] excess) implements Serializable {
  static final Calibration NONE = of(List.of());

  static Calibration of(List<Tally[]> labellings) {
    double[][] excess = new double[2 * Weighting.COUNT][];
    for (int w = 0; w < excess.length; w++) {
      double[] counts = new double[Levels.COUNT];
      double mass = 0;
      for (Tally[] labelling : labellings) {
        labelling[w].addTo(counts);
        mass += labelling[w].mass();
      }
      excess[w] = excess(counts, mass);
    }
    return new Calibration(labellings.size(), excess);
  }

  Calibration plus(Calibration other) {
    return plus(other, 1);
  }

  Calibration minus(Calibration other) {
    return plus(other, -1);
  }

  private Calibration plus(Calibration other, int sign) {
    double[][] sum = new double[excess.length][];
    Arrays.setAll(
        sum,
        w ->
            Vectors.sum(
                excess[w], Vectors.of(Levels.COUNT, level -> sign * other.excess[w][level])));
    return new Calibration(shuffles + sign * other.shuffles, sum);
  }

  /**
   * V for the observed labelling.
   *
   * @param directions 0 for up and 1 for down
   */
  Steps.FalseCount falseCount(Weighting weighting, double[] masses, int... directions) {
    double mass = StatUtils.sum(Vectors.select(masses, directions));
    double[] beyond = new double[Levels.COUNT];
    for (int direction : directions) {
      double[] own = excess[2 * weighting.slot() + direction];
      Arrays.setAll(beyond, level -> beyond[level] + own[level] / Math.max(1, shuffles));
    }
    double factor = weighting.usesOwnEvidence() ? 2 : 1;
    return x -> {
      int level = Levels.above(x);
      return level < beyond.length
          ? factor * (mass * x + Math.max(0, beyond[level]))
          : Double.POSITIVE_INFINITY;
    };
  }

  /**
   * The least V/R of one of these labellings, for each step-up. It is judged by all the others, so
   * under the null they are exchangeable.
   */
  double[] leastRatios(Tally[] own, List<Weighting> weightings) {
    return Vectors.of(
        Threshold.STEP_UPS.length, k -> leastRatio(own, weightings, Threshold.STEP_UPS[k]));
  }

  private double leastRatio(Tally[] own, List<Weighting> weightings, int[] directions) {
    double least = Double.POSITIVE_INFINITY;
    for (Weighting weighting : weightings.stream().filter(w -> !w.usesOwnEvidence()).toList()) {
      int first = 2 * weighting.slot();
      double mass = 0;
      double[] counts = new double[Levels.COUNT];
      for (int direction : directions) {
        mass += own[first + direction].mass();
        own[first + direction].addTo(counts);
      }
      double found = 0;
      for (int level = 0; level < Levels.COUNT; level++) {
        if (counts[level] > 0) {
          found += counts[level];
          double expected = mass * Levels.value(level);
          double ofOthers = expected - found;
          for (int direction : directions) {
            ofOthers += excess[first + direction][level];
          }
          least = Math.min(least, (expected + Math.max(0, ofOthers) / (shuffles - 1)) / found);
        }
      }
    }
    return least;
  }

  private static double[] excess(double[] counts, double mass) {
    double[] excess = new double[Levels.COUNT];
    double found = 0;
    for (int level = 0; level < excess.length; level++) {
      found += counts[level];
      excess[level] = found - mass * Levels.value(level);
    }
    return excess;
  }
}
