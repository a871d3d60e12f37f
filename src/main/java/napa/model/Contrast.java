package napa.model;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import napa.math.Vectors;

/**
 * What is tested: that some weighted sums of a model's coefficients are 0. One gives a t, and
 * several give an F.
 *
 * @param weights by column of the matrix. Columns beyond the last weight have none
 * @param cells each row's level among those that are compared, from 0. A location needs enough
 *     values in each
 */
public record Contrast(List<double[]> weights, int[] cells) implements Serializable {
  /** The model again, as columns whose coefficients are tested and columns that are not. */
  record Partition(List<Regressor> tested, List<Regressor> nuisance) {}

  /** Tests the columns from one to before another. */
  public static Contrast ofColumns(int from, int to, int[] cells) {
    return new Contrast(
        IntStream.range(from, to).mapToObj(k -> Vectors.of(to, j -> j == k ? 1 : 0)).toList(),
        cells);
  }

  public boolean weighs(int column) {
    return weights.stream().anyMatch(c -> column < c.length && c[column] != 0);
  }

  /** Whether the columns that it weighs hold anything that the others do not. */
  public boolean isEstimableFrom(List<Regressor> columns) {
    Partition parts = partition(columns);
    return parts.tested.stream().noneMatch(column -> ModelMatrix.spans(parts.nuisance, column));
  }

  /**
   * With c's largest entry at k, Xc/|c|² has the coefficient c·β beside each X_j − c_j·X_k/c_k.
   * Further contrasts do the same among the columns that are left, and redundant ones nothing.
   */
  Partition partition(List<Regressor> columns) {
    List<Regressor> rest = new ArrayList<>(columns);
    List<Regressor> tested = new ArrayList<>();
    List<Integer> pivots = new ArrayList<>();
    List<double[]> all = weights.stream().map(c -> Arrays.copyOf(c, columns.size())).toList();
    for (int s = 0; s < all.size(); s++) {
      double[] c = all.get(s);
      int k = Vectors.order(Vectors.of(c.length, j -> -Math.abs(c[j])))[0];
      if (c[k] * c[k] <= 1e-10 * Vectors.dot(weights.get(s), weights.get(s))) {
        continue;
      }
      Regressor pivot = rest.get(k).times(1 / c[k]);
      double size = Vectors.dot(c, c);
      int[] weighed = IntStream.range(0, c.length).filter(j -> c[j] != 0).toArray();
      tested.add(
          Arrays.stream(weighed)
              .mapToObj(j -> rest.get(j).times(c[j] / size))
              .reduce(Regressor::plus)
              .orElseThrow());
      Arrays.stream(weighed).forEach(j -> rest.set(j, rest.get(j).plus(pivot.times(-c[j]))));
      for (double[] later : all.subList(s + 1, all.size())) {
        double share = later[k] / c[k];
        Arrays.setAll(later, j -> later[j] - share * c[j]);
      }

      pivots.add(k);
    }
    return new Partition(
        tested,
        IntStream.range(0, rest.size())
            .filter(j -> !pivots.contains(j))
            .mapToObj(rest::get)
            .toList());
  }
}
