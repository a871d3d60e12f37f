package napa.model;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import napa.math.Moments;
import napa.math.Vectors;

/**
 * The variance of an F whose rows are permuted. HC2's covariance over least squares' variance is
 * shrunk towards its mean over the locations, so that the test lies between the classical F and
 * Wald's.
 */
record PooledF(int columns) implements Variance {
  @Override
  public List<double[]> ratios(Fit fit) {
    return Arrays.stream(fit.covariances())
        .map(covariance -> Vectors.of(fit.size(), i -> covariance[i] / fit.residualVariance(i)))
        .toList();
  }

  /** By sums over the whole matrix, which no choice of the tested columns changes. */
  @Override
  public double heterogeneity(List<Moments> ratios) {
    double size = wholeSum(ratios, ratio -> ratio.mean() * ratio.mean());
    return size > 0 ? wholeSum(ratios, ratio -> ratio.squares() / ratio.count()) / size : 0;
  }

  /** How far the mean covariance lies from that of equal variances. */
  @Override
  public double[] inequalities(List<Moments> ratios) {
    double trace =
        IntStream.range(0, columns)
            .mapToDouble(s -> ratios.get(PackedSymmetric.index(s, s)).mean())
            .sum();
    return new double[] {
      Math.sqrt(
          Math.abs(wholeSum(ratios, ratio -> ratio.mean() * ratio.mean()) - 2 * trace + columns))
    };
  }

  @Override
  public double[] z(Fit fit, Pooling pooling) {
    double c = pooling.shrinkage();
    double[] effects = new double[columns];
    double[] covariance = new double[PackedSymmetric.size(columns)];
    double[] means = Vectors.of(covariance.length, pooling::mean);
    double[] z = new double[fit.size()];
    for (int i = 0; i < z.length; i++) {
      double variance = fit.residualVariance(i);
      for (int s = 0; s < columns; s++) {
        effects[s] = fit.effects()[s][i];
      }
      for (int k = 0; k < means.length; k++) {
        covariance[k] = pooling.shrink(fit.covariances()[k][i], means[k] * variance);
      }
      double df = fit.freedom(i).df();
      double f = PackedSymmetric.wald(effects, covariance) * df / (df + c * (columns - 1));
      z[i] = NormalScores.ofF(f, columns, (1 - c) / fit.freedom(i).residualDf() + c / df);
    }
    return z;
  }

  @Override
  public String description(Pooling observed) {
    return "Each F became a normal score, with its ratios of variances partly pooled over locations.";
  }

  private double wholeSum(List<Moments> ratios, ToDoubleFunction<Moments> term) {
    return Arrays.stream(
            PackedSymmetric.of(
                columns,
                (s, t) ->
                    (s == t ? 1 : 2) * term.applyAsDouble(ratios.get(PackedSymmetric.index(s, t)))))
        .sum();
  }
}
