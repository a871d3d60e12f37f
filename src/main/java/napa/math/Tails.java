package napa.math;

import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Erf;

/** Two-sided p-values. None is ever 0: what would underflow is the least normal double. */
public final class Tails {
  private Tails() {}

  /** 2Φ(−|z|). */
  public static double normal(double z) {
    return Math.max(Double.MIN_NORMAL, Erf.erfc(Math.abs(z) / Math.sqrt(2)));
  }

  /** The same for Student's distribution. */
  public static double student(double t, double df) {
    double p = Beta.regularizedBeta(df / (df + t * t), df / 2, 0.5);
    return Math.max(Double.MIN_NORMAL, p);
  }

  /** The upper tail of Fisher's F. */
  public static double fisher(double f, double df1, double df2) {
    return Math.max(
        Double.MIN_NORMAL, Beta.regularizedBeta(df2 / (df2 + df1 * f), df2 / 2, df1 / 2));
  }

  /** Φ⁻¹(p). */
  public static double normalQuantile(double p) {
    return Math.sqrt(2) * Erf.erfInv(2 * p - 1);
  }

  /** The |z| of a two-sided p, however small. */
  public static double normalScore(double p) {
    if (p > 1e-4) {
      return -normalQuantile(p / 2);
    }
    double z = Math.sqrt(-2 * Math.log(p) - Math.log(-Math.PI * Math.log(p)));
    for (int step = 0; step < 4; step++) {
      // Newton's method on log p, whose slope is −√(2/π)·exp(−z²/2)/p.
      double log = Math.log(Erf.erfc(z / Math.sqrt(2)));
      z += (log - Math.log(p)) * Math.sqrt(Math.PI / 2) * Math.exp(log + z * z / 2);
    }
    return z;
  }
}
