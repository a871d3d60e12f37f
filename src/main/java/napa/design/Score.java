package napa.design;

import java.io.Serializable;
import napa.math.Tails;
import napa.math.Vectors;
import napa.stage.Column;
import napa.stage.Tile;

/**
 * Step 1 of {@code calibrated}: from a labelling's tests to z, by one formula for every labelling.
 */
public interface Score extends Serializable {
  double[] z(Tile tests, Pooling pooling);

  /** The two-sided p of the observed scores. */
  default double[] p(Tile tests, double[] z) {
    return Vectors.of(z.length, i -> Tails.normal(z[i]));
  }

  /**
   * U, for the observed labelling.
   *
   * @param unequal whether the variances differ in a way that no shuffle imitates
   */
  default double[] auxiliary(Tile tests, Pooling pooling, boolean unequal) {
    return tests.get(Column.AUXILIARY);
  }

  /** A score that draws on all locations for the make-up of the variance. */
  interface Pooled extends Score {
    VarianceSums sums(Tile tests);

    /** ρ: how much that make-up varies from place to place. */
    double heterogeneity(VarianceSums sums);

    /** Whether the shuffles stay a true picture of the noise when the variances differ. */
    default boolean isImitatedWhenUnequal() {
      return false;
    }
  }

  /** Wallace's normal score of Student's t. */
  static double normal(double t, double inverseDf) {
    double squared = Math.log(1 + t * t * inverseDf) / inverseDf;
    return Math.copySign(Math.sqrt(squared), t) * (8 + inverseDf) / (8 + 3 * inverseDf);
  }

  /**
   * Removes the skewness γ from a normal score, which it can only shrink. A pooled variance passes
   * the values' skew on to t, and an unpooled one reverses it.
   */
  static double unskewed(double score, double skewness, Pooling pooling) {
    double k = skewness * (3 * pooling.kept() - 1) * (1.0 / 6);
    double z = score + k * score * score * (1 + k * score * (1.0 / 3)) + skewness * (1.0 / 6);
    return Math.max(Math.min(0, score), Math.min(Math.max(0, score), z));
  }
}
