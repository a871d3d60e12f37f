package napa.model;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.math.Vectors;

/**
 * The columns of a linear model, and how its rows belong together.
 *
 * @param columns the intercept is one of them, or a combination of them
 * @param strata each row's, from 0. They are adjusted for, and are no columns
 * @param images the columns that only stand in for those of each location
 */
public record ModelMatrix(
    List<Regressor> columns, int[] strata, Units units, List<ImageColumn> images)
    implements Serializable {

  public ModelMatrix(List<Regressor> columns, int[] strata, Units units) {
    this(columns, strata, units, List.of());
  }

  /** With one location's own columns. */
  ModelMatrix at(Block block, int position) {
    List<Regressor> own = new ArrayList<>(columns);
    images.forEach(
        image ->
            own.set(image.column(), image.at(block, position, columns.get(image.column()).name())));
    return new ModelMatrix(own, strata, units);
  }

  /** Whether a column is a combination of others, up to the rounding of them all. */
  public static boolean spans(List<Regressor> columns, Regressor target) {
    return spans(columns, target.values().length, Stream.of(target));
  }

  static boolean spans(List<Regressor> columns, int rows, Stream<Regressor> targets) {
    var basis =
        new Basis(new Whitening(Units.independent(rows), Vectors.indices(rows), true), new int[0]);
    columns.forEach(basis::extend);
    return targets.allMatch(target -> basis.extend(target) == 0);
  }

  /** A column that varies mostly within the units has no part in the model of their means. */
  int rankOfUnitMeans() {
    var basis =
        new Basis(
            new Whitening(Units.independent(strata.length), Vectors.indices(strata.length), true),
            strata);
    columns.stream()
        .filter(column -> units.withinShare(column.values()) < 0.5)
        .forEach(column -> basis.extend(new Regressor("", units.means(column.values()))));
    return basis.rank();
  }

  boolean hasWholeUnitsInStrata() {
    return units.isConstantWithin(IntStream.of(strata).asDoubleStream().toArray());
  }

  /** For the models that cannot absorb the strata. Centred, they leave the mean its meaning. */
  List<Regressor> strataAsColumns() {
    return IntStream.rangeClosed(1, IntStream.of(strata).max().orElse(0))
        .mapToObj(s -> Vectors.of(strata.length, row -> strata[row] == s ? 1 : 0))
        .map(indicator -> new Regressor("stratum", indicator).centred())
        .toList();
  }
}
