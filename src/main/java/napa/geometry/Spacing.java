package napa.geometry;

import java.util.Arrays;
import java.util.stream.IntStream;
import napa.math.Vectors;

/**
 * The typical step between points, on each axis. A grid has the median step of each axis, since its
 * axes may differ in their units. Scattered points have the step of as many points spread evenly.
 */
public record Spacing(double[] steps, boolean grid) {
  private static final double ROUNDING = 0.02;

  /** Measures points that are given by axis. An axis with a single value has the step 1. */
  public static Spacing of(double[][] coordinates) {
    int count = coordinates[0].length;
    double[][] axes = Arrays.stream(coordinates).map(Vectors::distinct).toArray(double[][]::new);
    double[][] varying =
        Arrays.stream(axes).filter(axis -> axis.length > 1).toArray(double[][]::new);
    double cells = Arrays.stream(axes).mapToDouble(axis -> axis.length).reduce(1, (a, b) -> a * b);
    if (cells <= 2.0 * count
        || (cells <= 100.0 * count && Arrays.stream(varying).allMatch(Spacing::isMostlyEven))) {
      return new Spacing(Arrays.stream(axes).mapToDouble(Spacing::medianStep).toArray(), true);
    }
    double perAxis = Math.max(3, Math.rint(Math.pow(count, 1.0 / varying.length)));
    double logExtent =
        Arrays.stream(varying)
            .mapToDouble(axis -> Math.log(axis[axis.length - 1] - axis[0]))
            .average()
            .orElseThrow();
    return new Spacing(Vectors.filled(axes.length, Math.exp(logExtent) / (perAxis - 1)), false);
  }

  /** The median gap between distinct values in ascending order. */
  public static double medianStep(double[] sorted) {
    double[] gaps = gaps(sorted);
    Arrays.sort(gaps);
    return gaps.length == 0 ? 1 : (gaps[(gaps.length - 1) / 2] + gaps[gaps.length / 2]) / 2;
  }

  /** Whether at least half of the gaps between distinct values are the median one. */
  public static boolean isMostlyEven(double[] sorted) {
    double step = medianStep(sorted);
    double[] gaps = gaps(sorted);
    return 2 * Arrays.stream(gaps).filter(gap -> Math.abs(gap / step - 1) < ROUNDING).count()
        >= gaps.length;
  }

  /** Whether the steps differ by design, as on a log scale, and not by holes in an even axis. */
  static boolean isUneven(double[] sorted) {
    double[] gaps = gaps(sorted);
    int[] changes =
        IntStream.range(1, gaps.length)
            .filter(i -> Math.abs(gaps[i] / gaps[i - 1] - 1) >= ROUNDING)
            .map(i -> gaps[i] > gaps[i - 1] ? 1 : -1)
            .toArray();
    return !isMostlyEven(sorted)
        || (changes.length > 1 && Math.abs(Arrays.stream(changes).sum()) == changes.length);
  }

  private static double[] gaps(double[] sorted) {
    return Vectors.of(sorted.length - 1, i -> sorted[i + 1] - sorted[i]);
  }
}
