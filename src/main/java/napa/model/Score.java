package napa.model;

import java.io.Serializable;
import napa.math.Logarithms;
import napa.math.Tails;
import napa.math.Vectors;
import napa.shard.Column;
import napa.shard.Tile;

/**
 * Step 1 of {@code calibrated}: from a labelling's tests to z, by one formula for every labelling.
 */
public interface Score extends Serializable {
  double[] z(Tile tests, Pooling pooling);

  /** A sentence on what it does to the test, if that is more than a change of scale. */
  default String description() {
    return "";
  }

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

    /** The figures that stand out among the labellings when the variances differ on average. */
    default double[] inequalities(VarianceSums sums) {
      return new double[] {sums.meanDeparture()};
    }

    /** Whether the shuffles stay a true picture of the noise when the variances differ. */
    default boolean isImitatedWhenUnequal() {
      return false;
    }
  }

  /** Wallace's normal score of Student's t. A t that is NaN, where nothing varies, gives 0. */
  static double[] normal(double[] t, double[] inverseDf) {
    double[] z = new double[t.length];
    for (int i = 0; i < z.length; i++) {
      z[i] = t[i] * t[i] * inverseDf[i];
    }
    // df·ln(1 + t²/df) is t² times this, which keeps the sign for a plain product.
    Logarithms.ofOnePlusOverSelf(z);
    for (int i = 0; i < z.length; i++) {
      z[i] = t[i] * Math.sqrt(z[i]);
    }
    for (int i = 0; i < z.length; i++) {
      z[i] *= (8 + inverseDf[i]) / (8 + 3 * inverseDf[i]);
    }
    for (int i = 0; i < z.length; i++) {
      if (Double.isNaN(z[i])) {
        z[i] = 0;
      }
    }
    return z;
  }

  /**
   * Removes the skewness γ from normal scores, which it can only shrink. A pooled variance passes
   * the values' skew on to t, and an unpooled one reverses it.
   */
  static double[] unskewed(double[] z0, Tile tests, Pooling pooling) {
    double[] kappa = tests.get(Column.SKEWNESS);
    double[] factor = tests.get(Column.SKEW_FACTOR);
    double slope = (3 * pooling.kept() - 1) / 6;
    double[] z = new double[z0.length];
    for (int i = 0; i < z.length; i++) {
      z[i] = slope * kappa[i] * factor[i] * z0[i];
    }
    for (int i = 0; i < z.length; i++) {
      z[i] = z0[i] * (z[i] < 0 ? 2 / (1 + Math.sqrt(1 - 4 * z[i])) : 1 + z[i]);
    }
    for (int i = 0; i < z.length; i++) {
      z[i] += kappa[i] * factor[i] * (1.0 / 6);
    }
    for (int i = 0; i < z.length; i++) {
      z[i] = Math.max(Math.min(0, z0[i]), Math.min(Math.max(0, z0[i]), z[i]));
    }
    return z;
  }
}
