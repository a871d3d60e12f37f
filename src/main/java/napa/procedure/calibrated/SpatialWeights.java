package napa.procedure.calibrated;

import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import napa.geometry.KernelSums;
import napa.geometry.Smoother;
import napa.math.Vectors;
import napa.model.Block;
import napa.options.Alternative;
import napa.resample.ScoreMap;
import napa.shard.TestedLocations;
import org.jspecify.annotations.Nullable;

/** Steps 2 to 4: the kernels laid over all tested locations, and every weighting of a map. */
final class SpatialWeights implements Weights {
  private static final double LARGEST_Z = 8;

  private final HitRates rates;
  private final @Nullable Near near;
  private final ByDirection sought;

  private record Near(CloseEvidence close, RegionEvidence region, RegionEvidence wideRegion) {}

  SpatialWeights(
      TestedLocations tested, Kernels kernels, double[] auxiliary, Alternative alternative) {
    int m = tested.size();
    this.sought = ByDirection.sought(alternative);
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

  /** Most maps need no clipping and are returned uncopied, so the result is only for reading. */
  static double[] clipped(double[] z) {
    for (double score : z) {
      if (Math.abs(score) > LARGEST_Z) {
        return Vectors.of(z.length, i -> Math.max(-LARGEST_Z, Math.min(LARGEST_Z, z[i])));
      }
    }
    return z;
  }

  @Override
  public double[] meanSquares(ScoreMap map) {
    double[] z = clipped(map.z());
    return near == null
        ? new double[3]
        : new double[] {
          near.close.meanSquare(z), near.region.meanSquare(z), near.wideRegion.meanSquare(z)
        };
  }

  @Override
  public Map of(ScoreMap map, Sigmas sigmas) {
    HitRates.Sums hits = rates.new Sums(map);
    Map distant =
        sites -> {
          Block block =
              new Block(new double[2 * Weighting.COUNT][sites.length], new double[sites.length]);
          HitRates.Odds[] odds = hits.at(sites);
          for (int k = 0; k < sites.length; k++) {
            block.put(Weighting.FLAT, k, sought);
            block.put(Weighting.AUXILIARY, k, sought.times(odds[k].auxiliary()));
            block.put(Weighting.JOINT, k, sought.times(odds[k].joint()));
            block.prior()[k] = odds[k].prior();
          }
          return block;
        };
    if (near == null || sigmas.equals(Sigmas.NONE)) {
      return distant;
    }
    double[] z = clipped(map.z());
    Function<int[], double[]> close = near.close.of(z);
    KernelSums region = near.region.factors(z, sigmas.region());
    KernelSums wide = near.wideRegion.factors(z, sigmas.wideRegion());
    return sites -> {
      Block block = distant.at(sites);
      double[] e = close.apply(sites);
      for (int k = 0; k < sites.length; k++) {
        block.put(
            Weighting.LOCAL,
            k,
            block.get(Weighting.JOINT, k).times(CloseEvidence.factor(e[k], sigmas.local())));
      }
      putRegion(block, Weighting.REGION, region, sites);
      putRegion(block, Weighting.WIDE_REGION, wide, sites);
      return block;
    };
  }

  private static void putRegion(Block block, Weighting weighting, KernelSums factors, int[] sites) {
    double[] up = factors.at(sites, 0);
    double[] down = factors.at(sites, 1);
    for (int k = 0; k < sites.length; k++) {
      block.put(
          weighting, k, block.get(Weighting.AUXILIARY, k).times(new ByDirection(up[k], down[k])));
    }
  }
}
