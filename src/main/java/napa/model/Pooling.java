package napa.model;

import java.io.Serializable;
import napa.math.Moments;

/**
 * How far one labelling's variances are taken to be made up alike at all locations.
 *
 * @param shrinkage c: 0 takes one make-up for the whole map, and 1 leaves each location its own
 * @param skew that of the observed labelling of a test that flips signs, and otherwise none
 */
public record Pooling(VarianceSums sums, double shrinkage, UnitSkew skew) implements Serializable {
  /** Below this, a Ω is the rounding of floats. */
  private static final double ROUNDING = 1e-9;

  public Pooling(VarianceSums sums, double shrinkage) {
    this(sums, shrinkage, UnitSkew.NONE);
  }

  /** Keeps only as much as the usual Ω of all labellings does not explain. */
  public static Pooling of(VarianceSums sums, double heterogeneity, double usual) {
    boolean beyond = heterogeneity > Math.max(usual, ROUNDING);
    return new Pooling(sums, beyond ? 1 - Math.pow(usual / heterogeneity, 3) : 0);
  }

  /** A ratio's deviation over the locations, as a share of its mean. */
  static double variation(Moments ratio) {
    return ratio.squares() == 0 ? 0 : Math.sqrt(ratio.squares() / ratio.count()) / ratio.mean();
  }

  /** That of one of the {@link Variance#ratios}. */
  double mean(int ratio) {
    return sums.ratios().get(ratio).mean();
  }

  double shrink(double value, double mean) {
    return mean + shrinkage * (value - mean);
  }
}
