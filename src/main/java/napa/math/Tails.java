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

  /** Φ⁻¹(p). */
  public static double normalQuantile(double p) {
    return Math.sqrt(2) * Erf.erfInv(2 * p - 1);
  }
}
