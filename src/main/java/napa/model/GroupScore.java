package napa.model;

import static napa.shard.Column.CASE_DF;
import static napa.shard.Column.CASE_SQUARED_SE;
import static napa.shard.Column.CASE_UNIT_ERROR;
import static napa.shard.Column.CONTROL_DF;
import static napa.shard.Column.CONTROL_SQUARED_SE;
import static napa.shard.Column.CONTROL_UNIT_ERROR;
import static napa.shard.Column.CONTROL_WEIGHT;
import static napa.shard.Column.DIFFERENCE;
import static napa.shard.Column.MEAN_CASE;
import static napa.shard.Column.MEAN_CONTROL;
import static napa.shard.Column.SPREAD;

import java.util.Arrays;
import napa.math.Vectors;
import napa.shard.Column;
import napa.shard.Tile;

/**
 * The score of two independent groups. The case group's share g of the squares is shrunk towards
 * its mean over the locations, so that t lies between the pooled test and Welch's.
 */
public record GroupScore() implements Score.Pooled {
  /** The groups' parts of a tile's variances, by location. Without covariates a0 = 1/n1. */
  record Parts(double[] a, double[] b, double[] a0, double[] b0, double[] df1, double[] df2) {
    Parts(Tile tests) {
      this(
          tests.get(CASE_SQUARED_SE),
          tests.get(CONTROL_SQUARED_SE),
          tests.get(CASE_UNIT_ERROR),
          tests.get(CONTROL_UNIT_ERROR),
          tests.get(CASE_DF),
          tests.get(CONTROL_DF));
    }

    /** SS. */
    double[] squares() {
      double[] squares = new double[a.length];
      addSquares(df1, a, a0, squares);
      addSquares(df2, b, b0, squares);
      return squares;
    }

    /** ν1/(ν1 + ν2), which is what g is expected to be under equal variances. */
    double[] expectedShares() {
      double[] expected = new double[a.length];
      for (int i = 0; i < expected.length; i++) {
        expected[i] = df1[i] / (df1[i] + df2[i]);
      }
      return expected;
    }

    /** g̃; NaN where nothing varies. */
    double[] shares(double[] squares, Pooling pooling) {
      double c = pooling.kept();
      double shift = pooling.sums().meanDeparture();
      double[] g = new double[a.length];
      double[] expected = expectedShares();
      addSquares(df1, a, a0, g);
      for (int i = 0; i < g.length; i++) {
        g[i] = c * g[i] / squares[i] + (1 - c) * (expected[i] + shift);
      }
      for (int i = 0; i < g.length; i++) {
        g[i] = Math.max(0, Math.min(1, g[i]));
      }
      return g;
    }

    /** The case group's squared standard error, for each unit of SS. */
    double[] caseErrors(double[] g) {
      double[] error = new double[g.length];
      for (int i = 0; i < g.length; i++) {
        error[i] = g[i] * a0[i] / df1[i];
      }
      return error;
    }

    double[] controlErrors(double[] g) {
      double[] error = new double[g.length];
      for (int i = 0; i < g.length; i++) {
        error[i] = (1 - g[i]) * b0[i] / df2[i];
      }
      return error;
    }

    /** Welch's 1/df for these shares of the case group. */
    void addInverseDf(double weight, double[] share, double[] sum) {
      for (int i = 0; i < sum.length; i++) {
        sum[i] += weight * share[i] * share[i] / df1[i];
      }
      for (int i = 0; i < sum.length; i++) {
        sum[i] += weight * (1 - share[i]) * (1 - share[i]) / df2[i];
      }
    }

    private static void addSquares(double[] df, double[] error, double[] unitError, double[] sum) {
      for (int i = 0; i < sum.length; i++) {
        sum[i] += df[i] * error[i] / unitError[i];
      }
    }
  }

  @Override
  public String description() {
    return "The ratio of the groups' variances was pooled over locations as far as it varied no more than under shuffling, and each t was turned into a normal score, corrected for skewness.";
  }

  @Override
  public VarianceSums sums(Tile tests) {
    Parts parts = new Parts(tests);
    double[] weight = tests.get(CONTROL_WEIGHT);
    double[] g = parts.shares(parts.squares(), Pooling.NONE);
    double[] expected = parts.expectedShares();
    double[] sums = new double[5];
    for (int i = 0; i < weight.length; i++) {
      double variance = parts.a[i] + parts.b[i];
      if (variance > 0) {
        double departure = g[i] - expected[i];
        sums[0]++;
        sums[1] += departure;
        sums[2] += departure * departure;
        sums[3] += expected[i];
        sums[4] += weight[i] - parts.a[i] / variance;
      }
    }
    return new VarianceSums(sums[0], sums[1], sums[2], sums[3], sums[4]);
  }

  @Override
  public double heterogeneity(VarianceSums sums) {
    return sums.variance() == 0
        ? 0
        : sums.variance() / Math.pow(sums.mean() * (1 - sums.mean()), 2);
  }

  /** A line of the formula at a time, since only short loops become vector instructions. */
  @Override
  public double[] z(Tile tests, Pooling pooling) {
    Parts parts = new Parts(tests);
    int size = tests.size();
    double c = pooling.kept();
    double[] squares = parts.squares();
    double[] g = parts.shares(squares, pooling);
    double[] f = parts.caseErrors(g);
    double[] t = parts.controlErrors(g);
    for (int i = 0; i < size; i++) {
      t[i] += f[i];
    }
    for (int i = 0; i < size; i++) {
      f[i] /= t[i];
    }
    double[] difference = tests.get(DIFFERENCE);
    for (int i = 0; i < size; i++) {
      t[i] = difference[i] / Math.sqrt(squares[i] * t[i]);
    }
    double[] inverseDf = squares;
    Arrays.fill(inverseDf, 0);
    parts.addInverseDf(1 - c, g, inverseDf);
    parts.addInverseDf(c, f, inverseDf);
    return Score.unskewed(Score.normal(t, inverseDf), tests, pooling);
  }

  /**
   * The mean of all values over their spread, which no labelling changes. Under unequal variances
   * that mean follows d, and the groups are weighted by their precision instead.
   */
  @Override
  public double[] auxiliary(Tile tests, Pooling pooling, boolean unequal) {
    double[] precise = controlWeights(tests, pooling);
    return Vectors.of(
        tests.size(),
        i -> {
          double cases = tests.get(Column.N_CASE)[i];
          double weight =
              unequal ? precise[i] : 1 - cases / (cases + tests.get(Column.N_CONTROL)[i]);
          return ((1 - weight) * tests.get(MEAN_CASE)[i] + weight * tests.get(MEAN_CONTROL)[i])
              / tests.get(SPREAD)[i];
        });
  }

  /** f, and with covariates what they add to it, both shrunk. */
  private static double[] controlWeights(Tile tests, Pooling pooling) {
    Parts parts = new Parts(tests);
    double[] g = parts.shares(parts.squares(), pooling);
    double[] a = parts.caseErrors(g);
    double[] b = parts.controlErrors(g);
    return Vectors.of(
        g.length,
        i ->
            a[i] / (a[i] + b[i])
                + pooling.shrink(
                    tests.get(CONTROL_WEIGHT)[i] - parts.a[i] / (parts.a[i] + parts.b[i]),
                    pooling.sums().meanTie()));
  }
}
