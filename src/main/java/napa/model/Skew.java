package napa.model;

import napa.shard.Column;
import napa.shard.Tile;

/**
 * The skew of a test of the mean. Flipped signs are symmetric whatever the noise, so they cannot
 * imitate it. It is taken out of the observed score instead, which that can only shrink.
 */
public final class Skew {
  static final String DESCRIPTION =
      "Each t was turned into a normal score, corrected for the mean skewness over locations if that was notable.";

  private static final double NOTABLE = 0.02;

  private Skew() {}

  /** γ from the residuals' sums of cubes and squares. */
  static double of(double cubes, double squares) {
    return squares > 0 ? cubes / Math.pow(squares, 1.5) : 0;
  }

  public static boolean isNotable(Pooling pooling) {
    return Math.abs(pooling.sums().meanTie()) > NOTABLE;
  }

  static Tile flipped(Tile tests) {
    return tests.with(Column.SKEWNESS, new double[tests.size()]);
  }

  /** With the mean γ of all locations, since a location's own is least where its t is extreme. */
  static double[] removed(double[] z, Tile tests, Pooling pooling) {
    return isNotable(pooling)
        ? Score.unskewed(
            z,
            tests
                .with(Column.SKEWNESS, i -> pooling.sums().meanTie())
                .with(Column.SKEW_FACTOR, i -> 1),
            Pooling.NONE)
        : z;
  }
}
