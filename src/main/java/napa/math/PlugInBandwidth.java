package napa.math;

import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/**
 * Wand and Jones's two-stage direct plug-in bandwidth, as R's {@code ks::hpi} computes it.
 *
 * <p>The binning always leaves out the maximum. R does so or not as rounding falls, which makes its
 * bandwidth depend on the units.
 */
public final class PlugInBandwidth {
  private static final int BINS = 401;

  private PlugInBandwidth() {}

  /** The bandwidth of at least three distinct values in ascending order. */
  public static double of(double[] sorted) {
    int n = sorted.length;
    Percentile quantiles = new Percentile().withEstimationType(Percentile.EstimationType.R_7);
    double quartileRange = quantiles.evaluate(sorted, 75) - quantiles.evaluate(sorted, 25);
    double scale = Math.min(Moments.of(sorted).standardDeviation(), quartileRange / 1.349);

    // From here on lengths are in bins, so that the ninth powers cannot overflow in any units.
    double bin = (sorted[n - 1] - sorted[0]) / (BINS - 1);
    double[] pairs = pairsByLag(sorted, bin);
    double g1 = scale / bin * Math.pow(Math.pow(2, 5.5) / (7.0 * n), 1.0 / 9);
    double g2 = Math.pow(-6 / (Math.sqrt(2 * Math.PI) * psi(pairs, 6, g1) * n), 1.0 / 7);
    return bin * Math.pow(2 * Math.sqrt(Math.PI) * psi(pairs, 4, g2) * n, -1.0 / 5);
  }

  /** The share of all pairs of linearly binned values that lie each number of bins apart. */
  private static double[] pairsByLag(double[] sorted, double bin) {
    int binned = sorted.length - 1;
    double[] shares = new double[BINS];
    for (int i = 0; i < binned; i++) {
      double position = (sorted[i] - sorted[0]) / bin;
      int below = Math.min((int) position, BINS - 2);
      shares[below] += (below + 1 - position) / binned;
      shares[below + 1] += (position - below) / binned;
    }
    double[] pairs = new double[BINS];
    for (int i = 0; i < BINS; i++) {
      for (int j = 0; j < BINS; j++) {
        pairs[Math.abs(i - j)] += shares[i] * shares[j];
      }
    }
    return pairs;
  }

  /** The mean over pairs of the fourth or sixth derivative of a Gaussian of the given width. */
  private static double psi(double[] pairs, int order, double width) {
    double sum = 0;
    for (int lag = 0; lag < BINS; lag++) {
      double s = lag * lag / (width * width);
      double hermite = order == 4 ? (s - 6) * s + 3 : ((s - 15) * s + 45) * s - 15;
      sum += pairs[lag] * hermite * Math.exp(-s / 2);
    }
    return sum / (Math.sqrt(2 * Math.PI) * Math.pow(width, order + 1));
  }
}
