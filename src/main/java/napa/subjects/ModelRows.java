package napa.subjects;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.math.Moments;
import napa.math.Vectors;
import napa.model.Contrast;
import napa.model.ImageColumn;
import napa.model.Model;
import napa.model.ModelMatrix;
import napa.model.Regressor;
import napa.model.Units;
import napa.options.Option;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The rows of a model and the units that they lie in, however the model was given.
 *
 * @param unit what a unit is called; empty if the subjects are the units, each with one row or a
 *     pair
 */
record ModelRows(List<Observation> rows, String unit, Specification specification) {
  private static final int LEAST_UNITS = 3;
  private static final int FEW_UNITS = 10;

  /** Every further column of an F multiplies the work of each shuffle. */
  private static final int MOST_TESTED = 12;

  /** The working correlation is left to be estimated, unless it is given. */
  Model model(
      List<Regressor> columns,
      List<ImageColumn> images,
      int[] strata,
      Contrast contrast,
      Consumer<String> warn) {
    if (unit.isEmpty()) {
      specification
          .options()
          .refuse(
              "rows that are independent. Name their groups in --model, as in (1 | subject)",
              Option.CORRELATION);
    }
    int count = units(Vectors.indices(rows.size()));
    boolean independent = count == rows.size();
    Units units =
        new Units(
            Observation.numbered(rows, Observation::unit),
            independent ? 0 : specification.correlation().orElse(Double.NaN));
    Model model = new Model(new ModelMatrix(columns, strata, units, images), contrast);
    int tested = model.tested().size();
    if (tested > MOST_TESTED) {
      throw new InputException(
          "%s would test %d columns together, and the limit is %d. Merge some levels."
              .formatted(
                  specification.form() == Specification.Form.MATRIX ? "--f-tests" : "--test",
                  tested,
                  MOST_TESTED));
    }
    if (!unit.isEmpty()) {
      require(
          "The model",
          count,
          tested + 2,
          "Name a group that there are more of, or give this one as --strata.",
          warn);
    }
    if (!unit.isEmpty() && independent) {
      warn.accept(
          "No %s has more than one scan, so the rows were analysed as independent. If visits were meant, check that the input tells them apart."
              .formatted(unit));
    }
    return model.withUnitsAbsorbed();
  }

  /** Of each tested factor, and of each combination of their levels. */
  void checkLevels(List<Covariate> tested, Consumer<String> warn) {
    List<Covariate> factors = tested.stream().filter(one -> !one.levels().isEmpty()).toList();
    for (Covariate factor :
        Stream.concat(
                factors.stream(),
                factors.stream()
                    .reduce(Covariate::crossedWith)
                    .filter(all -> factors.size() > 1)
                    .stream())
            .toList()) {
      for (int level = 0; level < factor.levels().size(); level++) {
        int own = level;
        require(
            "The level '%s' of %s".formatted(factor.levels().get(level), factor.name()),
            units(
                IntStream.range(0, rows.size())
                    .filter(row -> factor.values()[row] == own)
                    .toArray()),
            LEAST_UNITS,
            "Merge it with another, or leave them out.",
            warn);
      }
    }
  }

  /** A simple effect rests on the rows at the fixed levels alone. Takes each row's weight in it. */
  void checkSides(double[] weights, Consumer<String> warn) {
    IntStream.of(1, -1)
        .map(sign -> units(Vectors.where(weights, weight -> sign * weight > 0)))
        .filter(count -> count > 0)
        .min()
        .ifPresent(
            count ->
                require(
                    "A level that this test compares",
                    count,
                    LEAST_UNITS,
                    "Merge it with another, or ask about other levels.",
                    warn));
  }

  void requireSubjectsInOneUnit() {
    Map<String, String> units = new HashMap<>();
    for (Observation row : rows) {
      if (!units.computeIfAbsent(row.id(), first -> row.unit()).equals(row.unit())) {
        throw new InputException(
            "The scans of subject %s lie in different blocks of the design, which are taken to be independent. Give a subject's scans one block."
                .formatted(row.id()));
      }
    }
  }

  /** What each row's mean is drawn against: what changes within subjects, and else any numbers. */
  Covariate shown(List<Covariate> tested) {
    if (tested.isEmpty()) {
      return new Covariate("", Covariate.Kind.CATEGORICAL, new double[rows.size()], List.of("all"));
    }
    return tested.stream()
        .max(
            Comparator.comparing((Covariate one) -> withinShare(one.values()) > 0)
                .thenComparing(one -> one.levels().isEmpty() ? 1 + tested.indexOf(one) : 0))
        .orElseThrow();
  }

  /** How much of the tested columns' variance lies within subjects. */
  double withinShare(Model model) {
    return model.units().correlation() == 1
        ? 1
        : model.tested().stream()
            .mapToDouble(column -> withinShare(column.values()))
            .average()
            .orElse(0);
  }

  String describe() {
    return unit.isEmpty()
        ? units(Vectors.indices(rows.size())) + " subjects"
        : "%d scans in %d units".formatted(rows.size(), units(Vectors.indices(rows.size())));
  }

  double withinShare(double[] column) {
    return withinShare(rows, column);
  }

  double withinShare(double[] column, int[] some) {
    return withinShare(
        IntStream.of(some).mapToObj(rows::get).toList(), Vectors.select(column, some));
  }

  static double withinShare(List<Observation> rows, double[] column) {
    double[] means = Coding.groupMeans(column, Observation.numbered(rows, Observation::id));
    double within = StatUtils.sumSq(Vectors.of(column.length, row -> column[row] - means[row]));
    return within == 0 ? 0 : within / Moments.of(column).squares();
  }

  private int units(int[] some) {
    return (int) Arrays.stream(some).mapToObj(row -> rows.get(row).unit()).distinct().count();
  }

  private void require(String what, int count, int least, String advice, Consumer<String> warn) {
    String units = unit.isEmpty() ? "subjects" : "units (" + unit + ")";
    if (count < least) {
      throw new InputException(
          "%s has %d %s to analyse, and at least %d are needed. %s"
              .formatted(what, count, units, least, advice));
    }
    if (!unit.isEmpty() && count < FEW_UNITS) {
      warn.accept(
          "%s has only %d %s. With under %d, the standard errors are themselves uncertain, and the test has little power."
              .formatted(what, count, units, FEW_UNITS));
    }
  }
}
