package napa.model;

import java.util.stream.IntStream;
import napa.math.Vectors;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * One test of several measures: χ² = zᵀC⁻¹z over their scores at a location, which are the rows.
 * Like an F it has no direction.
 *
 * @param whitening rows that turn the scores into uncorrelated ones; as many as C's rank
 */
public record JointTest(double[][] whitening, double labellings) implements Combination {
  /** They give the measures' correlation to a method that has no shuffles of its own. */
  public static final int LEAST_SHUFFLES = 199;

  /**
   * A direction with less of a measure's variance is one in which the measures repeat each other.
   */
  private static final double LEAST_VARIANCE = 1e-3;

  /** From the sums of products of the scores in the shuffles. */
  public static JointTest of(RealMatrix products, double labellings) {
    int count = products.getRowDimension();
    RealMatrix scale =
        MatrixUtils.createRealDiagonalMatrix(
            Vectors.of(count, k -> 1 / Math.sqrt(products.getEntry(k, k))));
    var correlation = new SingularValueDecomposition(scale.multiply(products).multiply(scale));
    double[] variances = correlation.getSingularValues();
    return new JointTest(
        IntStream.range(0, count)
            .filter(k -> variances[k] > LEAST_VARIANCE)
            .mapToObj(
                k ->
                    correlation
                        .getU()
                        .getColumnVector(k)
                        .mapDivide(Math.sqrt(variances[k]))
                        .toArray())
            .toArray(double[][]::new),
        labellings);
  }

  @Override
  public boolean isSigned() {
    return false;
  }

  @Override
  public double[] z(double[][] scores, int labelling) {
    double[] statistic = statistic(scores);
    return Vectors.of(
        statistic.length,
        i -> NormalScores.ofF(statistic[i] / whitening.length, whitening.length, 0));
  }

  @Override
  public double[] statistic(double[][] scores) {
    double[] sums = new double[scores[0].length];
    for (double[] direction : whitening) {
      for (int i = 0; i < sums.length; i++) {
        double component = 0;
        for (int k = 0; k < scores.length; k++) {
          component += direction[k] * scores[k][i];
        }
        sums[i] += component * component;
      }
    }
    return sums;
  }
}
