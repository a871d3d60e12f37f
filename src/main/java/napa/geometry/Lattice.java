package napa.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import napa.math.Vectors;

/** Kernel sums by spreading values onto a lattice, blurring it axis by axis and reading it back. */
final class Lattice implements Smoother {
  private final LatticeAxis[] axes;
  private final int nodes;

  /** Each site's lowest node. */
  private final int[] corner;

  /** The axes on which sites are shared between two nodes. */
  private final SharedAxis[] shared;

  /**
   * Shares are looked up by a site's place among the distinct coordinates, which are few on a grid.
   *
   * @param step how far apart the two nodes are numbered
   */
  private record SharedAxis(int step, int[] places, double[] upperShares, double[] ownWeights) {
    double upperShare(int site) {
      return upperShares[places[site]];
    }
  }

  private Lattice(LatticeAxis[] axes, int nodes, int[] corner, SharedAxis[] shared) {
    this.axes = axes;
    this.nodes = nodes;
    this.corner = corner;
    this.shared = shared;
  }

  static Lattice of(LatticeAxis[] axes, Sites sites, double[][] distinct) {
    int[] corner = new int[sites.size()];
    List<SharedAxis> shared = new ArrayList<>();
    int stride = 1;
    for (int a = 0; a < axes.length; a++) {
      LatticeAxis axis = axes[a];
      double[] values = distinct[a];
      int[] nodes = Arrays.stream(values).mapToInt(axis::node).toArray();
      int[] places = Vectors.places(values, sites.coordinates()[a]);
      for (int site = 0; site < corner.length; site++) {
        corner[site] += nodes[places[site]] * stride;
      }
      if (axis.binned()) {
        shared.add(
            new SharedAxis(
                stride,
                places,
                Arrays.stream(values).map(axis::upperShare).toArray(),
                Arrays.stream(values).map(axis::ownWeight).toArray()));
      }
      stride *= axis.size();
    }
    return new Lattice(axes, stride, corner, shared.toArray(SharedAxis[]::new));
  }

  @Override
  public int nodes() {
    return nodes;
  }

  @Override
  public void spread(int site, double value, double[] cells, int first, int channels) {
    int cell = first + corner[site] * channels;
    if (shared.length == 0) {
      cells[cell] += value;
      return;
    }
    double upper = value * shared[0].upperShare(site);
    int above = cell + shared[0].step * channels;
    if (shared.length == 1) {
      cells[cell] += value - upper;
      cells[above] += upper;
      return;
    }
    double b = shared[1].upperShare(site);
    int across = shared[1].step * channels;
    if (shared.length == 2) {
      addLine(cells, cell, value - upper, b, across);
      addLine(cells, above, upper, b, across);
      return;
    }
    double c = shared[2].upperShare(site);
    int deep = shared[2].step * channels;
    addSquare(cells, cell, value - upper, b, across, c, deep);
    addSquare(cells, above, upper, b, across, c, deep);
  }

  @Override
  public void blur(double[] cells, int first, int channels) {
    int stride = channels;
    for (LatticeAxis axis : axes) {
      axis.blur(cells, first, nodes * channels, stride);
      stride *= axis.size();
    }
  }

  @Override
  public double read(int site, double[] cells, int first, int channels) {
    int cell = first + corner[site] * channels;
    if (shared.length == 0) {
      return cells[cell];
    }
    double a = shared[0].upperShare(site);
    int along = shared[0].step * channels;
    if (shared.length == 1) {
      return line(cells, cell, a, along);
    }
    double b = shared[1].upperShare(site);
    int across = shared[1].step * channels;
    double lower = square(cells, cell, a, along, b, across);
    if (shared.length == 2) {
      return lower;
    }
    double upper = square(cells, cell + shared[2].step * channels, a, along, b, across);
    return lower + shared[2].upperShare(site) * (upper - lower);
  }

  @Override
  public double ownWeight(int site) {
    double weight = 1;
    for (SharedAxis axis : shared) {
      weight *= axis.ownWeights[axis.places[site]];
    }
    return weight;
  }

  @Override
  public Smoother squared() {
    LatticeAxis[] squared =
        Arrays.stream(axes).map(LatticeAxis::squared).toArray(LatticeAxis[]::new);
    return new Lattice(squared, nodes, corner, shared);
  }

  private static void addLine(double[] cells, int cell, double value, double share, int step) {
    cells[cell] += value - value * share;
    cells[cell + step] += value * share;
  }

  private static void addSquare(
      double[] cells, int cell, double value, double b, int across, double c, int deep) {
    addLine(cells, cell, value - value * b, c, deep);
    addLine(cells, cell + across, value * b, c, deep);
  }

  private static double line(double[] cells, int cell, double a, int along) {
    return cells[cell] + a * (cells[cell + along] - cells[cell]);
  }

  private static double square(
      double[] cells, int cell, double a, int along, double b, int across) {
    double lower = line(cells, cell, a, along);
    return lower + b * (line(cells, cell + across, a, along) - lower);
  }
}
