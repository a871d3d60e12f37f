package napa.design;

import static napa.stage.Column.CASE_DF;
import static napa.stage.Column.CASE_ERROR;
import static napa.stage.Column.CASE_UNIT_ERROR;
import static napa.stage.Column.CONTROL_DF;
import static napa.stage.Column.CONTROL_ERROR;
import static napa.stage.Column.CONTROL_UNIT_ERROR;
import static napa.stage.Column.CONTROL_WEIGHT;
import static napa.stage.Column.DIFFERENCE;
import static napa.stage.Column.MEAN_CASE;
import static napa.stage.Column.MEAN_CONTROL;
import static napa.stage.Column.SKEWNESS;
import static napa.stage.Column.SKEW_FACTOR;
import static napa.stage.Column.SPREAD;

import napa.math.Vectors;
import napa.stage.Column;
import napa.stage.Tile;

/**
 * The score of two independent groups. The case group's share g of the squares is shrunk towards
 * its mean over the locations, so that t lies between the pooled test and Welch's.
 */
public record GroupScore() implements Score.Pooled {
  /** The groups' parts of a tile's variances, by location. Without covariates a0 = 1/n1. */
  record Parts(double[] a, double[] b, double[] a0, double[] b0, double[] df1, double[] df2) {
    Parts(Tile tests) {
      this(
          tests.get(CASE_ERROR),
          tests.get(CONTROL_ERROR),
          tests.get(CASE_UNIT_ERROR),
          tests.get(CONTROL_UNIT_ERROR),
          tests.get(CASE_DF),
          tests.get(CONTROL_DF));
    }

    double caseSquares(int i) {
      return df1[i] * a[i] / a0[i];
    }

    double squares(int i) {
      return caseSquares(i) + df2[i] * b[i] / b0[i];
    }

    double expectedShare(int i) {
      return df1[i] / (df1[i] + df2[i]);
    }

    double departure(int i) {
      return caseSquares(i) / squares(i) - expectedShare(i);
    }

    /** g̃. */
    double share(int i, Pooling pooling, double meanDeparture) {
      double share = expectedShare(i) + pooling.shrink(departure(i), meanDeparture);
      return share < 0 ? 0 : share > 1 ? 1 : share;
    }

    /** The squared standard error of a share of all the squares, as a share of them. */
    double caseError(int i, double share) {
      return share * a0[i] / df1[i];
    }

    double controlError(int i, double share) {
      return (1 - share) * b0[i] / df2[i];
    }
  }

  @Override
  public VarianceSums sums(Tile tests) {
    Parts parts = new Parts(tests);
    double[] weight = tests.get(CONTROL_WEIGHT);
    double[] sums = new double[5];
    for (int i = 0; i < weight.length; i++) {
      double variance = parts.a[i] + parts.b[i];
      if (variance > 0) {
        double departure = parts.departure(i);
        sums[0]++;
        sums[1] += departure;
        sums[2] += departure * departure;
        sums[3] += parts.expectedShare(i);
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

  @Override
  public double[] z(Tile tests, Pooling pooling) {
    Parts parts = new Parts(tests);
    double[] difference = tests.get(DIFFERENCE);
    double[] skewness = tests.get(SKEWNESS);
    double[] skewFactor = tests.get(SKEW_FACTOR);
    double c = pooling.kept();
    double meanDeparture = pooling.sums().meanDeparture();
    double[] z = new double[difference.length];
    for (int i = 0; i < z.length; i++) {
      double squares = parts.squares(i);
      if (squares > 0) {
        double g = parts.share(i, pooling, meanDeparture);
        double a = parts.caseError(i, g);
        double variance = a + parts.controlError(i, g);
        double f = a / variance;
        double inverseDf =
            ((1 - c) * g * g + c * f * f) / parts.df1[i]
                + ((1 - c) * (1 - g) * (1 - g) + c * (1 - f) * (1 - f)) / parts.df2[i];
        double t = difference[i] / Math.sqrt(squares * variance);
        z[i] = Score.unskewed(Score.normal(t, inverseDf), skewness[i] * skewFactor[i], pooling);
      }
    }
    return z;
  }

  /**
   * The mean of all values over their spread, which no labelling changes. Under unequal variances
   * that mean follows d, and the groups are weighted by their precision instead.
   */
  @Override
  public double[] auxiliary(Tile tests, Pooling pooling, boolean unequal) {
    Parts parts = new Parts(tests);
    return Vectors.of(
        tests.size(),
        i -> {
          double cases = tests.get(Column.N_CASE)[i];
          double weight =
              unequal
                  ? controlWeight(parts, tests.get(CONTROL_WEIGHT)[i], i, pooling)
                  : 1 - cases / (cases + tests.get(Column.N_CONTROL)[i]);
          return ((1 - weight) * tests.get(MEAN_CASE)[i] + weight * tests.get(MEAN_CONTROL)[i])
              / tests.get(SPREAD)[i];
        });
  }

  /** f, and with covariates what they add to it, both shrunk. */
  private static double controlWeight(Parts parts, double unshrunk, int i, Pooling pooling) {
    double g = parts.share(i, pooling, pooling.sums().meanDeparture());
    double f = parts.caseError(i, g) / (parts.caseError(i, g) + parts.controlError(i, g));
    double tie = unshrunk - parts.a[i] / (parts.a[i] + parts.b[i]);
    return f + pooling.shrink(tie, pooling.sums().meanTie());
  }
}
