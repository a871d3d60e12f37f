package napa.procedure.published;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import napa.math.Vectors;

/** Finds the first pair of GAP's 79 cuts of U whose weights give BH the most rejections. */
final class GapSearch {
  private static final int BINS = 80;

  /** Three groups of U. A value equal to a cut goes below it. */
  record Groups(double lowerCut, double upperCut, double[] priors, double[] weights)
      implements Serializable {
    int of(double u) {
      return u <= lowerCut ? 0 : u <= upperCut ? 1 : 2;
    }
  }

  private final int m;
  private final double tau;
  private final double alpha;
  private final double[] cuts;

  /** The p-values in each bin of U, in ascending order. */
  private final double[][] bins = new double[BINS][];

  /** How many p-values, and how many large ones, lie in the bins before each. */
  private final int[] before = new int[BINS + 1];

  private final int[] largeBefore = new int[BINS + 1];

  GapSearch(double[] p, double[] u, double tau, double alpha) {
    this.m = p.length;
    this.tau = tau;
    this.alpha = alpha;
    var range = Arrays.stream(u).summaryStatistics();
    double step = (range.getMax() - range.getMin()) / BINS;
    this.cuts = Vectors.of(BINS - 1, cut -> range.getMin() + (cut + 1) * step);
    DoubleStream.Builder[] members = new DoubleStream.Builder[BINS];
    Arrays.setAll(members, bin -> DoubleStream.builder());
    for (int i = 0; i < m; i++) {
      members[Vectors.countBelow(cuts, u[i])].add(p[i]);
    }
    for (int bin = 0; bin < BINS; bin++) {
      bins[bin] = members[bin].build().sorted().toArray();
      before[bin + 1] = before[bin] + bins[bin].length;
      largeBefore[bin + 1] =
          largeBefore[bin] + bins[bin].length - Vectors.countBelow(bins[bin], tau);
    }
  }

  Groups best() {
    Groups best =
        new Groups(Double.NaN, Double.NaN, Vectors.filled(3, Double.NaN), Vectors.filled(3, 1));
    int most = 0;
    for (int lower = 1; lower < BINS; lower++) {
      for (int upper = lower + 1; upper < BINS; upper++) {
        if (before[lower] == 0 || before[upper] == before[lower] || before[upper] == m) {
          continue;
        }
        int[] edges = {0, lower, upper, BINS};
        Groups groups = groups(edges);
        int rejections = rejections(edges, groups.weights, most);
        if (rejections > most) {
          most = rejections;
          best = groups;
        }
      }
    }
    return best;
  }

  private Groups groups(int[] edges) {
    double[] sizes = Vectors.of(3, g -> before[edges[g + 1]] - before[edges[g]]);
    double[] priors =
        Vectors.of(
            3,
            g -> Screening.prior(largeBefore[edges[g + 1]] - largeBefore[edges[g]], sizes[g], tau));
    double[] odds = Vectors.of(3, g -> priors[g] / (1 - priors[g]));
    double total = Vectors.dot(sizes, odds);
    return new Groups(
        cuts[edges[1] - 1], cuts[edges[2] - 1], priors, Vectors.of(3, g -> m * odds[g] / total));
  }

  /**
   * BH's count without a sort: it is the largest k with at least k weighted p-values up to αk/m,
   * and counting again from above can only fall towards it. Gives up once it cannot beat {@code
   * most}.
   */
  private int rejections(int[] edges, double[] weights, int most) {
    int[] passing = new int[BINS];
    Arrays.setAll(passing, bin -> bins[bin].length);
    int k = m;
    while (k > most) {
      int count = 0;
      for (int g = 0; g < 3; g++) {
        double limit = alpha * k / m * weights[g];
        for (int bin = edges[g]; bin < edges[g + 1]; bin++) {
          if (passing[bin] > 0 && bins[bin][passing[bin] - 1] > limit) {
            passing[bin] = Vectors.countAtMost(bins[bin], passing[bin], limit);
          }
          count += passing[bin];
        }
      }
      if (count >= k) {
        break;
      }
      k = count;
    }
    return k;
  }
}
