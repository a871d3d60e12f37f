package napa.space;

import java.util.Arrays;
import java.util.List;
import napa.math.Vectors;

/** One axis of a {@link Lattice}: where each site lies on it, and the blur along it. */
final class LatticeAxis {
  /** Lines are blurred side by side, this many at a time, so that the loops are vector loops. */
  private static final int LINES = 512;

  /** Each site's node, or the lower of its two. */
  final int[] node;

  /** The share of each site that goes to the next node. All 0 on an exact axis. */
  final double[] upperShare;

  final boolean binned;

  private final int[] bandStart;
  private final double[][] band;
  private double[][] rows = {};
  private double[] sum = {};

  private LatticeAxis(
      double[] nodes,
      double[] lower,
      double[] upperShare,
      double width,
      double height,
      double cutoff) {
    this.node = Arrays.stream(lower).mapToInt(at -> Vectors.countBelow(nodes, at)).toArray();
    this.upperShare = upperShare;
    this.binned = height != 1;
    this.bandStart = new int[nodes.length];
    this.band = new double[nodes.length][];
    for (int n = 0; n < nodes.length; n++) {
      double centre = nodes[n];
      int from = Vectors.countBelow(nodes, centre - cutoff);
      bandStart[n] = from;
      band[n] =
          Vectors.of(
              Vectors.countAtMost(nodes, centre + cutoff) - from,
              k -> height * Math.exp(-0.5 * Math.pow((nodes[from + k] - centre) / width, 2)));
    }
  }

  /** A node at every distinct coordinate. */
  static LatticeAxis exact(double[] coordinates, double width, double cutoff) {
    double[] noShare = new double[coordinates.length];
    return new LatticeAxis(Vectors.distinct(coordinates), coordinates, noShare, width, 1, cutoff);
  }

  /**
   * Evenly spaced nodes, of which only the occupied ones are held. Sharing a site between two nodes
   * blurs by step²/6, on the way in and again on the way out, so the kernel is narrowed to match.
   */
  static LatticeAxis binned(
      double[] coordinates, double origin, double step, double width, double cutoff) {
    double[] at = Vectors.of(coordinates.length, i -> (coordinates[i] - origin) / step);
    double[] lower = Vectors.of(at.length, i -> Math.floor(at[i]));
    double[] occupied = Vectors.distinct(lower);
    double[] above = Vectors.of(occupied.length, i -> occupied[i] + 1);
    double narrowed = Math.sqrt(Math.pow(width / step, 2) - 1.0 / 3);
    return new LatticeAxis(
        Vectors.distinct(Vectors.concat(List.of(occupied, above))),
        lower,
        Vectors.of(at.length, i -> at[i] - lower[i]),
        narrowed,
        width / step / narrowed,
        Math.ceil(cutoff / step - 1.25));
  }

  int size() {
    return band.length;
  }

  /** What comes back to a site of its own value, along this axis. */
  double ownWeight(int site) {
    int centre = node[site] - bandStart[node[site]];
    double[] weights = band[node[site]];
    double mixed = 2 * upperShare[site] * (1 - upperShare[site]);
    return mixed == 0
        ? weights[centre]
        : (1 - mixed) * weights[centre] + mixed * weights[centre + 1];
  }

  /** Blurs a lattice in place. Neighbouring nodes of this axis are {@code stride} cells apart. */
  void blur(double[] cells, int stride) {
    if (size() == 1) {
      return;
    }
    int lines = cells.length / size();
    int batches = (lines + LINES - 1) / LINES;
    int batch = (lines + batches - 1) / batches;
    if (sum.length != batch) {
      rows = new double[size()][batch];
      sum = new double[batch];
    }
    for (int first = 0; first < lines; first += batch) {
      int count = Math.min(batch, lines - first);
      for (int n = 0; n < size(); n++) {
        copy(cells, stride, n, first, count, rows[n], true);
      }
      for (int n = 0; n < size(); n++) {
        combine(band[n], bandStart[n]);
        copy(cells, stride, n, first, count, sum, false);
      }
    }
  }

  /** Copies node n of some lines out of the cells, or back into them. */
  private void copy(
      double[] cells, int stride, int n, int first, int count, double[] row, boolean out) {
    if (stride == 1) {
      int size = size();
      for (int line = 0, at = first * size + n; line < count; line++, at += size) {
        if (out) {
          row[line] = cells[at];
        } else {
          cells[at] = row[line];
        }
      }
      return;
    }
    int block = first / stride;
    for (int done = 0, within = first % stride; done < count; block++, within = 0) {
      int run = Math.min(stride - within, count - done);
      int at = (block * size() + n) * stride + within;
      if (out) {
        System.arraycopy(cells, at, row, done, run);
      } else {
        System.arraycopy(row, done, cells, at, run);
      }
      done += run;
    }
  }

  private void combine(double[] weights, int from) {
    Arrays.fill(sum, 0);
    int k = 0;
    for (; k + 2 < weights.length; k += 3) {
      int n = from + k;
      addThree(sum, weights[k], rows[n], weights[k + 1], rows[n + 1], weights[k + 2], rows[n + 2]);
    }
    for (; k < weights.length; k++) {
      addOne(sum, weights[k], rows[from + k]);
    }
  }

  private static void addThree(
      double[] sum, double u, double[] a, double v, double[] b, double w, double[] c) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] = sum[i] + u * a[i] + v * b[i] + w * c[i];
    }
  }

  private static void addOne(double[] sum, double u, double[] a) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += u * a[i];
    }
  }
}
