package napa.model;

import java.util.List;
import napa.math.Moments;
import napa.math.Vectors;

/**
 * The variance of a t whose rows are permuted. Each side of the contrast, such as a group, has its
 * own variance, v times the pooled one. Both v are shrunk towards their means over the locations,
 * so t lies between least squares' and HC2's: for two groups, between Student's and Welch's.
 */
record PooledT() implements Variance {
  /** Keeps a side without any spread from being divided by 0. */
  private static final double LEAST_RATIO = 0.01;

  private static final int UPPER = 0;
  private static final int LOWER = 1;

  @Override
  public List<double[]> ratios(Fit fit) {
    return List.of(
        Vectors.of(fit.size(), i -> upper(fit, i)), Vectors.of(fit.size(), i -> lower(fit, i)));
  }

  @Override
  public double heterogeneity(List<Moments> ratios) {
    return Math.pow(Pooling.variation(ratios.get(UPPER)) + Pooling.variation(ratios.get(LOWER)), 2);
  }

  @Override
  public double[] z(Fit fit, Pooling pooling) {
    Terms terms = new Terms(fit.size());
    for (int from = 0, to = 1; to <= fit.size(); to++) {
      if (to == fit.size() || fit.patterns()[to] != fit.patterns()[from]) {
        terms.fill(fit, pooling, from, to);
        from = to;
      }
    }
    return NormalScores.unskewed(
        NormalScores.ofT(terms.t, terms.inverseDf), terms.gamma, pooling.shrinkage());
  }

  /** The terms of step 1, by location. */
  private record Terms(
      double[] a,
      double[] b,
      double[] f,
      double[] g,
      double[] t,
      double[] inverseDf,
      double[] gamma) {
    Terms(int n) {
      this(
          new double[n],
          new double[n],
          new double[n],
          new double[n],
          new double[n],
          new double[n],
          new double[n]);
    }

    /** For locations with the same gaps. Only short loops become vector instructions. */
    void fill(Fit fit, Pooling pooling, int from, int to) {
      DegreesOfFreedom freedom = fit.freedom(from);
      DegreesOfFreedom.Side one = freedom.upper();
      DegreesOfFreedom.Side two = freedom.lower();
      double c = pooling.shrinkage();
      double pooled1 = (1 - c) * pooling.mean(UPPER) * one.share() / freedom.residualDf();
      double pooled2 = (1 - c) * pooling.mean(LOWER) * two.share() / freedom.residualDf();
      double odds = two.residualDf() / two.share() * one.share() / one.residualDf();
      double[] squares = fit.squares();
      double[] upper = fit.upperVariance();
      double[] variance = fit.covariances()[0];
      double[] effect = fit.effects()[0];
      double[] skewness = fit.skewness();
      for (int i = from; i < to; i++) {
        a[i] = c * upper[i] + pooled1 * squares[i];
      }
      for (int i = from; i < to; i++) {
        b[i] = c * (variance[i] - upper[i]) + pooled2 * squares[i];
      }
      for (int i = from; i < to; i++) {
        t[i] = effect[i] / Math.sqrt(a[i] + b[i]);
      }
      for (int i = from; i < to; i++) {
        f[i] = a[i] / (a[i] + b[i]);
      }
      for (int i = from; i < to; i++) {
        g[i] = a[i] / (a[i] + odds * b[i]);
      }
      addWelch(g, (1 - c) / one.residualDf(), (1 - c) / two.residualDf(), from, to);
      addWelch(f, c * one.inverseDf(), c * two.inverseDf(), from, to);
      double skewFactor = freedom.skewFactor();
      for (int i = from; i < to; i++) {
        gamma[i] = skewness[i] * skewFactor;
      }
    }

    private void addWelch(double[] share, double first, double second, int from, int to) {
      for (int i = from; i < to; i++) {
        inverseDf[i] += first * share[i] * share[i] + second * (1 - share[i]) * (1 - share[i]);
      }
    }
  }

  /** Under unequal variances the mean's regression on the effect is taken out of it. */
  @Override
  public double[] auxiliary(Observed observed, Pooling pooling, boolean unequal) {
    double[] plain = Variance.super.auxiliary(observed, pooling, unequal);
    Fit fit = observed.fit();
    return Vectors.of(
        plain.length,
        i -> {
          double variance =
              pooling.shrink(upper(fit, i), pooling.mean(UPPER)) * fit.freedom(i).upper().share()
                  + pooling.shrink(lower(fit, i), pooling.mean(LOWER))
                      * fit.freedom(i).lower().share();
          double slope =
              pooling.shrink(fit.meanCovariance()[i], pooling.sums().meanCovariance().mean())
                  / variance;
          return plain[i] - (unequal ? slope * fit.effects()[0][i] / observed.spread()[i] : 0);
        });
  }

  @Override
  public double support(DegreesOfFreedom freedom) {
    return 1 / Math.max(freedom.upper().inverseDf(), freedom.lower().inverseDf()) + 1;
  }

  @Override
  public double[] localNoise(Fit fit, int i, Pooling pooling) {
    return new double[] {
      localNoise(lower(fit, i) / pooling.mean(LOWER), pooling),
      1,
      localNoise(upper(fit, i) / pooling.mean(UPPER), pooling)
    };
  }

  @Override
  public String description(Pooling observed) {
    return "Each t became a normal score, corrected for skewness and with its ratio of variances partly pooled over locations.";
  }

  private static double localNoise(double ratio, Pooling pooling) {
    return ratio >= 0 ? Math.sqrt(Math.max(LEAST_RATIO, pooling.shrink(ratio, 1))) : 1;
  }

  private static double upper(Fit fit, int i) {
    return ratio(fit, i, fit.upperVariance()[i], fit.freedom(i).upper());
  }

  private static double lower(Fit fit, int i) {
    return ratio(fit, i, lowerVariance(fit, i), fit.freedom(i).lower());
  }

  private static double lowerVariance(Fit fit, int i) {
    return Math.abs(fit.covariances()[0][i] - fit.upperVariance()[i]);
  }

  /** v: a side's part of HC2's variance, over what least squares expects of it. */
  private static double ratio(Fit fit, int i, double variance, DegreesOfFreedom.Side side) {
    return variance * fit.freedom(i).residualDf() / (fit.squares()[i] * side.share());
  }
}
