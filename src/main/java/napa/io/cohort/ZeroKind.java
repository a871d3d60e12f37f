package napa.io.cohort;

import java.util.Arrays;
import napa.math.Moments;
import org.apache.commons.math3.stat.StatUtils;

/** What a zero can mean at one location, judged by the other scans' values there. */
public enum ZeroKind {
  /** It is an ordinary value, as in binary maps, counts and probabilities. */
  VALUE,
  /** The others are continuous and of both signs. Rounding explains a few zeros, but no block. */
  AMID,
  /** Most of the others lie well away from it, but some come close. */
  IN_TAIL,
  /** All the others lie well away from it, so the measurement failed. */
  FAR;

  /** Whole numbers this large are a scaled measure, such as an area. */
  private static final double LARGEST_COUNT = 100;

  /** Takes the values that are present, and whether whole numbers of any size are counts. */
  public static ZeroKind of(double[] column, boolean counted) {
    double[] others = Arrays.stream(column).filter(value -> value != 0).toArray();
    if (others.length < Math.max(4, column.length / 3)) {
      return VALUE;
    }
    Moments moments = Moments.ofFinite(others);
    double least = StatUtils.min(others);
    double most = StatUtils.max(others);
    boolean whole = Arrays.stream(others).allMatch(value -> value == Math.rint(value));
    // A binary map that was resampled has fractions only at its rim.
    boolean binary =
        2 * Arrays.stream(others).filter(value -> value == most).count() > others.length;
    if (binary || (whole && (counted || Math.abs(moments.mean()) < LARGEST_COUNT))) {
      return VALUE;
    }
    double deviation = moments.standardDeviation();
    // A few values can lie close together by chance.
    if (Math.abs(moments.mean()) > (3 + 12.0 / others.length) * deviation) {
      return least > deviation || most < -deviation ? FAR : IN_TAIL;
    }
    return least < 0 && most > 0 ? AMID : VALUE;
  }
}
