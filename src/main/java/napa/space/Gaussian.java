package napa.space;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import napa.math.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The kernel exp(−‖s − s′‖²/(2·width²)), which is 0 beyond {@code cutoff} on any axis.
 *
 * @param binsPerWidth how finely an axis is binned, for work linear in locations; 0 for exact sums
 * @param axes those of all tested locations, so that every neighbourhood bins in the same way
 */
public record Gaussian(double width, double cutoff, double binsPerWidth, Axes axes)
    implements Serializable {
  private static final double MOST_CELLS = 1 << 26;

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

  /**
   * Lays the kernel over some sites.
   *
   * @param targets the sites at which sums are wanted
   * @param knots a second kernel to multiply by, if any
   */
  public Smoother over(Sites sites, Span targets, @Nullable Knots knots) {
    return over(sites, targets, knots, List.of());
  }

  /**
   * The same, with room for {@link Distant} sites if the kernel is binned.
   *
   * @param distant for each set of them, its distinct coordinates by axis
   */
  public Smoother over(Sites sites, Span targets, @Nullable Knots knots, List<double[][]> distant) {
    if (!binned() && !fitsLattice(sites, knots)) {
      return new PairSums(this, sites, targets, knots);
    }
    LatticeAxis[] lattice = new LatticeAxis[sites.dimensions()];
    for (int axis = 0; axis < lattice.length; axis++) {
      List<double[]> coordinates = new ArrayList<>(List.of(sites.coordinates()[axis]));
      for (double[][] distinct : distant) {
        coordinates.add(distinct[axis]);
      }
      lattice[axis] = latticeAxis(Vectors.distinct(Vectors.concat(coordinates)), axis);
    }
    return new Lattice(lattice, sites, targets, knots);
  }

  private LatticeAxis latticeAxis(double[] distinct, int axis) {
    double origin = axes.bounds().low()[axis];
    double bins = (axes.bounds().high()[axis] - origin) / step() + 2;
    return binned() && bins < axes.counts()[axis]
        ? LatticeAxis.binned(distinct, origin, step(), width, cutoff)
        : LatticeAxis.exact(distinct, width, cutoff);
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
    return width / binsPerWidth;
  }
}
