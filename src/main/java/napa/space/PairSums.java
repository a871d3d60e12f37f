package napa.space;

import java.util.Arrays;
import napa.math.Vectors;
import org.jspecify.annotations.Nullable;

/** Exact kernel sums, pair by pair, for points that lie on no grid. */
final class PairSums implements Smoother {
  /** About 100 MB. Rows beyond it are computed anew for each sum. */
  private static final long MOST_KEPT_PAIRS = 8_000_000;

  private record Row(int[] sites, double[] weights) {}

  private final Gaussian kernel;
  private final double[][] coordinates;
  private final Span targets;
  private final @Nullable Knots knots;
  private final int[] byFirstAxis;
  private final double[] firstAxis;
  private final @Nullable Row[] kept;
  private long keptPairs;

  PairSums(Gaussian kernel, Sites sites, Span targets, @Nullable Knots knots) {
    this.kernel = kernel;
    this.coordinates = sites.coordinates();
    this.targets = targets;
    this.knots = knots;
    this.byFirstAxis = Vectors.order(coordinates[0]);
    this.firstAxis = Vectors.select(coordinates[0], byFirstAxis);
    this.kept = new Row[targets.size()];
  }

  @Override
  public void sumOthers(double[] values, Distant distant, double[] into) {
    distant.addTo(
        (sites, theirKnots, site, value) -> {
          throw new IllegalArgumentException("Only a binned kernel takes distant sites");
        });
    for (int k = 0; k < targets.size(); k++) {
      Row row = kept[k];
      if (row == null) {
        row = row(targets.from() + k);
        if (keptPairs < MOST_KEPT_PAIRS) {
          kept[k] = row;
          keptPairs += row.sites.length;
        }
      }
      double sum = 0;
      for (int n = 0; n < row.sites.length; n++) {
        sum += row.weights[n] * values[row.sites[n]];
      }
      into[k] = sum;
    }
  }

  private Row row(int i) {
    int from = Vectors.countBelow(firstAxis, coordinates[0][i] - kernel.reach());
    int to = Vectors.countAtMost(firstAxis, coordinates[0][i] + kernel.reach());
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
    double factor = knots == null ? 1 : knots.kernel(i, j);
    double squared = 0;
    for (double[] axis : coordinates) {
      double gap = Math.abs(axis[i] - axis[j]);
      if (factor == 0 || gap > kernel.cutoff()) {
        return 0;
      }
      squared += gap * gap;
    }
    return factor * Math.exp(-squared / (2 * kernel.width() * kernel.width()));
  }
}
