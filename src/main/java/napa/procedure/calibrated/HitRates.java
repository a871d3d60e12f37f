package napa.procedure.calibrated;

import napa.geometry.KernelSums;
import napa.geometry.Smoother;
import napa.math.Vectors;
import napa.resample.ScoreMap;

/**
 * Step 3: how often the other locations are hits, among all, among those with a similar U, among
 * those nearby, and among those that are both.
 */
final class HitRates {
  /** A hit is a p-value of at most this. A null location has half of it in each direction. */
  private static final double HIT = 0.1;

  /** A prior rate weighs as much as this many locations. */
  private static final double PRIOR_LOCATIONS = 10;

  /** Each direction has a channel for every knot, and one for all of them. */
  private static final int UP = 0;

  private static final int DOWN = Knots.COUNT + 1;
  private static final int ANY_KNOT = Knots.COUNT;
  static final int CHANNELS = 2 * DOWN;

  static final ByDirection NULL_RATE = new ByDirection(HIT / 2, HIT / 2);

  private final Smoother space;
  private final Knots knots;

  /** 1/(Σv + 10) for v = 1, and by location for v = k, g and g·k. */
  private final double perAll;

  private final double[] perSimilar;
  private final double[] perNearby;
  private final double[] perBoth;

  /** g of each location with itself. */
  private final double[] ownInSpace;

  /**
   * One location's weights.
   *
   * @param prior π_up + π_down from the joint rate
   */
  record Odds(ByDirection auxiliary, ByDirection joint, double prior) {}

  HitRates(Smoother space, Knots knots) {
    this.space = space;
    this.knots = knots;
    int m = knots.size();
    double[] byKnot = new double[DOWN];
    KernelSums nearby = new KernelSums(space, DOWN);
    for (int i = 0; i < m; i++) {
      add(i, 1, byKnot, nearby, UP);
    }
    nearby.blur();
    perAll = per(m - 1);
    ownInSpace = Vectors.of(m, space::ownWeight);
    perSimilar = Vectors.of(m, i -> per(knots.read(i, byKnot, UP) - knots.ownWeight(i)));
    perNearby = Vectors.of(m, i -> per(nearby.ofOthers(i, ANY_KNOT, 1)));
    perBoth =
        Vectors.of(m, i -> per(knots.read(i, nearby, UP) - ownInSpace[i] * knots.ownWeight(i)));
  }

  /** The hits of one labelling, summed under the kernels. */
  final class Sums {
    private final ScoreMap map;
    private final double[] byKnot = new double[CHANNELS];
    private final KernelSums nearby = new KernelSums(space, CHANNELS);

    Sums(ScoreMap map) {
      this.map = map;
      double[] p = map.p();
      int[] hits = new int[Weights.BLOCK];
      for (int i = 0; i < p.length; ) {
        int count = 0;
        for (; i < p.length && count < hits.length; i++) {
          hits[count] = i;
          count += Vectors.oneIfAtMost(p[i], HIT);
        }
        for (int k = 0; k < count; k++) {
          double z = map.z()[hits[k]];
          if (Math.abs(z) > 0) {
            add(hits[k], 1, byKnot, nearby, DOWN * Vectors.oneIfAtMost(z, 0));
          } else {
            add(hits[k], 0.5, byKnot, nearby, UP);
            add(hits[k], 0.5, byKnot, nearby, DOWN);
          }
        }
      }
      nearby.blur();
    }

    /** The weights of some locations, each of which is left out of all its own rates. */
    Odds[] at(int[] sites) {
      double[] z = Vectors.select(map.z(), sites);
      double[] p = Vectors.select(map.p(), sites);
      double[] bothUp = knots.read(sites, nearby, UP);
      double[] bothDown = knots.read(sites, nearby, DOWN);
      double[] nearUp = nearby.at(sites, UP + ANY_KNOT);
      double[] nearDown = nearby.at(sites, DOWN + ANY_KNOT);
      double[] inSpace = Vectors.select(ownInSpace, sites);
      double[] perU = Vectors.select(perSimilar, sites);
      double[] perS = Vectors.select(perNearby, sites);
      double[] perJ = Vectors.select(perBoth, sites);
      ByDirection all = new ByDirection(byKnot[UP + ANY_KNOT], byKnot[DOWN + ANY_KNOT]);
      Odds[] odds = new Odds[sites.length];
      for (int k = 0; k < sites.length; k++) {
        ByDirection own = hit(z[k], p[k]);
        double inU = knots.ownWeight(sites[k]);
        ByDirection similar =
            new ByDirection(knots.read(sites[k], byKnot, UP), knots.read(sites[k], byKnot, DOWN));
        ByDirection near = new ByDirection(nearUp[k], nearDown[k]);
        ByDirection both = new ByDirection(bothUp[k], bothDown[k]);

        ByDirection r0 = rate(all.minus(own), NULL_RATE, perAll);
        ByDirection rU = rate(similar.minus(own.times(inU)), r0, perU[k]);
        ByDirection rS = rate(near.minus(own.times(inSpace[k])), r0, perS[k]);
        ByDirection overall = odds(r0, 0.01);
        ByDirection o = odds(rS, 0.01).times(odds(rU, 0.01)).over(overall);
        ByDirection expected = o.plus(NULL_RATE).times(1 / (1 + o.sum()));
        ByDirection rJ = rate(both.minus(own.times(inU * inSpace[k])), expected, perJ[k]);

        ByDirection scale = overall.atLeast(0.15);
        odds[k] =
            new Odds(
                odds(rU, 0.001).over(scale), odds(rJ, 0.001).over(scale), shares(rJ, 0.001).sum());
      }
      return odds;
    }
  }

  /** A test without a sign counts half each way. */
  static ByDirection hit(double z, double p) {
    double hit = Vectors.oneIfAtMost(p, HIT);
    double up = Math.abs(z) > 0 ? hit * Vectors.oneIfAtMost(0, z) : hit / 2;
    return new ByDirection(up, hit - up);
  }

  private void add(int i, double value, double[] byKnot, KernelSums nearby, int direction) {
    knots.spread(i, value, byKnot, direction);
    knots.spread(i, value, nearby, direction);
    byKnot[direction + ANY_KNOT] += value;
    nearby.add(i, direction + ANY_KNOT, value);
  }

  static double per(double locations) {
    return 1 / (locations + PRIOR_LOCATIONS);
  }

  static ByDirection rate(ByDirection hits, ByDirection prior, double per) {
    return hits.plus(prior.times(PRIOR_LOCATIONS)).times(per);
  }

  /** π: what the null locations do not explain of a rate. */
  static ByDirection shares(ByDirection rate, double floor) {
    return rate.minus(NULL_RATE.times((1 - rate.sum()) * (1 / (1 - HIT)))).atLeast(floor);
  }

  static ByDirection odds(ByDirection rate, double floor) {
    ByDirection shares = shares(rate, floor);
    double nulls = 1 - shares.sum();
    return shares.times(1 / (nulls > 0.05 ? nulls : 0.05));
  }
}
