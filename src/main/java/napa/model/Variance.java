package napa.model;

import java.io.Serializable;
import java.util.List;
import java.util.stream.DoubleStream;
import napa.math.Moments;
import napa.math.Vectors;
import napa.shard.Column;

/**
 * How an estimate's error is judged: step 1 of {@code calibrated}, from a fit to z. Every labelling
 * goes through the same formula.
 */
public interface Variance extends Serializable {
  /** The make-up of the variance, by location, which is pooled. NaN where nothing varies. */
  List<double[]> ratios(Fit fit);

  /** Ω: how much that make-up varies from place to place. */
  double heterogeneity(List<Moments> ratios);

  /** Figures of which one is large if the variances differ on average. */
  default double[] inequalities(List<Moments> ratios) {
    return ratios.stream()
        .flatMapToDouble(one -> DoubleStream.of(one.mean(), -one.mean()))
        .toArray();
  }

  double[] z(Fit fit, Pooling pooling);

  /**
   * U, for the observed labelling: the mean over the spread, which no labelling changes.
   *
   * @param unequal whether the variances differ as in no shuffle, so that the mean follows the test
   */
  default double[] auxiliary(Observed observed, Pooling pooling, boolean unequal) {
    double[] mean = observed.tile().get(Column.MEAN);
    double[] spread = observed.spread();
    return Vectors.of(mean.length, i -> spread[i] > 0 ? mean[i] / spread[i] : 0);
  }

  /** How many subjects the weakest part of the variance is worth. */
  default double support(DegreesOfFreedom freedom) {
    return freedom.df() / 2 + 1;
  }

  /**
   * The noise at one location over that of the whole map: of the rows that lower the estimate, of
   * those that leave it alone, and of those that raise it.
   */
  default double[] localNoise(Fit fit, int i, Pooling pooling) {
    return new double[] {1, 1, 1};
  }

  /** A sentence for the methods paragraph. */
  String description(Pooling observed);
}
