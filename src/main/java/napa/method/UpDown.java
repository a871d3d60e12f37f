package napa.method;

import java.io.Serializable;
import java.util.Arrays;
import napa.math.Vectors;

/**
 * A quantity that {@code calibrated} keeps apart for increases and decreases, at many locations.
 *
 * <p>Each step changes it in place, in a loop short enough to be compiled to vector instructions.
 * That is five times as fast as taking one location through all the steps.
 */
record UpDown(double[] up, double[] down) implements Serializable {
  /** A hit is a p-value of at most this. A null location has half of it in each direction. */
  static final double HIT = 0.1;

  /** A prior rate weighs as much as this many locations. */
  static final double PRIOR_LOCATIONS = 10;

  UpDown(int size) {
    this(new double[size], new double[size]);
  }

  UpDown set(UpDown other) {
    System.arraycopy(other.up, 0, up, 0, up.length);
    System.arraycopy(other.down, 0, down, 0, up.length);
    return this;
  }

  UpDown fill(double ups, double downs) {
    Arrays.fill(up, ups);
    Arrays.fill(down, downs);
    return this;
  }

  /** From kernel sums of hits to rates, drawn towards a prior; the factor is 1/(Σv + 10). */
  UpDown toRates(UpDown prior, double[] inverseTotal) {
    toRates(up, prior.up, inverseTotal);
    toRates(down, prior.down, inverseTotal);
    return this;
  }

  /** From rates to π: what the null locations do not explain. */
  UpDown toShares(double floor, double[] scratch) {
    for (int i = 0; i < up.length; i++) {
      scratch[i] = (1 - up[i] - down[i]) * (HIT / 2 / (1 - HIT));
    }
    subtract(up, scratch, floor);
    subtract(down, scratch, floor);
    return this;
  }

  /** From π to its odds. */
  UpDown toOdds(double[] scratch) {
    for (int i = 0; i < up.length; i++) {
      scratch[i] = 1 / Math.max(1 - up[i] - down[i], 0.05);
    }
    multiply(up, scratch);
    multiply(down, scratch);
    return this;
  }

  /** From odds back to rates. */
  UpDown oddsToRates(double[] scratch) {
    for (int i = 0; i < up.length; i++) {
      scratch[i] = 1 / (1 + up[i] + down[i]);
    }
    addAndMultiply(up, HIT / 2, scratch);
    addAndMultiply(down, HIT / 2, scratch);
    return this;
  }

  /** The sum of two, as a new one. */
  UpDown plus(UpDown other) {
    return new UpDown(
        Vectors.of(up.length, i -> up[i] + other.up[i]),
        Vectors.of(up.length, i -> down[i] + other.down[i]));
  }

  UpDown times(UpDown other) {
    multiply(up, other.up);
    multiply(down, other.down);
    return this;
  }

  /** Replaces each value x by a numerator over max(x, floor). */
  UpDown invert(double upNumerator, double downNumerator, double floor) {
    invert(up, upNumerator, floor);
    invert(down, downNumerator, floor);
    return this;
  }

  private static void toRates(double[] sums, double[] prior, double[] inverseTotal) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] = (sums[i] + PRIOR_LOCATIONS * prior[i]) * inverseTotal[i];
    }
  }

  private static void subtract(double[] values, double[] amounts, double floor) {
    for (int i = 0; i < values.length; i++) {
      values[i] = Math.max(values[i] - amounts[i], floor);
    }
  }

  private static void multiply(double[] values, double[] factors) {
    for (int i = 0; i < values.length; i++) {
      values[i] *= factors[i];
    }
  }

  private static void addAndMultiply(double[] values, double amount, double[] factors) {
    for (int i = 0; i < values.length; i++) {
      values[i] = (values[i] + amount) * factors[i];
    }
  }

  private static void invert(double[] values, double numerator, double floor) {
    for (int i = 0; i < values.length; i++) {
      values[i] = numerator / Math.max(values[i], floor);
    }
  }
}
