package napa.model;

import java.util.List;
import napa.math.Moments;
import napa.math.Vectors;

/**
 * The variance of a test whose signs are flipped: the sandwich's own, with nothing pooled. Flips
 * are symmetric whatever the noise, so any {@link UnitSkew} is taken out of the observed score.
 */
record UnitVariance(boolean ofMean) implements Variance {
  /** Conditions that differ in their variances tie the units' means to their scores. */
  @Override
  public List<double[]> ratios(Fit fit) {
    return List.of(fit.levelCorrelation());
  }

  @Override
  public double heterogeneity(List<Moments> ratios) {
    return ratios.get(0).squares() / Math.max(1, ratios.get(0).count());
  }

  @Override
  public double[] z(Fit fit, Pooling pooling) {
    int q = fit.effects().length;
    double[] inverseDf = new double[fit.size()];
    for (int i = 0; i < inverseDf.length; i++) {
      inverseDf[i] = 1 / fit.freedom(i).df();
    }
    double[] z0 =
        q == 1
            ? NormalScores.ofT(t(fit), inverseDf)
            : Vectors.of(fit.size(), i -> NormalScores.ofF(fit.hotelling(i), q, inverseDf[i]));
    return pooling.skew().isNotable()
        ? NormalScores.unskewed(z0, pooling.skew().gamma(fit), 1)
        : z0;
  }

  /** A test of the mean has only the spread left. */
  @Override
  public double[] auxiliary(Observed observed, Pooling pooling, boolean unequal) {
    if (ofMean) {
      return observed.spread();
    }
    double[] plain = Variance.super.auxiliary(observed, pooling, unequal);
    Fit fit = observed.fit();
    double[] t = t(fit);
    return Vectors.of(
        plain.length,
        i -> {
          // For pairs, the mean difference over the differences' deviation, with divisor n.
          double change = t[i] / Math.sqrt(fit.freedom(i).df());
          double tie = pooling.shrink(fit.levelCorrelation()[i], pooling.mean(0));
          boolean tied = unequal && observed.spread()[i] > 0;
          return plain[i] - (tied ? tie * change * Math.hypot(1, change) : 0);
        });
  }

  @Override
  public double support(DegreesOfFreedom freedom) {
    return freedom.df() + 1;
  }

  @Override
  public String description(Pooling observed) {
    return "Each test became a normal score%s."
        .formatted(
            observed.skew().isNotable() ? ", corrected for the mean skewness over locations" : "");
  }

  private static double[] t(Fit fit) {
    double[] effect = fit.effects()[0];
    double[] variance = fit.covariances()[0];
    double[] t = new double[effect.length];
    for (int i = 0; i < t.length; i++) {
      t[i] = effect[i] / Math.sqrt(variance[i]);
    }
    return t;
  }
}
