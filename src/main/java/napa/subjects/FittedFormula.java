package napa.subjects;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import napa.formula.Formula;
import napa.formula.Term;
import napa.formula.Variable;
import napa.formula.Variable.Transform;
import napa.math.Numerals;
import napa.math.Vectors;
import napa.model.Models;
import napa.model.Units;

/**
 * The formula that is fitted: that of the specification, with its covariates and strata as terms.
 * Its text, given as {@code --model}, fits the same model to the same scans.
 *
 * @param columns without any strata that are absorbed
 */
record FittedFormula(Formula columns, String text) {

  /** Where the mean is tested, it is that of these subjects, and not the average over levels. */
  static FittedFormula of(Specification specification, Adjustment adjustment, boolean ofMean) {
    Map<Boolean, List<String>> terms =
        adjustment.covariates().stream()
            .collect(
                Collectors.partitioningBy(
                    one -> one.name().equals(specification.strata()),
                    Collectors.mapping(one -> variable(one, ofMean).text(), Collectors.toList())));
    Formula columns = specification.formula().plus(terms.getOrDefault(false, List.of()));
    return new FittedFormula(
        columns,
        Stream.concat(Stream.of(columns.text()), terms.getOrDefault(true, List.of()).stream())
            .collect(Collectors.joining(" + ")));
  }

  /**
   * The difference within pairs is adjusted for each covariate's mean in the pair, and for its
   * change. Takes what the column of ids is called.
   */
  static FittedFormula ofPairs(
      Specification specification, Adjustment adjustment, String ids, Consumer<String> warn) {
    Units pairs = Units.pairs(adjustment.strata().length / 2);
    List<String> levels = new ArrayList<>();
    List<String> changes = new ArrayList<>();
    for (Covariate covariate : adjustment.covariates()) {
      Variable variable = variable(covariate, true);
      if (covariate.kind() == Covariate.Kind.IMAGE) {
        boolean constant = pairs.isConstantWithin(covariate.values());
        (constant ? levels : changes).add(variable.text());
        continue;
      }
      if (pairs.isConstantWithin(covariate.values())) {
        levels.add(variable.text());
        continue;
      }
      boolean separable =
          Models.ofPairs(pairs.count(), List.of(), covariate.columns()).isEstimable();
      if (separable) {
        changes.add(variable.inside(Transform.WITHIN).text());
      }
      // The mean of a level that changes, such as the scanner, says nothing but that it changed.
      if (!separable
          || (covariate.levels().isEmpty() && Vectors.distinct(covariate.values()).length > 2)) {
        levels.add(variable.inside(Transform.BETWEEN).text());
      }
      warn.accept(
          separable
              ? "%s changes within pairs, so the difference is adjusted for that change too: it is the difference where %<s stays the same."
                  .formatted(covariate.name())
              : "%s changes alike in all pairs, or in only one, so its change cannot be told from the difference and is not adjusted for."
                  .formatted(covariate.name()));
    }
    changes.add("(1 | " + Formula.quoted(ids) + ")");
    Formula group = specification.formula();
    String crossed = levels.isEmpty() ? "" : " * (" + String.join(" + ", levels) + ")";
    Formula whole = Formula.parse(group.flag(), group.text() + crossed).plus(changes);
    return new FittedFormula(whole, whole.text());
  }

  /** Puts factor() around numbered categories, so that the text needs no --categorical. */
  FittedFormula withExplicitFactors(List<Covariate> named) {
    Set<String> numbered =
        named.stream()
            .filter(
                one ->
                    !one.name().equalsIgnoreCase("group")
                        && variable(one, false).has(Transform.FACTOR))
            .map(one -> new Variable(one.name()).key())
            .collect(Collectors.toSet());
    Formula whole = Formula.parse(columns.flag(), text);
    if (whole.terms().stream().allMatch(term -> Collections.disjoint(term.key(), numbered))) {
      return this;
    }
    Stream<String> terms =
        whole.terms().stream()
            .map(
                term ->
                    new Term(
                            term.variables().stream()
                                .map(
                                    one ->
                                        numbered.contains(one.key())
                                            ? one.inside(Transform.FACTOR)
                                            : one)
                                .toList())
                        .text());
    Stream<String> groups =
        whole.groupings().stream()
            .map(
                one ->
                    one.columns().stream()
                        .map(Formula::quoted)
                        .collect(Collectors.joining(":", "(1 | ", ")")));
    return new FittedFormula(
        columns, Stream.concat(terms, groups).collect(Collectors.joining(" + ")));
  }

  /** As a formula must write it to mean the same, whatever the options said of its kind. */
  private static Variable variable(Covariate covariate, boolean centred) {
    Variable column = new Variable(covariate.name());
    if (covariate.levels().isEmpty()) {
      return covariate.kind() == Covariate.Kind.IMAGE ? column.inside(Transform.IMAGE) : column;
    }
    boolean words =
        covariate.levels().stream()
            .noneMatch(level -> Numerals.parse(level).isPresent() || Dates.isDate(level));
    boolean few = 2 * covariate.levels().size() <= covariate.values().length;
    Variable factor = words && few ? column : column.inside(Transform.FACTOR);
    return centred ? factor.inside(Transform.CENTRED) : factor;
  }
}
