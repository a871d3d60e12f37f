package napa.model;

import java.io.Serializable;

/**
 * How far one labelling's variances are taken to be made up alike at all locations.
 *
 * @param kept c: 0 takes one make-up for the whole map, and 1 leaves each location its own
 */
public record Pooling(VarianceSums sums, double kept) implements Serializable {
  public static final Pooling NONE = new Pooling(VarianceSums.NONE, 1);

  /** Keeps only as much as the usual ρ of all labellings does not explain. */
  public static Pooling of(VarianceSums sums, double heterogeneity, double usual) {
    return new Pooling(sums, heterogeneity > usual ? 1 - Math.pow(usual / heterogeneity, 3) : 0);
  }

  double shrink(double value, double mean) {
    return mean + kept * (value - mean);
  }
}
