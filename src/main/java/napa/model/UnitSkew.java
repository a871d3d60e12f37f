package napa.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import napa.math.Vectors;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * The skew of the units' scores s, which flipped signs cannot imitate. For one tested column it is
 * γ, the mean over locations of Σs³/(Σs²)^1.5: a location's own is least where its t is extreme.
 * For several, the same means of all products give a γ in any direction.
 *
 * @param squares the sums over locations, for each two columns
 * @param cubes the same for each three
 * @param fourths the same of Σs⁴/(Σs²)², for each column
 */
public record UnitSkew(
    int columns, double locations, double[] squares, double[] cubes, double[] fourths)
    implements Serializable {
  static final UnitSkew NONE = new UnitSkew(0, 0, new double[0], new double[0], new double[0]);
  private static final double NOTABLE = 0.02;

  /** From some tested locations. */
  public static UnitSkew of(Model model, Block block) {
    int q = model.tested().size();
    UnitSkew sums =
        new UnitSkew(
            q, block.sites().size(), new double[q * q], new double[q * q * q], new double[q]);
    for (Strip.Pattern pattern : Strip.patterns(block, model)) {
      LeastSquares fitter = model.among(pattern.rows());
      pattern.forEach(
          block, (values, k) -> sums.add(fitter.sandwich.scores(fitter.residuals(values))));
    }
    return sums;
  }

  public UnitSkew plus(UnitSkew other) {
    return new UnitSkew(
        columns,
        locations + other.locations,
        Vectors.sum(squares, other.squares),
        Vectors.sum(cubes, other.cubes),
        Vectors.sum(fourths, other.fourths));
  }

  public boolean isNotable() {
    return Math.sqrt(Vectors.dot(cubes, cubes)) > NOTABLE * locations;
  }

  /** How many equal, normal scores would share the variance as unevenly: G give 3/(G + 2). */
  public double effectiveUnits() {
    return 3 * locations / Arrays.stream(fourths).average().orElseThrow() - 2;
  }

  /** γ at each location: of the one column, or in the direction in which its F is largest. */
  double[] gamma(Fit fit) {
    if (columns == 1) {
      return Vectors.filled(fit.size(), cubes[0] / locations);
    }
    RealMatrix covariance = MatrixUtils.createRealMatrix(columns, columns);
    IntStream.range(0, squares.length)
        .forEach(k -> covariance.setEntry(k / columns, k % columns, squares[k] / locations));
    RealMatrix inverse = new SingularValueDecomposition(covariance).getSolver().getInverse();
    return Vectors.of(
        fit.size(),
        i -> {
          double[] v = inverse.operate(Vectors.of(columns, s -> fit.effects()[s][i]));
          double cube = 0;
          for (int k = 0; k < cubes.length; k++) {
            cube += cubes[k] * v[k / squares.length] * v[k / columns % columns] * v[k % columns];
          }
          return cube == 0
              ? 0
              : cube / locations / Math.pow(Vectors.dot(v, covariance.operate(v)), 1.5);
        });
  }

  /** Scaled so that the columns' mean variance is 1. */
  private void add(double[][] scores) {
    double variance = Arrays.stream(scores).mapToDouble(s -> Vectors.dot(s, s)).sum() / columns;
    double scale = Math.pow(variance, 1.5);
    for (int k = 0; k < columns; k++) {
      double total = Vectors.dot(scores[k], scores[k]);
      fourths[k] += Arrays.stream(scores[k]).map(s -> s * s * s * s).sum() / (total * total);
    }
    for (int k = 0; k < squares.length; k++) {
      double[] first = scores[k / columns];
      double[] second = scores[k % columns];
      squares[k] += Vectors.dot(first, second) / variance;
      for (int u = 0; u < columns; u++) {
        cubes[k * columns + u] += Vectors.dot(first, second, scores[u]) / scale;
      }
    }
  }
}
