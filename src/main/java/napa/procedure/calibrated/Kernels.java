package napa.procedure.calibrated;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import napa.geometry.Axes;
import napa.geometry.Gaussian;
import napa.options.KernelAccuracy;
import napa.shard.Layout;

/**
 * The spatial kernels of {@code calibrated}.
 *
 * @param wide g, for the rates of hits
 * @param near c and the two regions' G; none without shuffles, or where distance means nothing
 */
record Kernels(Gaussian wide, List<Gaussian> near) implements Serializable {
  private static final double BINS_PER_WIDTH = 1.5;

  /**
   * Any finer, and the lattice of so narrow a kernel would have about as many nodes as the grid.
   */
  private static final double REGION_BINS_PER_WIDTH = 1;

  /** The operations that exact sums may cost over all labellings: a second or two. */
  private static final double AFFORDABLE = 2e8;

  static Kernels of(Layout layout, double spatialBandwidth, KernelAccuracy accuracy, int shuffles) {
    Axes axes = layout.axes();
    double m = layout.tested();
    // An exact sum costs about this much: pair by pair, or axis by axis.
    double cost = axes.scattered() ? m * m : m * Arrays.stream(axes.counts()).sum();
    boolean fast =
        accuracy.resolve(cost * Math.max(200, shuffles + 1) <= AFFORDABLE) == KernelAccuracy.FAST;
    double bins = fast ? BINS_PER_WIDTH : 0;
    Gaussian wide = Gaussian.of(spatialBandwidth / 2, bins, axes);
    double spacing = axes.spacing();
    if (shuffles == 0 || Double.isInfinite(spacing)) {
      return new Kernels(wide, List.of());
    }
    return new Kernels(
        wide,
        List.of(
            new Gaussian(2 * spacing, 6.01 * spacing, axes.scattered() ? bins : 0, axes),
            region(2 * spacing, fast ? REGION_BINS_PER_WIDTH : 0, axes),
            region(4 * spacing, bins, axes)));
  }

  private static Gaussian region(double width, double bins, Axes axes) {
    return bins > 0 ? Gaussian.of(width, bins, axes) : new Gaussian(width, 5.001 * width, 0, axes);
  }
}
