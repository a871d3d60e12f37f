package napa.method;

import static napa.method.Weighting.AUXILIARY;
import static napa.method.Weighting.FLAT;
import static napa.method.Weighting.JOINT;
import static napa.method.Weighting.LOCAL;

import java.util.Arrays;
import napa.math.Vectors;
import napa.space.Smoother;

/** The weights of {@code calibrated} at a patch's targets, for the patch's current labelling. */
final class Weights {
  /** By weighting, then target. The flat ones are 1. A direction that is not sought has 0. */
  final double[][] up;

  final double[][] down;

  /** π_up + π_down from the joint rate. */
  final double[] prior;

  private final Patch patch;
  private final Alternative alternative;
  private final UpDown sought;
  private final double sigma;
  private final Sums inSpace;
  private final Sums inBoth;
  private final double[] evidence;

  /** Kernel sums of the hits of the other sites. */
  private record Sums(Smoother kernel, double[] up, double[] down, double[] inverseTotal) {
    static Sums of(Smoother kernel, Patch patch) {
      int size = patch.targets.length;
      double[] total = new double[size];
      kernel.sumOthers(Vectors.filled(patch.t.length, 1), total);
      return new Sums(
          kernel,
          new double[size],
          new double[size],
          Vectors.of(size, k -> 1 / (total[k] + UpDown.PRIOR_LOCATIONS)));
    }

    void update(Patch patch) {
      kernel.sumOthers(patch.hitUp, up);
      kernel.sumOthers(patch.hitDown, down);
    }

    UpDown rate(int k, UpDown priorRate) {
      return priorRate.updated(up[k], down[k], inverseTotal[k]);
    }
  }

  /** What all locations tell one of them, which depends only on whether it is a hit itself. */
  private record Overall(UpDown rate, UpDown inverseOdds, UpDown scale) {}

  /** A σ that is not above 0 leaves the local weights at 0. */
  Weights(Patch patch, Alternative alternative, double sigma) {
    int size = patch.targets.length;
    this.patch = patch;
    this.alternative = alternative;
    this.sought = new UpDown(alternative.up, alternative.down);
    this.sigma = sigma;
    this.inSpace = Sums.of(patch.wide().over(patch.tile.sites(), patch.targets, null), patch);
    this.inBoth = Sums.of(patch.wide().over(patch.tile.sites(), patch.targets, patch.knots), patch);
    this.up = new double[Weighting.COUNT][size];
    this.down = new double[Weighting.COUNT][size];
    this.prior = new double[size];
    this.evidence = new double[size];
    Arrays.fill(up[FLAT.ordinal()], alternative.up);
    Arrays.fill(down[FLAT.ordinal()], alternative.down);
  }

  /** Weighs the current labelling, given its totals over all patches. */
  void update(HitTotals totals) {
    inSpace.update(patch);
    inBoth.update(patch);
    Overall[] byOwnHit = {
      overall(totals, 0, 0), overall(totals, 1, 0), overall(totals, 0.5, 0.5), overall(totals, 0, 1)
    };
    for (int k = 0; k < prior.length; k++) {
      int site = patch.targets[k];
      weigh(k, site, byOwnHit[(int) (patch.hitUp[site] + 3 * patch.hitDown[site])], totals);
    }
    if (sigma > 0) {
      patch.evidence(evidence);
      weighLocally();
    }
  }

  private Overall overall(HitTotals totals, double ownUp, double ownDown) {
    UpDown rate =
        UpDown.NULL_RATE.updated(
            Arrays.stream(totals.up()).sum() - ownUp,
            Arrays.stream(totals.down()).sum() - ownDown,
            1 / (Arrays.stream(totals.all()).sum() - 1 + UpDown.PRIOR_LOCATIONS));
    UpDown odds = rate.shares(0.01).odds();
    UpDown scale = new UpDown(1 / Math.max(odds.up(), 0.15), 1 / Math.max(odds.down(), 0.15));
    return new Overall(rate, new UpDown(1 / odds.up(), 1 / odds.down()), scale.times(sought));
  }

  private void weigh(int k, int site, Overall overall, HitTotals totals) {
    UpDown inAuxiliary =
        overall.rate.updated(
            patch.knots.sumOthers(site, patch.hitUp[site], totals.up()),
            patch.knots.sumOthers(site, patch.hitDown[site], totals.down()),
            1 / (patch.knots.sumOthers(site, 1, totals.all()) + UpDown.PRIOR_LOCATIONS));
    UpDown expected =
        inSpace
            .rate(k, overall.rate)
            .shares(0.01)
            .odds()
            .times(inAuxiliary.shares(0.01).odds())
            .times(overall.inverseOdds);
    UpDown shares = inBoth.rate(k, expected.rates()).shares(0.001);
    UpDown joint = shares.odds().times(overall.scale);
    UpDown auxiliary = inAuxiliary.shares(0.001).odds().times(overall.scale);
    prior[k] = shares.up() + shares.down();
    up[JOINT.ordinal()][k] = joint.up();
    down[JOINT.ordinal()][k] = joint.down();
    up[AUXILIARY.ordinal()][k] = auxiliary.up();
    down[AUXILIARY.ordinal()][k] = auxiliary.down();
  }

  /** The joint weight times logistic(1.5·(±e/σ − 6)). */
  private void weighLocally() {
    double shift = Math.exp(1.5 * 6);
    double slope = 1.5 / sigma;
    for (int k = 0; k < evidence.length; k++) {
      double lift = Math.exp(Math.max(-300, Math.min(300, slope * evidence[k])));
      up[LOCAL.ordinal()][k] = up[JOINT.ordinal()][k] * lift / (lift + shift);
      down[LOCAL.ordinal()][k] = down[JOINT.ordinal()][k] / (1 + lift * shift);
    }
  }

  /** Each target's weight in the direction of its t. */
  double[] inDirection(Weighting weighting) {
    double[] ups = up[weighting.ordinal()];
    double[] downs = down[weighting.ordinal()];
    return Vectors.of(prior.length, k -> patch.t[patch.targets[k]] > 0 ? ups[k] : downs[k]);
  }

  /** Counts the weighted p-values by level, under each weighting. */
  Tally[] tallies() {
    Tally[] tallies = new Tally[Weighting.COUNT];
    int[] flat = new int[Levels.COUNT + 1];
    int[] candidates = new int[prior.length];
    double[] isNull = new double[prior.length];
    int size = 0;
    for (int k = 0; k < prior.length; k++) {
      int site = patch.targets[k];
      flat[alternative.seeks(patch.t[site]) ? Levels.above(patch.p[site]) : Levels.COUNT]++;
      int rejectable = patch.p[site] <= Tally.NULL_P ? 1 : 0;
      candidates[size] = k;
      size += rejectable;
      isNull[k] = 1 - rejectable;
    }
    tallies[FLAT.ordinal()] = new Tally(flat, 0, 0);
    for (Weighting weighting : new Weighting[] {AUXILIARY, JOINT, LOCAL}) {
      tallies[weighting.ordinal()] =
          tally(up[weighting.ordinal()], down[weighting.ordinal()], candidates, size, isNull);
    }
    return tallies;
  }

  private Tally tally(double[] ups, double[] downs, int[] candidates, int size, double[] isNull) {
    int[] counts = new int[Levels.COUNT + 1];
    double[][] bySignBit = {ups, downs};
    for (int n = 0; n < size; n++) {
      int k = candidates[n];
      int site = patch.targets[k];
      double weight = bySignBit[(int) (Double.doubleToRawLongBits(patch.t[site]) >>> 63)][k];
      counts[Levels.above(patch.p[site] / weight)]++;
    }
    double nullWeight = 0;
    double largest = 0;
    for (int k = 0; k < ups.length; k++) {
      double both = ups[k] + downs[k];
      nullWeight += isNull[k] * both;
      if (both > largest) {
        largest = both;
      }
    }
    return new Tally(counts, nullWeight / 2, largest / 2);
  }
}
