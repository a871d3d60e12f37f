package napa.geometry;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The kernel exp(−‖s − s′‖²/(2·width²)), which is 0 beyond {@code cutoff} on any axis.
 *
 * @param binsPerWidth how finely an axis is binned, for work linear in locations; 0 for exact sums
 * @param axes those of all tested locations, so that every neighbourhood bins in the same way
 */
public record Gaussian(double width, double cutoff, double binsPerWidth, Axes axes)
    implements Serializable {
  private static final double MOST_CELLS = 1 << 26;

  /** A finer lattice than this is mostly empty, and scattered points then have few neighbours. */
  private static final double CELLS_PER_POINT = 64;

  private static final double FEW_CELLS = 1 << 23;

  /** Cut where the kernel is 2e-11, or 3e-4 if it is binned. */
  public static Gaussian of(double width, double binsPerWidth, Axes axes) {
    return new Gaussian(width, (binsPerWidth > 0 ? 4 : 7) * width, binsPerWidth, axes);
  }

  public boolean binned() {
    return binsPerWidth > 0;
  }

  /** How far, on any axis, a site can influence another. */
  public double reach() {
    return (cutoff + (binned() ? 2 * step() : 0)) * (1 + 1e-9);
  }

  /** Lays the kernel over some sites, on a lattice if one of so many channels can be held. */
  public Smoother over(Locations sites, int channels) {
    double[][] distinct = sites.distinct();
    if (axes.scattered()
        ? binned() && isFilled(channels)
        : binned() || Arrays.stream(distinct).allMatch(this::bandFits)) {
      LatticeAxis[] lattice = new LatticeAxis[distinct.length];
      Arrays.setAll(lattice, axis -> latticeAxis(distinct[axis], axis));
      if (Arrays.stream(lattice).mapToDouble(LatticeAxis::size).reduce(channels, (a, b) -> a * b)
          <= MOST_CELLS) {
        return Lattice.of(lattice, sites, distinct);
      }
    }
    return new PairSums(width, cutoff, sites.coordinates());
  }

  private LatticeAxis latticeAxis(double[] distinct, int axis) {
    double origin = axes.bounds().low()[axis];
    return binned() && bins(axis) < axes.counts()[axis]
        ? LatticeAxis.binned(distinct, origin, step(), width, cutoff)
        : LatticeAxis.exact(distinct, width, cutoff);
  }

  /** Judged by all tested locations, so that every patch takes the same way. */
  private boolean isFilled(int channels) {
    int[] counts = axes.counts();
    double cells =
        IntStream.range(0, counts.length)
            .mapToDouble(axis -> Math.min(bins(axis), counts[axis]))
            .reduce(channels, (a, b) -> a * b);
    double points = Arrays.stream(counts).max().orElse(0);
    return cells <= Math.min(MOST_CELLS, Math.max(FEW_CELLS, CELLS_PER_POINT * points));
  }

  private double bins(int axis) {
    return (axes.bounds().high()[axis] - axes.bounds().low()[axis]) / step() + 2;
  }

  private boolean bandFits(double[] nodes) {
    double reached = Math.min(1, 2 * cutoff / (nodes[nodes.length - 1] - nodes[0]));
    return reached * nodes.length * nodes.length <= MOST_CELLS;
  }

  private double step() {
    return width / binsPerWidth;
  }
}
