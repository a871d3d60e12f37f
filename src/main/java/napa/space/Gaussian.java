package napa.space;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The kernel exp(−‖s − s′‖²/(2·width²)), which is 0 beyond {@code cutoff} on any axis.
 *
 * @param binned whether an axis may be replaced by a coarser one, for work linear in locations
 * @param axes those of all tested locations, so that every neighbourhood bins in the same way
 */
public record Gaussian(double width, double cutoff, boolean binned, Axes axes)
    implements Serializable {
  private static final double BINS_PER_WIDTH = 1.5;
  private static final double MOST_CELLS = 1 << 26;

  /** Cut where the kernel is 2e-11, or 3e-4 if it is binned. */
  public static Gaussian of(double width, boolean binned, Axes axes) {
    return new Gaussian(width, (binned ? 4 : 7) * width, binned, axes);
  }

  /** How far, on any axis, a site can influence another. */
  public double reach() {
    return (cutoff + (binned ? 2 * step() : 0)) * (1 + 1e-9);
  }

  /**
   * Lays the kernel over some sites.
   *
   * @param targets the indices of the sites at which sums are wanted
   * @param knots a second kernel to multiply by, if any
   */
  public Smoother over(Sites sites, int[] targets, @Nullable Knots knots) {
    if (!binned && !fitsLattice(sites, knots)) {
      return new PairSums(this, sites, targets, knots);
    }
    LatticeAxis[] lattice = new LatticeAxis[sites.dimensions()];
    Arrays.setAll(lattice, axis -> latticeAxis(sites.coordinates()[axis], axis));
    return new Lattice(lattice, targets, knots);
  }

  private LatticeAxis latticeAxis(double[] coordinates, int axis) {
    double origin = axes.bounds().low()[axis];
    double bins = (axes.bounds().high()[axis] - origin) / step() + 2;
    return binned && bins < axes.counts()[axis]
        ? LatticeAxis.binned(coordinates, origin, step(), width, cutoff)
        : LatticeAxis.exact(coordinates, width, cutoff);
  }

  /** Whether the grid that the sites span, and the band of each axis, are small enough to hold. */
  private boolean fitsLattice(Sites sites, @Nullable Knots knots) {
    if (axes.scattered()) {
      return false;
    }
    double cells = knots == null ? 1 : knots.count();
    for (double[] nodes : sites.distinct()) {
      double reached = Math.min(1, 2 * cutoff / (nodes[nodes.length - 1] - nodes[0]));
      if (reached * nodes.length * nodes.length > MOST_CELLS) {
        return false;
      }
      cells *= nodes.length;
    }
    return cells <= MOST_CELLS;
  }

  private double step() {
    return width / BINS_PER_WIDTH;
  }
}
