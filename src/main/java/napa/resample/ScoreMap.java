package napa.resample;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import napa.math.Tails;
import napa.math.Vectors;

/**
 * One labelling's z and two-sided p at every tested location, in the order of the locations.
 *
 * <p>Between tasks a z travels in 16 bits, since there are hundreds for every location. That leaves
 * its p good to 0.1% down to 1e-4, and clips it at ±16.
 */
public record ScoreMap(double[] z, double[] p) {
  static final int BYTES = Short.BYTES;
  private static final VarHandle CODES =
      MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.LITTLE_ENDIAN);
  private static final double STEPS = 2048;
  private static final double[] P_BY_CODE =
      Vectors.of(Short.MAX_VALUE + 1, code -> Tails.normal(code / STEPS));

  ScoreMap(int size) {
    this(new double[size], new double[size]);
  }

  /** A z as it would arrive. */
  public static double rounded(double z) {
    return Math.max(-Short.MAX_VALUE, Math.min(Short.MAX_VALUE, Math.rint(z * STEPS))) / STEPS;
  }

  public static double pOfRounded(double z) {
    return P_BY_CODE[(int) Math.abs(z * STEPS)];
  }

  /** Into bytes, which Java serializes much faster than shorts. */
  static void encode(double[] z, byte[] codes, int from) {
    for (int i = 0; i < z.length; i++) {
      int code = (int) Math.rint(z[i] * STEPS);
      CODES.set(
          codes,
          (from + i) * BYTES,
          (short) Math.max(-Short.MAX_VALUE, Math.min(Short.MAX_VALUE, code)));
    }
  }

  /** Sets the scores at some places from consecutive codes. */
  void decode(byte[] codes, int from, int[] places) {
    for (int i = 0; i < places.length; i++) {
      int code = (short) CODES.get(codes, (from + i) * BYTES);
      z[places[i]] = code * (1 / STEPS);
      p[places[i]] = P_BY_CODE[Math.abs(code)];
    }
  }

  public int size() {
    return z.length;
  }
}
