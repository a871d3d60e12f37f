package napa.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import napa.math.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Kernel sums by spreading values onto a lattice, blurring it axis by axis and reading it back.
 * Knots are one more axis, which is shared like a binned one but not blurred.
 */
final class Lattice implements Smoother {
  private final LatticeAxis[] axes;
  private final int[] strides;
  private final Span targets;
  private final boolean knotted;
  private final double[] ownWeight;
  private final double[] cells;

  /** Each site's lowest cell. */
  private final int[] corner;

  /** For each axis on which sites are shared: the stride, and each site's upper share. */
  private final int[] steps;

  private final double[][] shares;

  /** The cells that a site is shared between, counted from its corner, and a buffer for each. */
  private final int[] partOffsets;

  private final double[] parts;

  Lattice(LatticeAxis[] axes, Sites sites, Span targets, @Nullable Knots knots) {
    this.axes = axes;
    this.targets = targets;
    this.knotted = knots != null;
    this.strides = new int[axes.length];
    this.corner = knots == null ? new int[sites.size()] : knots.lower().clone();
    this.ownWeight = new double[targets.size()];
    Arrays.setAll(
        ownWeight, k -> knots == null ? 1 : knots.kernel(targets.from() + k, targets.from() + k));
    List<Integer> sharedSteps = new ArrayList<>();
    List<double[]> shared = new ArrayList<>();
    if (knots != null) {
      sharedSteps.add(1);
      shared.add(knots.upperShare());
    }
    int stride = knots == null ? 1 : knots.count();
    for (int a = 0; a < axes.length; a++) {
      LatticeAxis axis = axes[a];
      double[] coordinates = sites.coordinates()[a];
      strides[a] = stride;
      for (int site = 0; site < corner.length; site++) {
        corner[site] += axis.node(coordinates[site]) * stride;
      }
      for (int k = 0; k < targets.size(); k++) {
        ownWeight[k] *= axis.ownWeight(coordinates[targets.from() + k]);
      }
      if (axis.binned()) {
        sharedSteps.add(stride);
        shared.add(Vectors.of(corner.length, site -> axis.upperShare(coordinates[site])));
      }
      stride = Math.multiplyExact(stride, axis.size());
    }
    this.cells = new double[stride];
    this.steps = sharedSteps.stream().mapToInt(Integer::intValue).toArray();
    this.shares = shared.toArray(double[][]::new);
    this.parts = new double[1 << steps.length];
    this.partOffsets = new int[parts.length];
    Arrays.setAll(
        partOffsets,
        part ->
            IntStream.range(0, steps.length).map(axis -> (part >> axis & 1) * steps[axis]).sum());
  }

  @Override
  public void sumOthers(double[] values, Distant distant, double[] into) {
    Arrays.fill(cells, 0);
    if (steps.length == 0) {
      for (int site = 0; site < corner.length; site++) {
        cells[corner[site]] += values[site];
      }
    } else {
      for (int site = 0; site < corner.length; site++) {
        if (values[site] != 0) {
          spread(site, values[site]);
        }
      }
    }
    distant.addTo(this::spreadDistant);
    for (int a = 0; a < axes.length; a++) {
      axes[a].blur(cells, strides[a]);
    }
    // One loop for each number of shared axes, so that each is compiled without branches.
    switch (steps.length) {
      case 0 -> readNodes(into);
      case 1 -> readLines(into);
      case 2 -> readSquares(into);
      case 3 -> readCubes(into);
      default -> readCubePairs(into);
    }
    for (int k = 0; k < into.length; k++) {
      into[k] -= ownWeight[k] * values[targets.from() + k];
    }
  }

  /** Splits the value along one shared axis after another, and adds the parts to their cells. */
  private void spread(int site, double value) {
    parts[0] = value;
    for (int axis = 0, count = 1; axis < steps.length; axis++) {
      count = split(count, shares[axis][site]);
    }
    addParts(corner[site]);
  }

  private void spreadDistant(Sites sites, Knots knots, int site, double value) {
    parts[0] = value;
    int cell = knotted ? knots.lower()[site] : 0;
    int count = knotted ? split(1, knots.upperShare()[site]) : 1;
    for (int a = 0; a < axes.length; a++) {
      double coordinate = sites.coordinates()[a][site];
      cell += axes[a].node(coordinate) * strides[a];
      if (axes[a].binned()) {
        count = split(count, axes[a].upperShare(coordinate));
      }
    }
    addParts(cell);
  }

  /** Moves a share of each part into a new part, and returns their new number. */
  private int split(int count, double share) {
    for (int part = 0; part < count; part++) {
      parts[count + part] = parts[part] * share;
      parts[part] -= parts[count + part];
    }
    return 2 * count;
  }

  private void addParts(int cell) {
    for (int part = 0; part < parts.length; part++) {
      cells[cell + partOffsets[part]] += parts[part];
    }
  }

  private void readNodes(double[] into) {
    for (int k = 0; k < into.length; k++) {
      into[k] = cells[corner[targets.from() + k]];
    }
  }

  private void readLines(double[] into) {
    for (int k = 0; k < into.length; k++) {
      into[k] = line(corner[targets.from() + k], shares[0][targets.from() + k]);
    }
  }

  private void readSquares(double[] into) {
    for (int k = 0; k < into.length; k++) {
      int site = targets.from() + k;
      into[k] = square(corner[site], shares[0][site], shares[1][site]);
    }
  }

  private void readCubes(double[] into) {
    for (int k = 0; k < into.length; k++) {
      int site = targets.from() + k;
      into[k] = cube(corner[site], shares[0][site], shares[1][site], shares[2][site]);
    }
  }

  private void readCubePairs(double[] into) {
    for (int k = 0; k < into.length; k++) {
      int site = targets.from() + k;
      double a = shares[0][site];
      double b = shares[1][site];
      double c = shares[2][site];
      double lower = cube(corner[site], a, b, c);
      into[k] = lower + shares[3][site] * (cube(corner[site] + steps[3], a, b, c) - lower);
    }
  }

  private double line(int cell, double a) {
    return cells[cell] + a * (cells[cell + steps[0]] - cells[cell]);
  }

  private double square(int cell, double a, double b) {
    double lower = line(cell, a);
    return lower + b * (line(cell + steps[1], a) - lower);
  }

  private double cube(int cell, double a, double b, double c) {
    double lower = square(cell, a, b);
    return lower + c * (square(cell + steps[2], a, b) - lower);
  }
}
