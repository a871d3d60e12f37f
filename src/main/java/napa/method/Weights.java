package napa.method;

import static napa.method.Weighting.AUXILIARY;
import static napa.method.Weighting.FLAT;
import static napa.method.Weighting.JOINT;
import static napa.method.Weighting.LOCAL;

import java.util.Arrays;
import java.util.List;
import napa.math.Vectors;
import napa.space.Distant;
import napa.space.Knots;
import napa.space.Smoother;
import napa.space.Span;
import org.jspecify.annotations.Nullable;

/** The weights of {@code calibrated} at a patch's targets, for the patch's current labelling. */
final class Weights {
  private static final double SLOPE = 1.5;
  private static final double MIDPOINT = 6;

  /** By weighting. The flat ones are 1. A direction that is not sought has 0. */
  private final UpDown[] weights = new UpDown[Weighting.COUNT];

  /** π from the joint rate. */
  private final UpDown shares;

  private final Patch patch;
  private final Span targets;
  private final Alternative alternative;
  private final double sigma;
  private final Rate inSpace;
  private final Rate inBoth;
  private final double[] inverseAuxiliaryTotal;
  private final double inverseTotal;
  private final UpDown overall;
  private final UpDown expected;
  private final UpDown factor;
  private final double[] scratch;

  /** The rate of hits among the other sites, under a kernel. */
  private record Rate(Smoother kernel, List<Outskirt> outskirts, double[] inverseTotal) {
    static Rate under(Patch patch, List<Outskirt> outskirts, @Nullable Knots knots) {
      List<double[][]> distinct = outskirts.stream().map(Outskirt::distinct).toList();
      Smoother kernel = patch.wide().over(patch.tile.sites(), patch.targets, knots, distinct);
      double[] total = new double[patch.targets.size()];
      kernel.sumOthers(
          Vectors.filled(patch.t.length, 1),
          sink -> outskirts.forEach(tile -> tile.addSites(sink)),
          total);
      return new Rate(
          kernel,
          outskirts,
          Vectors.of(total.length, k -> 1 / (total[k] + UpDown.PRIOR_LOCATIONS)));
    }

    UpDown of(int labelling, UpDown hits, UpDown priorRate, UpDown into) {
      kernel.sumOthers(hits.up(), distantHits(labelling, true), into.up());
      kernel.sumOthers(hits.down(), distantHits(labelling, false), into.down());
      return into.toRates(priorRate, inverseTotal);
    }

    private Distant distantHits(int labelling, boolean up) {
      return sink -> outskirts.forEach(tile -> tile.addHits(labelling, up, sink));
    }
  }

  /**
   * Lays the kernels over the patch.
   *
   * @param sigma the scale of e; 0 leaves the local weights at 0
   * @param locations the number of all tested locations by knot of U
   */
  Weights(
      Patch patch,
      List<Outskirt> outskirts,
      Alternative alternative,
      double sigma,
      double[] locations) {
    this.patch = patch;
    this.targets = patch.targets;
    this.alternative = alternative;
    this.sigma = sigma;
    int size = targets.size();
    inSpace = Rate.under(patch, outskirts, null);
    inBoth = Rate.under(patch, outskirts, patch.knots);
    inverseAuxiliaryTotal =
        Vectors.of(
            size,
            k ->
                1
                    / (patch.knots.sumOthers(targets.from() + k, 1, locations)
                        + UpDown.PRIOR_LOCATIONS));
    inverseTotal = 1 / (Arrays.stream(locations).sum() - 1 + UpDown.PRIOR_LOCATIONS);
    Arrays.setAll(weights, weighting -> new UpDown(size));
    of(FLAT).fill(alternative.up, alternative.down);
    shares = new UpDown(size);
    overall = new UpDown(size);
    expected = new UpDown(size);
    factor = new UpDown(size);
    scratch = new double[size];
  }

  UpDown of(Weighting weighting) {
    return weights[weighting.ordinal()];
  }

  /** Weighs the current labelling, given its hits by knot of U over all patches. */
  void update(int labelling, UpDown totals) {
    UpDown auxiliary = of(AUXILIARY);
    sumOverAll(patch.hits.up(), totals.up(), overall.up(), auxiliary.up());
    sumOverAll(patch.hits.down(), totals.down(), overall.down(), auxiliary.down());
    auxiliary.toRates(overall, inverseAuxiliaryTotal);
    inSpace.of(labelling, patch.hits, overall, expected).toShares(0.01, scratch).toOdds(scratch);
    UpDown overallOdds = overall.toShares(0.01, scratch).toOdds(scratch);
    expected.times(factor.set(auxiliary).toShares(0.01, scratch).toOdds(scratch));
    expected.times(factor.set(overallOdds).invert(1, 1, 0)).oddsToRates(scratch);
    inBoth.of(labelling, patch.hits, expected, shares).toShares(0.001, scratch);

    UpDown scale = overallOdds.invert(alternative.up, alternative.down, 0.15);
    of(JOINT).set(shares).toOdds(scratch).times(scale);
    auxiliary.toShares(0.001, scratch).toOdds(scratch).times(scale);
    if (sigma > 0) {
      patch.evidence(scratch);
      logistics(scratch, of(LOCAL));
      of(LOCAL).times(of(JOINT));
    }
  }

  /** π_up + π_down. */
  double[] prior() {
    return Vectors.of(targets.size(), k -> shares.up()[k] + shares.down()[k]);
  }

  /** Each target's weight in the direction of its t. */
  double[] inDirection(Weighting weighting) {
    UpDown both = of(weighting);
    return Vectors.of(
        targets.size(), k -> patch.t[targets.from() + k] > 0 ? both.up()[k] : both.down()[k]);
  }

  /**
   * In one direction: the rate r0 among all other locations, and their hits under the kernel in U.
   */
  private void sumOverAll(double[] hits, double[] totals, double[] rate, double[] nearInAuxiliary) {
    double total = Arrays.stream(totals).sum() + UpDown.PRIOR_LOCATIONS * UpDown.HIT / 2;
    int from = targets.from();
    for (int k = 0; k < rate.length; k++) {
      rate[k] = (total - hits[from + k]) * inverseTotal;
      nearInAuxiliary[k] = patch.knots.sumOthers(from + k, hits[from + k], totals);
    }
  }

  /** logistic(1.5·(±e/σ − 6)). */
  private void logistics(double[] evidence, UpDown into) {
    double[] up = into.up();
    double[] down = into.down();
    double slope = SLOPE / sigma;
    double shift = Math.exp(SLOPE * MIDPOINT);
    for (int k = 0; k < up.length; k++) {
      evidence[k] = Math.exp(slope * evidence[k]);
    }
    for (int k = 0; k < up.length; k++) {
      up[k] = 1 / (1 + shift / evidence[k]);
    }
    for (int k = 0; k < up.length; k++) {
      down[k] = 1 / (1 + shift * evidence[k]);
    }
  }
}
