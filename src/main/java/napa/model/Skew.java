package napa.model;

import napa.shard.Column;
import napa.shard.Tile;

/**
 * The skew of a test of the mean. Flipped signs are symmetric whatever the noise, so they cannot
 * imitate it. It is taken out of the observed score instead, which that can only shrink.
 */
final class Skew {
  static final String DESCRIPTION =
      "Each t was turned into a normal score, corrected for the mean skewness over locations if that was notable.";

  private static final double NOTABLE = 0.1;

  private Skew() {}

  /**
   * κ from the centred sums of cubes and squares, without the bias that normal values would give.
   */
  static double of(double cubes, double squares, double n) {
    return squares > 0 ? cubes * n * Math.sqrt(n - 1) / (n - 2) / Math.pow(squares, 1.5) : 0;
  }

  static Tile flipped(Tile tests) {
    return tests.with(Column.SKEWNESS, new double[tests.size()]);
  }

  /** With the mean κ of all locations, since a location's own is least where its t is extreme. */
  static double[] removed(double[] z, Tile tests, Pooling pooling) {
    double kappa = pooling.sums().meanTie();
    // Symmetric noise keeps its exact test: the skew must be beyond chance, and large enough to
    // matter.
    double[] factor = tests.get(Column.SKEW_FACTOR);
    double chance = 3 * Math.sqrt(6 / Math.max(1, pooling.sums().count()));
    return kappa == 0
        ? z
        : Score.unskewed(
            z,
            tests.with(
                Column.SKEWNESS,
                i -> Math.abs(kappa) > NOTABLE + chance * Math.abs(factor[i]) ? kappa : 0),
            Pooling.NONE);
  }
}
