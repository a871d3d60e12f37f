package napa.procedure.calibrated;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import napa.geometry.KernelSums;
import napa.geometry.Smoother;
import napa.math.Vectors;
import napa.options.Alternative;
import napa.resample.ScoreMap;
import napa.shard.TestedLocations;
import org.jspecify.annotations.Nullable;

/** Steps 2 to 4: the kernels laid over all tested locations, and every weighting of a map. */
final class Weights {
  private static final double LARGEST_Z = 8;

  private final HitRates rates;
  private final @Nullable Near near;
  private final ByDirection sought;

  private record Near(CloseEvidence close, RegionEvidence region, RegionEvidence wideRegion) {}

  /** The root mean squares of e and of the regions' s in the shuffles. 0 drops the weighting. */
  record Sigmas(double local, double region, double wideRegion) implements Serializable {
    static final Sigmas NONE = new Sigmas(0, 0, 0);

    /** From {@link #meanSquares} of some shuffles. Without any close neighbour, e is rounding. */
    static Sigmas of(List<double[]> meanSquares) {
      double[] roots =
          Vectors.of(
              3,
              k -> Math.sqrt(meanSquares.stream().mapToDouble(one -> one[k]).average().orElse(0)));
      return roots[0] > 1e-9 ? new Sigmas(roots[0], roots[1], roots[2]) : NONE;
    }
  }

  /** One labelling's weights, which are worked out only where they are asked for. */
  @FunctionalInterface
  interface Map {
    /**
     * Fills in a location's weights: by weighting, up and then down.
     *
     * @return its prior
     */
    double at(int location, double[] weights);
  }

  Weights(TestedLocations tested, Kernels kernels, double[] auxiliary, Alternative alternative) {
    int m = tested.size();
    this.sought = new ByDirection(alternative.seeks(1) ? 1 : 0, alternative.seeks(-1) ? 1 : 0);
    var laid = kernels.lay(tested);
    Function<Kernels.Kind, Smoother> kernel = kind -> Objects.requireNonNull(laid.get(kind));
    this.rates = new HitRates(kernel.apply(Kernels.Kind.WIDE), Knots.of(auxiliary));
    this.near =
        kernels.hasNear()
            ? new Near(
                new CloseEvidence(kernel.apply(Kernels.Kind.CLOSE), m),
                new RegionEvidence(kernel.apply(Kernels.Kind.REGION), m),
                new RegionEvidence(kernel.apply(Kernels.Kind.WIDE_REGION), m))
            : null;
  }

  static double[] clipped(double[] z) {
    double[] clipped = new double[z.length];
    for (int i = 0; i < z.length; i++) {
      clipped[i] = Math.max(-LARGEST_Z, Math.min(LARGEST_Z, z[i]));
    }
    return clipped;
  }

  double[] meanSquares(ScoreMap map) {
    double[] z = clipped(map.z());
    return near == null
        ? new double[3]
        : new double[] {
          near.close.meanSquare(z), near.region.meanSquare(z), near.wideRegion.meanSquare(z)
        };
  }

  Map of(ScoreMap map, Sigmas sigmas) {
    HitRates.Sums hits = rates.new Sums(map);
    Map distant =
        (i, weights) -> {
          HitRates.Odds odds = hits.at(i);
          put(sought, Weighting.FLAT, weights);
          put(sought.times(odds.auxiliary()), Weighting.AUXILIARY, weights);
          put(sought.times(odds.joint()), Weighting.JOINT, weights);
          return odds.prior();
        };
    if (near == null || sigmas.equals(Sigmas.NONE)) {
      return distant;
    }
    double[] z = clipped(map.z());
    IntToDoubleFunction e = near.close.of(z);
    KernelSums region = near.region.factors(z, sigmas.region);
    KernelSums wide = near.wideRegion.factors(z, sigmas.wideRegion);
    return (i, weights) -> {
      double prior = distant.at(i, weights);
      ByDirection local = CloseEvidence.factor(e.applyAsDouble(i), sigmas.local);
      ByDirection auxiliary = get(Weighting.AUXILIARY, weights);
      put(get(Weighting.JOINT, weights).times(local), Weighting.LOCAL, weights);
      put(
          auxiliary.times(new ByDirection(region.at(i, 0), region.at(i, 1))),
          Weighting.REGION,
          weights);
      put(
          auxiliary.times(new ByDirection(wide.at(i, 0), wide.at(i, 1))),
          Weighting.WIDE_REGION,
          weights);
      return prior;
    };
  }

  private static ByDirection get(Weighting weighting, double[] weights) {
    return new ByDirection(weights[2 * weighting.ordinal()], weights[2 * weighting.ordinal() + 1]);
  }

  private static void put(ByDirection weight, Weighting weighting, double[] weights) {
    weights[2 * weighting.ordinal()] = weight.up();
    weights[2 * weighting.ordinal() + 1] = weight.down();
  }
}
