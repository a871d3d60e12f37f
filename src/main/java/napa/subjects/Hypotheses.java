package napa.subjects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.model.Model;
import napa.model.Models;
import napa.model.Regressor;
import napa.subjects.Hypothesis.Kind;
import napa.subjects.Hypothesis.Wording;
import org.apache.commons.lang3.StringUtils;

/** Turns {@code --test} and {@code --one-sample} into linear models. */
final class Hypotheses {
  private static final int LEAST_AT_LEVEL = 3;

  /** Every further column of an F multiplies the work of each shuffle. */
  private static final int MOST_TESTED = 12;

  private Hypotheses() {}

  static Hypothesis ofOneSample(Adjustment adjustment) {
    int n = adjustment.strata().length;
    Covariate none = new Covariate("", Covariate.Kind.CATEGORICAL, new double[n], List.of("all"));
    return new Hypothesis(
        Kind.ONE_SAMPLE,
        List.of(),
        Models.ofMean(adjustment.columns(), adjustment.strata()),
        joined(List.of(Regressor.intercept(n)), adjustment.allColumns()),
        none,
        new Wording(
            "the mean",
            "above 0",
            "below 0",
            "The mean was above 0",
            "The mean was below 0",
            "mean",
            ""));
  }

  static Hypothesis ofColumn(Covariate column, Adjustment adjustment) {
    String name = column.name();
    List<String> levels = column.levels();
    requireLevels(column);
    Wording wording =
        switch (levels.size()) {
          case 0 ->
              new Wording(
                  "the slope on " + name,
                  "rises with " + name,
                  "falls with " + name,
                  "Values rose with " + name,
                  "Values fell with " + name,
                  "slope",
                  column.kind() == Covariate.Kind.DATE ? " a day" : " for each unit of " + name);
          case 2 ->
              new Wording(
                  "the difference %s − %s in %s".formatted(levels.get(1), levels.get(0), name),
                  levels.get(1) + " > " + levels.get(0),
                  levels.get(1) + " < " + levels.get(0),
                  "Values were higher in %s than in %s".formatted(levels.get(1), levels.get(0)),
                  "Values were lower in %s than in %s".formatted(levels.get(1), levels.get(0)),
                  "difference",
                  "");
          default ->
              Wording.unsigned(
                  "any difference among the %d levels of %s".formatted(levels.size(), name),
                  "Values differed by " + name);
        };
    return of(
        levels.isEmpty() ? Kind.SLOPE : Kind.LEVELS,
        List.of(column),
        column.columns(),
        List.of(),
        adjustment,
        wording);
  }

  /** The products of the two columns, beside the columns themselves. */
  static Hypothesis ofInteraction(Covariate first, Covariate second, Adjustment adjustment) {
    requireLevels(first);
    requireLevels(second);
    if (!first.levels().isEmpty() && !second.levels().isEmpty()) {
      requireLevels(first.crossedWith(second));
    }
    List<Regressor> products = new ArrayList<>();
    for (Regressor one : first.columns()) {
      second.columns().forEach(other -> products.add(one.centred().times(other.centred())));
    }
    String title = "the interaction of %s and %s".formatted(first.name(), second.name());
    Covariate groups = first.levels().size() == 2 ? first : second;
    Covariate other = groups.equals(first) ? second : first;
    Wording wording;
    if (products.size() > 1) {
      wording =
          Wording.unsigned(
              title,
              "%s and %s interacted"
                  .formatted(StringUtils.capitalize(first.name()), second.name()));
    } else if (groups.levels().size() == 2) {
      String what =
          other.levels().isEmpty()
              ? "slope on " + other.name()
              : "%s − %s difference".formatted(other.levels().get(1), other.levels().get(0));
      String one = groups.levels().get(1);
      String found =
          "The %s was %%s in %s than in %s"
              .formatted(
                  Stream.of(what, one, groups.levels().get(0))
                      .map(text -> text.replace("%", "%%"))
                      .toArray());
      wording =
          new Wording(
              title,
              what + " higher in " + one,
              what + " lower in " + one,
              found.formatted("higher"),
              found.formatted("lower"),
              "interaction",
              "");
    } else {
      wording = Wording.bySign(title, "interaction");
    }
    return of(
        Kind.INTERACTION,
        List.of(first, second),
        products,
        joined(first.columns(), second.columns()),
        adjustment,
        wording);
  }

  static List<Regressor> joined(List<Regressor> first, List<Regressor> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private static Hypothesis of(
      Kind kind,
      List<Covariate> columns,
      List<Regressor> tested,
      List<Regressor> beside,
      Adjustment adjustment,
      Wording wording) {
    if (tested.size() > MOST_TESTED) {
      throw new InputException(
          "--test would test %d columns together, and the limit is %d. Merge some levels."
              .formatted(tested.size(), MOST_TESTED));
    }
    int[] strata = adjustment.strata();
    Model model =
        Models.ofColumns(
            tested,
            joined(beside, adjustment.columns()),
            strata,
            Covariate.cells(columns, strata.length));
    Covariate last = columns.get(columns.size() - 1);
    return new Hypothesis(
        kind,
        columns.stream().map(Covariate::name).toList(),
        model,
        joined(tested, joined(beside, adjustment.allColumns())),
        last.levels().isEmpty() ? last : columns.get(0),
        wording);
  }

  private static void requireLevels(Covariate column) {
    for (String level : column.levels()) {
      long count =
          Arrays.stream(column.values())
              .filter(value -> value == column.levels().indexOf(level))
              .count();
      if (count < LEAST_AT_LEVEL) {
        throw new InputException(
            "The level '%s' of %s has %d subjects to analyse, and at least %d are needed. Merge it with another, or leave them out."
                .formatted(level, column.name(), count, LEAST_AT_LEVEL));
      }
    }
  }
}
