package napa.subjects;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;
import napa.error.Shortlist;
import napa.math.Vectors;
import napa.model.Regressor;

/**
 * One covariate of the analysed subjects.
 *
 * @param values by subject: a number, days since 1970, or an index into {@code levels}
 * @param levels in order of first appearance; none unless it is categorical
 */
public record Covariate(String name, Kind kind, double[] values, List<String> levels)
    implements Serializable {
  public enum Kind {
    NUMERIC,
    DATE,
    CATEGORICAL,
    /** Its values stand in for those that each location has, and are as unlike as the paths. */
    IMAGE
  }

  /** Whether these may be the codes of three to six categories. */
  boolean looksNumbered() {
    double[] distinct = Vectors.distinct(values);
    return kind == Kind.NUMERIC
        && distinct.length > 2
        && distinct.length <= 6
        && Arrays.stream(distinct).allMatch(x -> x == Math.rint(x) && Math.abs(x) < 10);
  }

  /** Such as "sex (categorical: F, M)". */
  public String describe() {
    return name
        + " ("
        + switch (kind) {
          case NUMERIC -> "numeric";
          case DATE -> "dates, as days";
          case IMAGE -> "an image";
          case CATEGORICAL -> "categorical: " + Shortlist.of(new TreeSet<>(levels));
        }
        + ")";
  }

  /** Its values, or else an indicator of each level but the first. */
  List<Regressor> columns() {
    if (levels.isEmpty()) {
      return List.of(new Regressor(name, values));
    }
    return IntStream.range(1, levels.size())
        .mapToObj(
            level ->
                new Regressor(
                    name + ": " + levels.get(level),
                    Vectors.of(values.length, row -> values[row] == level ? 1 : 0)))
        .toList();
  }

  /** The same with its levels in another order. */
  Covariate ordered(Comparator<String> order) {
    List<String> sorted = levels.stream().sorted(order).toList();
    return levels.isEmpty()
        ? this
        : new Covariate(
            name,
            kind,
            Vectors.of(values.length, row -> sorted.indexOf(levels.get((int) values[row]))),
            sorted);
  }

  /** A level for each pair of levels. */
  Covariate crossedWith(Covariate other) {
    return new Covariate(
        name + " × " + other.name,
        kind,
        Vectors.of(values.length, row -> values[row] * other.levels.size() + other.values[row]),
        levels.stream()
            .flatMap(one -> other.levels.stream().map(two -> one + " × " + two))
            .toList());
  }

  /**
   * Each row's combination of levels, from 0 in their order. A column of two numbers counts as two
   * levels.
   */
  static int[] cells(List<Covariate> covariates, int rows) {
    List<double[]> factors =
        covariates.stream()
            .filter(one -> !one.levels.isEmpty() || Vectors.distinct(one.values).length == 2)
            .map(Covariate::values)
            .toList();
    double[] codes = new double[rows];
    for (double[] factor : factors) {
      double[] levels = Vectors.distinct(factor);
      Arrays.setAll(
          codes, row -> codes[row] * levels.length + Vectors.countBelow(levels, factor[row]));
    }
    return Vectors.places(Vectors.distinct(codes), codes);
  }
}
