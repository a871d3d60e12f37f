package napa.study;

import java.io.Serializable;
import napa.math.Vectors;

/**
 * How subjects vary around their group's mean.
 *
 * @param first the standard deviation in the first group
 * @param smoothness the σ of the Gaussian that smooths the noise, or 0
 */
record Noise(Field first, Field second, double smoothness, Kind kind, Anatomy anatomy)
    implements Serializable {
  static final Noise PAPER = of(1, 2);

  /** What becomes of normal noise n. */
  enum Kind {
    NORMAL(0),
    /** Student's t with 3 degrees of freedom, for independent noise. */
    HEAVY_TAILS(0),
    MILDLY_SKEWED(0.3),
    SKEWED(0.6),
    /** A value is 1 where it would exceed 1, and otherwise 0. */
    BINARY(0);

    private final double skew;

    Kind(double skew) {
      this.skew = skew;
    }

    /** exp(skew·n), with a mean of 0 and a variance of 1. */
    double[] shaped(double[] normal) {
      double scale = 1 / Math.sqrt(Math.expm1(skew * skew));
      return skew == 0
          ? normal
          : Vectors.of(
              normal.length, i -> (Math.exp(skew * normal[i] - skew * skew / 2) - 1) * scale);
    }
  }

  /** A mean that both groups share: a level, and a smooth field of some size and σ. */
  record Anatomy(double level, double size, double smoothness) implements Serializable {
    static final Anatomy NONE = new Anatomy(0, 0, 0);
  }

  static Noise of(double first, double second) {
    return new Noise(Field.constant(first), Field.constant(second), 0, Kind.NORMAL, Anatomy.NONE);
  }

  /** Whether it is independent and normal, around 0. */
  boolean isPlain() {
    return smoothness == 0 && kind == Kind.NORMAL && anatomy.equals(Anatomy.NONE);
  }

  Noise smoothed(double width) {
    return new Noise(first, second, width, kind, anatomy);
  }

  Noise with(Kind other) {
    return new Noise(first, second, smoothness, other, anatomy);
  }

  Noise withFirst(Field deviation) {
    return new Noise(deviation, second, smoothness, kind, anatomy);
  }

  Noise over(Anatomy shared) {
    return new Noise(first, second, smoothness, kind, shared);
  }
}
