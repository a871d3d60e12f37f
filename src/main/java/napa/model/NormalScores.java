package napa.model;

import napa.math.Logarithms;

/**
 * Turns tests into scores that are standard normal if nothing differs. A test that is not finite,
 * where nothing varies, gives 0. Only short loops become vector instructions.
 */
final class NormalScores {
  private NormalScores() {}

  /** Wallace's: z0 = sign(t)·√(df·ln(1 + t²/df))·(8df + 1)/(8df + 3). */
  static double[] ofT(double[] t, double[] inverseDf) {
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

  /** Paulson's, for an F of so many columns. */
  static double ofF(double f, int columns, double inverseDf) {
    double above = 2.0 / (9 * columns);
    double below = 2 * inverseDf / 9;
    double root = Math.cbrt(f);
    return Double.isFinite(root)
        ? ((1 - below) * root - (1 - above)) / Math.sqrt(above + below * root * root)
        : 0;
  }

  /**
   * Removes the skewness γ from normal scores, which it can only shrink. A pooled variance (c = 0)
   * passes the values' skew on to t, and an unpooled one reverses it. With b = z0·γ·(3c − 1)/6:
   *
   * <pre>z = z0·(b &lt; 0 ? 2/(1 + √(1 − 4b)) : 1 + b) + γ/6, held between 0 and z0</pre>
   */
  static double[] unskewed(double[] z0, double[] gamma, double c) {
    double slope = (3 * c - 1) / 6;
    double[] b = new double[z0.length];
    double[] z = new double[z0.length];
    for (int i = 0; i < z.length; i++) {
      b[i] = slope * gamma[i] * z0[i];
    }
    for (int i = 0; i < z.length; i++) {
      z[i] = 2 / (1 + Math.sqrt(1 - 4 * Math.min(0, b[i])));
    }
    for (int i = 0; i < z.length; i++) {
      z[i] = z0[i] * (z[i] + Math.max(0, b[i])) + gamma[i] * (1.0 / 6);
    }
    for (int i = 0; i < z.length; i++) {
      z[i] = Math.max(Math.min(0, z0[i]), Math.min(Math.max(0, z0[i]), z[i]));
    }
    return z;
  }
}
