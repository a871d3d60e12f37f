package napa.math;

/** A logarithm in vector instructions, which Java's own is not. */
public final class Logarithms {
  /** Up to here the series is good to 1e-11. */
  private static final double LARGEST_FOR_SERIES = 0.3;

  private Logarithms() {}

  /** Replaces each u ≥ 0 by ln(1 + u)/u, which is 2·atanh(s)/u with s = u/(2 + u). */
  public static void ofOnePlusOverSelf(double[] u) {
    double[] squared = new double[u.length];
    for (int i = 0; i < u.length; i++) {
      double s = u[i] / (2 + u[i]);
      squared[i] = s * s;
    }
    double[] series = new double[u.length];
    for (int i = 0; i < u.length; i++) {
      series[i] = 2.0 / 7 + squared[i] * (2.0 / 9 + squared[i] * (2.0 / 11));
    }
    for (int i = 0; i < u.length; i++) {
      series[i] = 2 + squared[i] * (2.0 / 3 + squared[i] * (2.0 / 5 + squared[i] * series[i]));
    }
    for (int i = 0; i < u.length; i++) {
      u[i] = u[i] <= LARGEST_FOR_SERIES ? series[i] / (2 + u[i]) : Math.log(1 + u[i]) / u[i];
    }
  }
}
