package napa.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import napa.math.Vectors;

/** Kernel sums by spreading values onto a lattice, blurring it axis by axis and reading it back. */
final class Lattice implements Smoother {
  private final LatticeAxis[] axes;
  private final int nodes;

  /**
   * Side by side, since sites are read far apart: each one's lowest node, and its place on each
   * shared axis.
   */
  private final int[] bySite;

  /** The axes on which sites are shared between two nodes. */
  private final SharedAxis[] shared;

  /**
   * Shares are looked up by a site's place among the distinct coordinates, which are few on a grid.
   *
   * @param step how far apart the two nodes are numbered
   */
  private record SharedAxis(int step, double[] upperShares, double[] ownWeights) {}

  private Lattice(LatticeAxis[] axes, int nodes, int[] bySite, SharedAxis[] shared) {
    this.axes = axes;
    this.nodes = nodes;
    this.bySite = bySite;
    this.shared = shared;
  }

  static Lattice of(LatticeAxis[] axes, Locations sites, double[][] distinct) {
    int each = 1 + (int) Arrays.stream(axes).filter(LatticeAxis::binned).count();
    int[] bySite = new int[sites.size() * each];
    List<SharedAxis> shared = new ArrayList<>();
    int stride = 1;
    for (int a = 0; a < axes.length; a++) {
      LatticeAxis axis = axes[a];
      double[] values = distinct[a];
      int[] nodes = Arrays.stream(values).mapToInt(axis::node).toArray();
      int[] places = Vectors.places(values, sites.coordinates()[a]);
      for (int site = 0; site < places.length; site++) {
        bySite[site * each] += nodes[places[site]] * stride;
      }
      if (axis.binned()) {
        shared.add(
            new SharedAxis(
                stride,
                Arrays.stream(values).map(axis::upperShare).toArray(),
                Arrays.stream(values).map(axis::ownWeight).toArray()));
        for (int site = 0; site < places.length; site++) {
          bySite[site * each + shared.size()] = places[site];
        }
      }
      stride *= axis.size();
    }
    return new Lattice(axes, stride, bySite, shared.toArray(SharedAxis[]::new));
  }

  @Override
  public int nodes() {
    return nodes;
  }

  @Override
  public void spread(int site, double value, double[] cells, int first, int channels) {
    int cell = first + corner(site) * channels;
    if (shared.length == 0) {
      cells[cell] += value;
      return;
    }
    double upper = value * upperShare(site, 0);
    int above = cell + shared[0].step * channels;
    if (shared.length == 1) {
      cells[cell] += value - upper;
      cells[above] += upper;
      return;
    }
    double b = upperShare(site, 1);
    int across = shared[1].step * channels;
    if (shared.length == 2) {
      addLine(cells, cell, value - upper, b, across);
      addLine(cells, above, upper, b, across);
      return;
    }
    double c = upperShare(site, 2);
    int deep = shared[2].step * channels;
    addSquare(cells, cell, value - upper, b, across, c, deep);
    addSquare(cells, above, upper, b, across, c, deep);
  }

  /** On a grid, the sites of a line that lie between the same nodes are added up first. */
  @Override
  public void spreadAll(double[] values, double[] cells) {
    if (shared.length == 0) {
      for (int site = 0; site < values.length; site++) {
        cells[bySite[site]] += values[site];
      }
      return;
    }
    if (shared.length < 3) {
      Smoother.super.spreadAll(values, cells);
      return;
    }
    double whole = 0;
    double upper = 0;
    for (int site = 0, at = 0; site < values.length; site++, at += 4) {
      whole += values[site];
      upper += values[site] * upperShare(site, 0);
      if (site + 1 == values.length
          || bySite[at + 4] != bySite[at]
          || bySite[at + 6] != bySite[at + 2]
          || bySite[at + 7] != bySite[at + 3]) {
        double b = upperShare(site, 1);
        double c = upperShare(site, 2);
        int cell = bySite[at];
        addSquare(cells, cell, whole - upper, b, shared[1].step, c, shared[2].step);
        addSquare(cells, cell + shared[0].step, upper, b, shared[1].step, c, shared[2].step);
        whole = 0;
        upper = 0;
      }
    }
  }

  /** Without shared axes the first, whose blur is the dearest, is summed only where it is read. */
  @Override
  public IntToDoubleFunction sums(double[] values) {
    if (shared.length > 0) {
      return Smoother.super.sums(values);
    }
    double[] cells = new double[nodes];
    spreadAll(values, cells);
    int line = axes[0].size();
    for (int a = 1, stride = line; a < axes.length; stride *= axes[a++].size()) {
      axes[a].blur(cells, 0, nodes, stride);
    }
    return site -> axes[0].sum(cells, corner(site) - corner(site) % line, corner(site) % line);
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
    int cell = first + corner(site) * channels;
    if (shared.length == 0) {
      return cells[cell];
    }
    double a = upperShare(site, 0);
    int along = shared[0].step * channels;
    if (shared.length == 1) {
      return line(cells, cell, a, along);
    }
    double b = upperShare(site, 1);
    int across = shared[1].step * channels;
    double lower = square(cells, cell, a, along, b, across);
    if (shared.length == 2) {
      return lower;
    }
    double upper = square(cells, cell + shared[2].step * channels, a, along, b, across);
    return lower + upperShare(site, 2) * (upper - lower);
  }

  @Override
  public double ownWeight(int site) {
    double weight = 1;
    for (int a = 0; a < shared.length; a++) {
      weight *= shared[a].ownWeights[place(site, a)];
    }
    return weight;
  }

  @Override
  public Smoother squared() {
    LatticeAxis[] squared =
        Arrays.stream(axes).map(LatticeAxis::squared).toArray(LatticeAxis[]::new);
    return new Lattice(squared, nodes, bySite, shared);
  }

  private int corner(int site) {
    return bySite[site * (1 + shared.length)];
  }

  private int place(int site, int axis) {
    return bySite[site * (1 + shared.length) + 1 + axis];
  }

  private double upperShare(int site, int axis) {
    return shared[axis].upperShares[place(site, axis)];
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
