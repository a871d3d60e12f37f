package napa.procedure.calibrated;

import java.util.Arrays;

/** The thresholds 2^(j/8), from 2⁻⁶⁴ to 2²⁴, at which shuffled p-values are counted. */
final class Levels {
  private static final int PER_DOUBLING = 8;
  private static final int LOWEST_EXPONENT = -64;
  static final int COUNT = (24 - LOWEST_EXPONENT) * PER_DOUBLING + 1;

  private static final int FRACTION_BITS = 52;
  private static final int LOOKUP_BITS = 5;
  private static final double[] VALUES = new double[COUNT];

  /**
   * By the leading bits of a number's fraction: the steps from its power of two to its level, or
   * one fewer.
   */
  private static final int[] STEPS = new int[1 << LOOKUP_BITS];

  static {
    Arrays.setAll(
        VALUES, level -> StrictMath.pow(2, LOWEST_EXPONENT + (double) level / PER_DOUBLING));
    Arrays.setAll(
        STEPS,
        bits ->
            (int) Math.ceil(PER_DOUBLING * Math.log1p((double) bits / STEPS.length) / Math.log(2)));
  }

  private Levels() {}

  static double value(int level) {
    return VALUES[level];
  }

  /** The lowest level at or above x, or {@link #COUNT} if there is none. */
  static int above(double x) {
    if (!(x > VALUES[0] && x <= VALUES[COUNT - 1])) {
      return x <= VALUES[0] ? 0 : COUNT;
    }
    long bits = Double.doubleToRawLongBits(x);
    int exponent = (int) (bits >>> FRACTION_BITS) - Double.MAX_EXPONENT;
    int leading = (int) (bits >>> (FRACTION_BITS - LOOKUP_BITS)) & (STEPS.length - 1);
    int level = (exponent - LOWEST_EXPONENT) * PER_DOUBLING + STEPS[leading];
    // The sign bit of the difference adds the last step without a branch, which would be a coin
    // toss.
    return level + (int) (Double.doubleToRawLongBits(VALUES[level] - x) >>> 63);
  }
}
