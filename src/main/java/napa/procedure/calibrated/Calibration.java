package napa.procedure.calibrated;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import napa.math.Vectors;
import napa.shard.Shards;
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
  static final Calibration NONE = new Calibration(0, new double[2 * Weighting.COUNT][Levels.COUNT]);

  private record Totals(List<double[]> masses, double[][] counts) implements Serializable {}

  /** The calibration, and the p-values of no difference, no increase and no decrease anywhere. */
  record Checked(Calibration calibration, double globalP, double upP, double downP) {
    static final Checked UNCHECKED = new Checked(NONE, 0, 0, 0);
  }

  /** Takes the tallies of every labelling, the observed one first. */
  static Checked of(Shards<List<Tally[]>> tallies, List<Weighting> weightings) {
    List<Totals> batches = tallies.collect(Calibration::totals);
    List<double[]> masses = batches.stream().flatMap(batch -> batch.masses.stream()).toList();
    double[][] ofAll = new double[2 * Weighting.COUNT][];
    Arrays.setAll(
        ofAll,
        w ->
            excess(
                Vectors.of(
                    Levels.COUNT,
                    level -> batches.stream().mapToDouble(batch -> batch.counts[w][level]).sum()),
                masses.stream().mapToDouble(mass -> mass[w]).sum()));
    Calibration all = new Calibration(masses.size() - 1, ofAll);
    record Judged(Tally[] first, List<double[]> leastRatios) implements Serializable {}
    List<Judged> judged =
        tallies.collect(
            batch ->
                new Judged(
                    batch.get(0),
                    batch.stream()
                        .map(
                            own ->
                                Vectors.of(
                                    Threshold.STEP_UPS.length,
                                    k -> all.leastRatio(own, weightings, Threshold.STEP_UPS[k])))
                        .toList()));
    List<double[]> least = judged.stream().flatMap(batch -> batch.leastRatios.stream()).toList();
    // A labelling and its mirror image must tie, whatever the rounding.
    double[] p =
        Vectors.of(
            Threshold.STEP_UPS.length,
            k ->
                (double)
                        least.stream()
                            .filter(ratios -> ratios[k] <= least.get(0)[k] * (1 + 1e-6))
                            .count()
                    / least.size());
    return new Checked(all.without(judged.get(0).first), p[0], p[1], p[2]);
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

  /** Every labelling is judged by all the others, so under the null they are exchangeable. */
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
          least = Math.min(least, (expected + Math.max(0, ofOthers) / shuffles) / found);
        }
      }
    }
    return least;
  }

  private Calibration without(Tally[] labelling) {
    double[][] counts = totals(List.<Tally[]>of(labelling)).counts;
    double[][] rest = new double[excess.length][];
    Arrays.setAll(
        rest,
        w -> {
          double[] own = excess(counts[w], labelling[w].mass());
          return Vectors.of(Levels.COUNT, level -> excess[w][level] - own[level]);
        });
    return new Calibration(shuffles, rest);
  }

  private static Totals totals(List<Tally[]> batch) {
    Totals totals = new Totals(new ArrayList<>(), new double[2 * Weighting.COUNT][Levels.COUNT]);
    for (Tally[] labelling : batch) {
      totals.masses.add(Vectors.of(labelling.length, w -> labelling[w].mass()));
      for (int w = 0; w < labelling.length; w++) {
        labelling[w].addTo(totals.counts[w]);
      }
    }
    return totals;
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
