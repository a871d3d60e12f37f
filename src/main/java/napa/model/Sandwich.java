package napa.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import napa.math.Vectors;

/**
 * Bell and McCaffrey's CR2 errors, which with one row a unit are HC2's. With w a tested column of
 * the basis, and M the matrix that makes the residuals e:
 *
 * <pre>
 * a_g = M_gg^(−1/2)·w_g     s_g = a_g·e_g     variance = Σ s_g²
 * W_gh = a_g·M_gh·a_h       df = (tr W)²/Σ W²
 * </pre>
 *
 * That takes any weights for inverse variances. Where a few units carry them, the exponent is −1.
 * This is the jackknife, CR3 or HC3, which is on average large enough whatever the variances.
 */
final class Sandwich {
  /** Enough for a unit that holds 99.7% of what the estimate rests on. */
  private static final int MOST_TERMS = 10_000;

  /** a, by tested column and row. It is NaN where the estimate rests on a single unit. */
  final double[][] adjusted;

  /** a_g·x_g for each column x of the basis: by tested column, that column, and unit. */
  final double[][][] loadings;

  private final Whitening whitening;
  private final int[] unitStrata;
  private final int strataCount;
  private final boolean jackknife;

  /** tr W, the variance that is expected. CR2 makes it 1. */
  private final double trace;

  Sandwich(Whitening whitening, Basis basis, List<double[]> tested, boolean jackknife) {
    this.jackknife = jackknife;
    List<double[]> columns = basis.withAbsorbed();
    double[] shares = basis.residualShares();
    this.whitening = whitening;
    strataCount = basis.strataCount;
    unitStrata = new int[whitening.units.length];
    Arrays.setAll(unitStrata, g -> basis.strata[whitening.start(g)]);
    adjusted = tested.stream().map(w -> adjusted(w, columns, shares)).toArray(double[][]::new);
    trace =
        !jackknife
            ? 1
            : IntStream.range(0, adjusted.length)
                .mapToDouble(s -> Vectors.dot(adjusted[s], tested.get(s)))
                .average()
                .orElse(1);
    loadings =
        Arrays.stream(adjusted)
            .map(a -> columns.stream().map(x -> whitening.sums(a, x)).toArray(double[][]::new))
            .toArray(double[][][]::new);
  }

  boolean isDefined() {
    return Arrays.stream(adjusted).allMatch(a -> Double.isFinite(Vectors.dot(a, a)));
  }

  /** s, by tested column and unit. */
  double[][] scores(double[] residuals) {
    double[][] scores = new double[adjusted.length][];
    Arrays.setAll(scores, s -> whitening.sums(adjusted[s], residuals));
    return scores;
  }

  /** Each unit's part of Σ W², for one tested column. */
  double[] noise() {
    return products(0, 0, 0, 0);
  }

  /** For several columns, the denominator's in Hotelling's test of a Wishart matrix as noisy. */
  double df() {
    int q = adjusted.length;
    double variance = 0;
    for (int s = 0; s < q; s++) {
      variance += 2 * Arrays.stream(products(s, s, s, s)).sum();
      for (int t = 0; t < s; t++) {
        variance += 2 * Arrays.stream(products(s, t, t, s)).sum();
        variance += 2 * Arrays.stream(products(s, s, t, t)).sum();
      }
    }
    return Math.max(1, q * (q + 1) / variance - q + 1);
  }

  /**
   * Σ_h W_gh·W′_gh for each unit g, where W joins the columns s and t, and W′ joins u and v. No
   * matrix of units by units is formed: M is I less the products of the basis.
   */
  private double[] products(int s, int t, int u, int v) {
    double[] own = whitening.sums(adjusted[s], adjusted[t]);
    double[] other = whitening.sums(adjusted[u], adjusted[v]);
    double[] sums = Vectors.product(own, other);
    for (int j = 0; j < loadings[s].length; j++) {
      subtractProduct(sums, own, loadings[u][j], loadings[v][j]);
      subtractProduct(sums, other, loadings[s][j], loadings[t][j]);
      for (int k = 0; k < loadings[s].length; k++) {
        if (strataCount > 1 && (j == 0 || k == 0)) {
          addWithinStrata(sums, loadings[s][j], loadings[u][k], loadings[t][j], loadings[v][k]);
        } else {
          addProduct(
              sums, Vectors.dot(loadings[t][j], loadings[v][k]), loadings[s][j], loadings[u][k]);
        }
      }
    }
    return Vectors.scaled(sums, 1 / (trace * trace));
  }

  /** The strata's column joins only the units of one stratum. */
  private void addWithinStrata(double[] sums, double[] a, double[] b, double[] c, double[] d) {
    double[] totals = new double[strataCount];
    for (int h = 0; h < sums.length; h++) {
      totals[unitStrata[h]] += c[h] * d[h];
    }
    for (int g = 0; g < sums.length; g++) {
      sums[g] += a[g] * b[g] * totals[unitStrata[g]];
    }
  }

  private static void addProduct(double[] sums, double factor, double[] a, double[] b) {
    for (int g = 0; g < sums.length; g++) {
      sums[g] += a[g] * b[g] * factor;
    }
  }

  private static void subtractProduct(double[] sums, double[] a, double[] b, double[] c) {
    for (int g = 0; g < sums.length; g++) {
      sums[g] -= a[g] * b[g] * c[g];
    }
  }

  private double[] adjusted(double[] w, List<double[]> columns, double[] shares) {
    double[] a = new double[w.length];
    for (int g = 0; g < unitStrata.length; g++) {
      int r = whitening.start(g);
      if (whitening.start(g + 1) > r + 1) {
        addRoot(a, w, columns, r, whitening.start(g + 1));
      } else if (shares[r] > Basis.COLLINEAR) {
        a[r] = w[r] / (jackknife ? shares[r] : Math.sqrt(shares[r]));
      } else if (Math.abs(w[r]) > Basis.COLLINEAR) {
        // A row that is fitted exactly, such as the only one at a site, must not move the estimate.
        a[r] = Double.NaN;
      }
    }
    return a;
  }

  /**
   * (I − H)^(−1/2)·w over one unit's rows, by the binomial series w + ½Hw + ⅜H²w + …, or (I −
   * H)⁻¹·w.
   */
  private void addRoot(double[] a, double[] w, List<double[]> columns, int from, int to) {
    double[] term = Arrays.copyOfRange(w, from, to);
    for (int k = 1; Vectors.dot(term, term) > 1e-28; k++) {
      if (k > MOST_TERMS) {
        a[from] = Double.NaN;
        return;
      }
      double[] next = new double[term.length];
      for (double[] column : columns) {
        double projection = 0;
        for (int r = from; r < to; r++) {
          projection += column[r] * term[r - from];
        }
        for (int r = from; r < to; r++) {
          next[r - from] += (jackknife ? 1 : 1 - 0.5 / k) * projection * column[r];
        }
      }
      for (int r = from; r < to; r++) {
        a[r] += term[r - from];
      }
      term = next;
    }
  }
}
