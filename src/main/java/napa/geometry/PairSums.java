package napa.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import napa.math.Vectors;

/** Exact kernel sums, pair by pair, for points that lie on no grid. Every site is a node. */
final class PairSums implements Smoother {
  /** About 100 MB. Rows beyond it are computed anew for each sum. */
  private static final long MOST_KEPT_PAIRS = 8_000_000;

  /** The other sites within a site's reach. */
  private record Row(int[] sites, double[] weights) {}

  private final double width;
  private final double cutoff;
  private final double[][] coordinates;
  private final int[] byFirstAxis;
  private final double[] firstAxis;
  private final List<Row> kept = new ArrayList<>();

  PairSums(double width, double cutoff, double[][] coordinates) {
    this.width = width;
    this.cutoff = cutoff;
    this.coordinates = coordinates;
    this.byFirstAxis = Vectors.order(coordinates[0]);
    this.firstAxis = Vectors.select(coordinates[0], byFirstAxis);
    for (long pairs = 0; kept.size() < nodes() && pairs < MOST_KEPT_PAIRS; ) {
      kept.add(row(kept.size()));
      pairs += kept.get(kept.size() - 1).sites.length;
    }
  }

  @Override
  public int nodes() {
    return firstAxis.length;
  }

  @Override
  public void spread(int site, double value, double[] cells, int first, int channels) {
    cells[first + site * channels] += value;
  }

  /** Each value goes out to its neighbours, so the many that are 0 cost nothing. */
  @Override
  public void blur(double[] cells, int first, int channels) {
    double[] others = new double[nodes() * channels];
    for (int site : byFirstAxis) {
      Row row = site < kept.size() ? kept.get(site) : null;
      for (int channel = 0; channel < channels; channel++) {
        double value = cells[first + site * channels + channel];
        if (value != 0) {
          row = row == null ? row(site) : row;
          for (int n = 0; n < row.sites.length; n++) {
            others[row.sites[n] * channels + channel] += row.weights[n] * value;
          }
        }
      }
    }
    for (int cell = 0; cell < others.length; cell++) {
      cells[first + cell] += others[cell];
    }
  }

  @Override
  public double read(int site, double[] cells, int first, int channels) {
    return cells[first + site * channels];
  }

  @Override
  public double ownWeight(int site) {
    return 1;
  }

  @Override
  public Smoother squared() {
    return new PairSums(width / Math.sqrt(2), cutoff, coordinates);
  }

  private Row row(int i) {
    double reach = cutoff * (1 + 1e-9);
    int from = Vectors.countBelow(firstAxis, coordinates[0][i] - reach);
    int to = Vectors.countAtMost(firstAxis, coordinates[0][i] + reach);
    int[] sites = new int[to - from];
    double[] weights = new double[to - from];
    int size = 0;
    for (int n = from; n < to; n++) {
      int j = byFirstAxis[n];
      double weight = i == j ? 0 : weight(i, j);
      if (weight > 0) {
        sites[size] = j;
        weights[size++] = weight;
      }
    }
    return new Row(Arrays.copyOf(sites, size), Arrays.copyOf(weights, size));
  }

  private double weight(int i, int j) {
    double squared = 0;
    for (double[] axis : coordinates) {
      double gap = Math.abs(axis[i] - axis[j]);
      if (gap > cutoff) {
        return 0;
      }
      squared += gap * gap;
    }
    return Math.exp(-squared / (2 * width * width));
  }
}
