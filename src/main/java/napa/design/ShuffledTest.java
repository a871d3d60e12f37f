package napa.design;

import napa.math.StudentTable;

/**
 * A shuffled t and its p in one int, since there are 199 of them for every location.
 *
 * <p>The top 22 bits are those of p as a float, good to 1e-4. The low 10 hold t, clipped to ±8, in
 * steps of 1/64: it serves only as a direction and as the evidence of a neighbour.
 */
public final class ShuffledTest {
  private static final int T_BITS = 10;
  private static final int T_MASK = (1 << T_BITS) - 1;
  private static final int LARGEST_T = (1 << (T_BITS - 1)) - 1;
  private static final double T_STEP = 8.0 / LARGEST_T;

  /** t = 0 and p = 1, for a location that a shuffle makes untestable. */
  static final int NOTHING = Float.floatToRawIntBits(1);

  private ShuffledTest() {}

  static int of(double t, double inverseDf) {
    float p = (float) StudentTable.p(t, inverseDf);
    int steps = Math.max(-LARGEST_T, Math.min(LARGEST_T, (int) Math.rint(t * (1 / T_STEP))));
    return ((Float.floatToRawIntBits(p) + (1 << (T_BITS - 1))) & ~T_MASK) | (steps & T_MASK);
  }

  /** Welch's test, from the groups' squared standard errors and inverse degrees of freedom. */
  static int welch(double difference, double a, double b, double inverseDfA, double inverseDfB) {
    double inverse = 1 / (a + b);
    double share = a * inverse;
    double inverseDf = share * share * inverseDfA + (1 - share) * (1 - share) * inverseDfB;
    return of(difference * Math.sqrt(inverse), inverseDf);
  }

  public static double t(int test) {
    return (test << (Integer.SIZE - T_BITS) >> (Integer.SIZE - T_BITS)) * T_STEP;
  }

  public static double p(int test) {
    return Float.intBitsToFloat(test & ~T_MASK);
  }
}
