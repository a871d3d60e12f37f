package napa.io.cohort;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A sign that averaged scans hold different measures, although nothing names them so. */
public final class Scales {
  public static final String WARNING =
      "The scans that were averaged are on different scales, as two measures or units would be. Choose one kind with --where, or with a narrower pattern of files.";

  private static final double GAP = 5;

  private Scales() {}

  /** Whether positive sizes fall into sets that lie far apart. */
  public static boolean differ(double[] sizes) {
    double[] sorted = Arrays.stream(sizes).filter(Double::isFinite).sorted().toArray();
    return IntStream.range(1, sorted.length)
        .anyMatch(i -> sorted[0] > 0 && sorted[i] > GAP * sorted[i - 1]);
  }
}
