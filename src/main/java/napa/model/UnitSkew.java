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
 * @param unitCubes the same of s·|s|², by unit and then column
 */
public record UnitSkew(
    int columns, double locations, double[] squares, double[] cubes, double[] unitCubes)
    implements Serializable {
  static final UnitSkew NONE = empty(0, 0, 0);
  private static final double NOTABLE = 0.02;

  /** From some tested locations. */
  public static UnitSkew of(Model model, Block block) {
    UnitSkew sums = empty(model.tested().size(), block.sites().size(), model.units().count());
    for (ObservedFits.Pattern pattern : ObservedFits.patterns(block, model)) {
      LeastSquares fitter = pattern.fitter(model, block);
      pattern.forEach(
          block,
          (values, k) ->
              sums.add(fitter.sandwich.scores(fitter.residuals(values)), fitter.whitening.units));
    }
    return sums;
  }

  private static UnitSkew empty(int q, int locations, int units) {
    return new UnitSkew(
        q, locations, new double[q * q], new double[q * q * q], new double[units * q]);
  }

  public UnitSkew plus(UnitSkew other) {
    return new UnitSkew(
        columns,
        locations + other.locations,
        Vectors.sum(squares, other.squares),
        Vectors.sum(cubes, other.cubes),
        Vectors.sum(unitCubes, other.unitCubes));
  }

  public boolean isNotable() {
    return Math.sqrt(Vectors.dot(cubes, cubes)) > NOTABLE * locations;
  }

  /**
   * Few units understate their skew, the more so the fewer of them carry it. With m each unit's
   * part of γ, those are G = γ²/Σm². So γ is multiplied by 1 + 6/G, up to 2, unless G is so small
   * that one odd unit would explain it.
   */
  private double understatement() {
    double[] gamma = new double[columns];
    IntStream.range(0, unitCubes.length).forEach(k -> gamma[k % columns] += unitCubes[k]);
    double carriers = Vectors.dot(gamma, gamma) / Vectors.dot(unitCubes, unitCubes);
    return carriers > 2 ? Math.min(1 + 6 / carriers, 2) : 1;
  }

  /** γ at each location: of the one column, or in the direction in which its F is largest. */
  double[] gamma(Fit fit) {
    double scale = understatement() / locations;
    if (columns == 1) {
      return Vectors.filled(fit.size(), scale * cubes[0]);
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
              : scale * cube / Math.pow(Vectors.dot(v, covariance.operate(v)), 1.5);
        });
  }

  /** Scaled so that the columns' mean variance is 1. */
  private void add(double[][] scores, int[] units) {
    double variance = Arrays.stream(scores).mapToDouble(s -> Vectors.dot(s, s)).sum() / columns;
    double scale = Math.pow(variance, 1.5);
    for (int g = 0; g < units.length; g++) {
      double square = 0;
      for (double[] score : scores) {
        square += score[g] * score[g];
      }

      for (int s = 0; s < columns; s++) {
        unitCubes[units[g] * columns + s] += scores[s][g] * square / scale;
      }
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
