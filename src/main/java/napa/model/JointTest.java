package napa.model;

import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import napa.math.Tails;
import napa.math.Vectors;
import napa.shard.Column;
import napa.shard.Tile;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * One test of several measures: χ² = zᵀC⁻¹z over their scores at a location, which are the rows.
 * Like an F it has no direction.
 *
 * @param whitening rows that turn the scores into uncorrelated ones; as many as C's rank
 */
public record JointTest(double[][] whitening, double labellings) implements Design {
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

  /** Takes the scores by measure and then location. */
  public double[] z(double[][] scores) {
    double[] statistic = chiSquared(scores);
    return Vectors.of(
        statistic.length,
        i -> NormalScores.ofF(statistic[i] / whitening.length, whitening.length, 0));
  }

  @Override
  public Observed observe(Block strip, MissingDataRule missingRule) {
    int width = strip.sites().size();
    double[] statistic = chiSquared(strip.values());
    double[] z = z(strip.values());
    IntPredicate tested = i -> !Double.isNaN(statistic[i]);
    Tile tests =
        Tile.of(strip.sites())
            .with(Column.STATISTIC, statistic)
            .with(Column.Z, z)
            .with(Column.P, i -> Tails.normal(z[i]))
            .with(Column.AUXILIARY, i -> 0);
    return new Observed(
        tests.select(IntStream.range(0, width).filter(tested).toArray()),
        Fit.of(List.of(), 0),
        new double[0],
        Map.of(
            Untested.MISSING,
            IntStream.range(0, width)
                .filter(tested.negate())
                .map(i -> strip.sites().locations()[i])
                .toArray()));
  }

  private double[] chiSquared(double[][] scores) {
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
