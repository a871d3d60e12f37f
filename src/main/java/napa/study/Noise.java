package napa.study;

import java.io.Serializable;

/**
 * How subjects vary around their group's mean.
 *
 * @param first the standard deviation in the first group
 * @param smoothness the σ of the Gaussian that smooths the noise, or 0
 * @param heavyTails whether independent noise is Student's t with 3 degrees of freedom
 */
record Noise(Field first, Field second, double smoothness, boolean heavyTails, Anatomy anatomy)
    implements Serializable {
  static final Noise PAPER = of(1, 2);

  /** A mean that both groups share: a level, and a smooth field of some size and σ. */
  record Anatomy(double level, double size, double smoothness) implements Serializable {
    static final Anatomy NONE = new Anatomy(0, 0, 0);
  }

  static Noise of(double first, double second) {
    return new Noise(Field.constant(first), Field.constant(second), 0, false, Anatomy.NONE);
  }

  /** Whether it is independent and normal, around 0. */
  boolean isPlain() {
    return smoothness == 0 && !heavyTails && anatomy.equals(Anatomy.NONE);
  }

  Noise smoothed(double width) {
    return new Noise(first, second, width, heavyTails, anatomy);
  }

  Noise withHeavyTails() {
    return new Noise(first, second, smoothness, true, anatomy);
  }

  Noise over(Anatomy shared) {
    return new Noise(first, second, smoothness, heavyTails, shared);
  }
}
