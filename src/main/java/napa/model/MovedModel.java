package napa.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.math.Blas;
import napa.math.Rows;
import napa.math.Vectors;
import org.apache.commons.collections4.ListUtils;

/**
 * The results of a {@link FloatFit} where many locations share a model. Its rows move in place of
 * the values v, so that many shuffles are one product with the values and one with their squares.
 * With x_j the columns of the basis, and w the weights of an error:
 *
 * <pre>
 * p_j = Σ x_j·v     Σ w·(v − Σ_j x_j·p_j)² = Σ w·v² + Σ_j p_j·Σ l_j·v
 * l_j = Σ_k (Σ w·x_j·x_k)·x_k − 2·w·x_j
 * </pre>
 */
final class MovedModel {
  /** Among fewer locations, moving the model costs more than moving the values. */
  private static final int LEAST_WIDTH = 32;

  /** Moving a value costs as much as multiplying it by about so many rows. */
  private static final int ROWS_PER_MOVE = 150;

  private static final int ROWS_AT_ONCE = 1024;

  private final PermutedResiduals.Pool pool;
  private final int tested;
  private final int errors;

  /** The strata that are among the columns, where they come first. */
  private final int strata;

  private final int columns;

  /** Σ x³ of each of those. */
  private final double[] strataCubes;

  /** The values, their squares and their cubes, as far as there are weights for them. */
  private final List<float[][]> powers = new ArrayList<>();

  /** By power. */
  private final List<float[][]> weights = new ArrayList<>();

  MovedModel(LeastSquares fitter, PermutedResiduals.Pool pool) {
    Basis basis = fitter.basis;
    int n = basis.strata.length;
    List<double[]> errorWeights = FloatFit.errorWeights(fitter);
    this.pool = pool;
    tested = fitter.tested.size();
    errors = errorWeights.size();
    strata = pool.onlyPermuted() ? 0 : basis.strataCount;
    List<double[]> levels =
        IntStream.range(0, strata)
            .mapToObj(s -> Vectors.of(n, r -> basis.strata[r] == s ? basis.absorbed[r] : 0))
            .toList();
    List<double[]> all = ListUtils.union(levels, basis.columns);
    columns = all.size();
    strataCubes = levels.stream().mapToDouble(x -> Vectors.dot(x, x, x)).toArray();
    List<double[]> ones = pool.onlyPermuted() ? List.of() : List.of(Vectors.filled(n, 1));
    add(
        Stream.of(
                all.stream(),
                errorWeights.stream().flatMap(w -> all.stream().map(x -> linear(w, x, all))),
                levels.stream().map(x -> Vectors.product(x, x)))
            .flatMap(rows -> rows)
            .toList());
    add(Stream.of(errorWeights, ones, levels).flatMap(List::stream).toList());
    add(ones);
  }

  /** Whether this is quicker than moving the values. */
  static boolean suits(LeastSquares fitter, PermutedResiduals.Pool pool) {
    long errors = FloatFit.errors(fitter.tested.size());
    long columns = fitter.basis.columns.size();
    long strata = pool.onlyPermuted() ? 0 : fitter.basis.strataCount;
    long rows =
        ((1 + errors) * (columns + strata) + 2 * strata)
            * pool.residuals().length
            / fitter.whitening.size();
    return pool.residuals()[0].length >= LEAST_WIDTH && rows <= ROWS_PER_MOVE + 3 * columns;
  }

  /** How many shuffles go into one product. */
  int together() {
    return Math.max(
        1,
        Math.min(ROWS_AT_ONCE, (int) (Relabelling.MOST_FLOATS / powers.get(0).length))
            / weights.get(0).length);
  }

  /**
   * The results of each shuffle, given the row of the pool that each of the model's takes in it.
   */
  List<float[][]> of(int[][] sources) {
    List<float[][]> sums =
        IntStream.range(0, powers.size())
            .mapToObj(k -> Blas.product(moved(weights.get(k), sources), powers.get(k)))
            .toList();
    return IntStream.range(0, sources.length)
        .mapToObj(
            s -> {
              IntFunction<float[][]> own =
                  k ->
                      k < sums.size()
                          ? Arrays.copyOfRange(
                              sums.get(k),
                              s * weights.get(k).length,
                              (s + 1) * weights.get(k).length)
                          : new float[0][];
              return results(own.apply(0), own.apply(1), own.apply(2));
            })
        .toList();
  }

  /** Those of the next power. */
  private void add(List<double[]> rows) {
    if (!rows.isEmpty()) {
      int power = powers.size() + 1;
      double[] factors =
          DoubleStream.of(pool.factors()).map(factor -> Math.pow(factor, power)).toArray();
      weights.add(
          rows.stream()
              .map(row -> Rows.narrowed(Vectors.product(row, factors)))
              .toArray(float[][]::new));
      powers.add(
          power == 1 ? pool.residuals() : Rows.products(pool.residuals(), powers.get(power - 2)));
    }
  }

  private static double[] linear(double[] w, double[] x, List<double[]> columns) {
    double[] linear = Vectors.scaled(Vectors.product(w, x), -2);
    for (double[] other : columns) {
      double overlap = Vectors.dot(w, x, other);
      for (int r = 0; r < linear.length; r++) {
        linear[r] += overlap * other[r];
      }
    }
    return linear;
  }

  private float[][] moved(float[][] rows, int[][] sources) {
    float[][] moved = new float[sources.length * rows.length][pool.residuals().length];
    for (int k = 0; k < moved.length; k++) {
      Rows.addAt(moved[k], sources[k / rows.length], rows[k % rows.length]);
    }
    return moved;
  }

  private float[][] results(float[][] ofValues, float[][] ofSquares, float[][] cubes) {
    for (int k = 0; k < errors; k++) {
      for (int j = 0; j < columns; j++) {
        Rows.addProduct(ofSquares[k], ofValues[j], ofValues[(k + 1) * columns + j]);
      }
    }
    float[] squares = strata == 0 ? new float[ofValues[0].length] : ofSquares[errors];
    if (strata == 0) {
      Arrays.fill(squares, 1);
    }
    // About a stratum's mean x·p: Σ (v − x·p)³ = Σ v³ − 3p·Σ x·v² + 3p²·Σ x²·v − p³·Σ x³.
    for (int s = 0; s < strata; s++) {
      float[] p = ofValues[s];
      float[] first = ofSquares[errors + 1 + s];
      float[] second = ofValues[(errors + 1) * columns + s];
      float third = (float) strataCubes[s];
      for (int i = 0; i < p.length; i++) {
        squares[i] -= p[i] * p[i];
        cubes[0][i] -= p[i] * (3 * first[i] - p[i] * (3 * second[i] - p[i] * third));
      }
    }
    return FloatFit.results(
        tested,
        pool.factors().length,
        Arrays.copyOfRange(ofValues, strata, columns),
        Arrays.copyOf(ofSquares, errors),
        squares,
        cubes);
  }
}
