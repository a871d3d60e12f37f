package napa.geometry;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import napa.math.PlugInBandwidth;
import napa.math.Vectors;

/**
 * The scales of the tested locations. Both lengths are geometric means over the axes with at least
 * three distinct values, and are infinite when there is no such axis.
 *
 * @param counts the number of distinct coordinates on each axis
 * @param scattered whether the points fill less than a hundredth of the grid that they span
 * @param bandwidth h_s, the plug-in bandwidth of the distinct coordinates
 * @param spacing ℓ, the median step between them
 */
public record Axes(Box bounds, int[] counts, boolean scattered, double bandwidth, double spacing)
    implements Serializable {

  /**
   * Measures the axes of m locations.
   *
   * @param distinct each axis's distinct coordinates, in ascending order
   * @param image whether the locations are voxels, which never count as scattered
   */
  public static Axes of(double[][] distinct, long m, boolean image) {
    int[] counts = Arrays.stream(distinct).mapToInt(values -> values.length).toArray();
    double cells = Arrays.stream(counts).asDoubleStream().reduce(1, (a, b) -> a * b);
    boolean scattered = !image && cells > 100.0 * m;
    long varying = Arrays.stream(counts).filter(count -> count > 1).count();
    List<double[]> axes =
        Arrays.stream(distinct)
            .filter(values -> values.length >= 3)
            .map(
                values ->
                    scattered ? evenlySpaced(values, Math.pow((double) m, 1.0 / varying)) : values)
            .toList();
    return new Axes(
        Box.around(distinct),
        counts,
        scattered,
        geometricMean(axes.stream().mapToDouble(PlugInBandwidth::of).toArray()),
        geometricMean(axes.stream().mapToDouble(Spacing::medianStep).toArray()));
  }

  /** h_s of a square sheet with so many points on such an area. */
  public static double sheetBandwidth(int points, double area) {
    return PlugInBandwidth.of(evenlySpaced(new double[] {0, Math.sqrt(area)}, Math.sqrt(points)));
  }

  private static double[] evenlySpaced(double[] sorted, double wanted) {
    int count = (int) Math.max(3, Math.round(wanted));
    double step = (sorted[sorted.length - 1] - sorted[0]) / (count - 1);
    return Vectors.of(count, i -> sorted[0] + i * step);
  }

  private static double geometricMean(double[] values) {
    return Math.exp(
        Arrays.stream(values).map(Math::log).average().orElse(Double.POSITIVE_INFINITY));
  }
}
