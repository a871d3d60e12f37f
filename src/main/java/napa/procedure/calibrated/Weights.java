package napa.procedure.calibrated;

import java.io.Serializable;
import java.util.List;
import napa.math.Vectors;
import napa.resample.ScoreMap;

/** Steps 2 to 4: every weighting of a map, for one kind of domain. */
interface Weights {
  /** So many locations are weighted together, which keeps what they need in the cache. */
  int BLOCK = 512;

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
    Block at(int[] locations);
  }

  /**
   * The weights of some locations.
   *
   * @param weights by weighting, up and then down; then by location
   */
  record Block(double[][] weights, double[] prior) {
    void put(Weighting weighting, int k, ByDirection weight) {
      weights[2 * weighting.slot()][k] = weight.up();
      weights[2 * weighting.slot() + 1][k] = weight.down();
    }

    ByDirection get(Weighting weighting, int k) {
      return new ByDirection(
          weights[2 * weighting.slot()][k], weights[2 * weighting.slot() + 1][k]);
    }
  }

  Map of(ScoreMap map, Sigmas sigmas);

  /** Those that {@link Sigmas} are made from. */
  default double[] meanSquares(ScoreMap map) {
    return new double[3];
  }
}
