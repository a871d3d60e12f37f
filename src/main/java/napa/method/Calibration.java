package napa.method;

import java.util.Arrays;
import java.util.List;
import napa.math.Vectors;
import napa.stage.StepUp.FalseCount;

/**
 * What the shuffles say of false discoveries. With N* the mean count of shuffled p_w and M* the
 * mean shuffled mass, V(x) = M·x + max(0, N*(x′) − M*·x′), where x′ is x rounded up to a level. The
 * flat weighting has V(x) = M·x.
 */
final class Calibration {
  private final List<Tally[]> labellings;
  private final List<Weighting> weightings;
  private final double flatMass;
  private final int shuffles;

  /** By weighting, then level: N(x) − M·x, summed over the shuffles. */
  private final double[][] totalExcess = new double[Weighting.COUNT][Levels.COUNT];

  /** Takes the tallies of every labelling, the observed one first. */
  Calibration(List<Tally[]> labellings, List<Weighting> weightings, double flatMass) {
    this.labellings = labellings;
    this.weightings = weightings;
    this.flatMass = flatMass;
    this.shuffles = labellings.size() - 1;
    for (Weighting weighting : weightings) {
      for (int shuffle = 1; shuffle <= shuffles && weighting != Weighting.FLAT; shuffle++) {
        Tally tally = labellings.get(shuffle)[weighting.ordinal()];
        double[] counts = tally.cumulative();
        for (int level = 0; level < Levels.COUNT; level++) {
          totalExcess[weighting.ordinal()][level] +=
              counts[level] - tally.mass() * Levels.value(level);
        }
      }
    }
  }

  double mass(int labelling, Weighting weighting) {
    return weighting == Weighting.FLAT
        ? flatMass
        : labellings.get(labelling)[weighting.ordinal()].mass();
  }

  /** V for the observed labelling. */
  FalseCount falseCount(Weighting weighting) {
    double mass = mass(0, weighting);
    double[] total = totalExcess[weighting.ordinal()];
    double[] excess =
        Vectors.of(Levels.COUNT, level -> Math.max(0, total[level]) / Math.max(1, shuffles));
    return x -> {
      int level = Levels.above(x);
      return level < excess.length ? mass * x + excess[level] : Double.POSITIVE_INFINITY;
    };
  }

  /** The share of labellings whose least V/R is at most the observed one. */
  double globalP() {
    double[] least = Vectors.of(labellings.size(), this::leastRatio);
    return (double) Arrays.stream(least).filter(ratio -> ratio <= least[0]).count() / least.length;
  }

  /** A shuffle is judged by the other shuffles, as the observed labelling is by all of them. */
  private double leastRatio(int labelling) {
    double least = Double.POSITIVE_INFINITY;
    int others = Math.max(1, labelling == 0 ? shuffles : shuffles - 1);
    for (Weighting weighting : weightings) {
      double[] counts = labellings.get(labelling)[weighting.ordinal()].cumulative();
      double mass = mass(labelling, weighting);
      boolean amongShuffles = labelling > 0 && weighting != Weighting.FLAT;
      for (int level = 0; level < Levels.COUNT; level++) {
        if (counts[level] > 0) {
          double expected = mass * Levels.value(level);
          double excess =
              totalExcess[weighting.ordinal()][level]
                  - (amongShuffles ? counts[level] - expected : 0);
          least = Math.min(least, (expected + Math.max(0, excess) / others) / counts[level]);
        }
      }
    }
    return least;
  }
}
