package napa.subjects;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import napa.formula.Formula;
import napa.formula.Term;
import napa.formula.Variable;
import napa.io.cohort.Labels;
import napa.math.Vectors;
import napa.model.ImageColumn;
import napa.model.Regressor;

/**
 * The columns of a formula's terms. They span what R's {@code model.matrix} does, and are coded so
 * that a term beside its interactions is the average over the other factors' levels, at the means
 * of the numbers.
 */
public final class TermMatrix {
  private static final int MOST_COLUMNS = 1000;

  private final Formula formula;
  private final int rows;
  private final Map<String, Coding> codings = new LinkedHashMap<>();
  private final Map<Set<String>, Placed> terms = new LinkedHashMap<>();
  private final List<Regressor> columns = new ArrayList<>();

  /**
   * A term's columns in the matrix.
   *
   * @param relative for each of its variables, how {@link Coding#columns} codes it
   */
  private record Placed(Term term, List<Boolean> relative, int from, int to) {}

  /**
   * Evaluates every term.
   *
   * @param data the column of a variable
   * @param innermost each row's innermost group; none if the formula names no group
   */
  public TermMatrix(
      Formula formula, int rows, Function<Variable, Covariate> data, int[] innermost) {
    this.formula = formula;
    this.rows = rows;
    add(new Term(List.of()));
    for (Term term : formula.terms()) {
      for (Variable variable : term.variables()) {
        codings.computeIfAbsent(
            variable.key(),
            key ->
                Coding.of(
                    variable,
                    data.apply(variable),
                    innermost,
                    cause -> formula.refusal(term.place(), cause)));
      }
      if (!terms.containsKey(term.key())) {
        add(term);
      }
    }
  }

  /** The intercept comes first. */
  public List<Regressor> columns() {
    return columns;
  }

  int rows() {
    return rows;
  }

  /** The mean comes first. */
  List<Term> terms() {
    return terms.values().stream().map(Placed::term).toList();
  }

  boolean has(Term term) {
    return terms.containsKey(term.key());
  }

  boolean has(Variable variable) {
    return codings.containsKey(variable.key());
  }

  Collection<Coding> codings() {
    return codings.values();
  }

  /** How {@link Coding#columns} codes a variable in a term of the model. */
  boolean isRelative(Term term, Variable variable) {
    Placed placed = Objects.requireNonNull(terms.get(term.key()));
    return placed.relative.get(
        placed.term.variables().stream().map(Variable::key).toList().indexOf(variable.key()));
  }

  /** The columns that an image is a factor of. Takes the names of the images. */
  List<ImageColumn> imageColumns(List<String> images) {
    List<ImageColumn> found = new ArrayList<>();
    for (Placed placed : terms.values()) {
      List<Coding> own =
          placed.term.variables().stream().map(this::coding).filter(Coding::isImage).toList();
      if (own.size() > 1) {
        throw formula.refusal(
            placed.term.place(),
            "two images cannot be multiplied. Make their product an image of its own.");
      }
      for (int column = placed.from; column < placed.to && !own.isEmpty(); column++) {
        double[] values = columns.get(column).values();
        double[] standIn = own.get(0).numbers().get(0);
        found.add(
            new ImageColumn(
                column,
                images.indexOf(Labels.key(own.get(0).variable().column())),
                Vectors.of(rows, row -> values[row] / standIn[row])));
      }
    }
    return found;
  }

  /** The terms that have only some variables, or else those that have another. */
  List<Term> terms(Set<String> keys, boolean within) {
    return terms.values().stream()
        .map(Placed::term)
        .filter(term -> !term.variables().isEmpty() && keys.containsAll(term.key()) == within)
        .toList();
  }

  /**
   * The factors within whose levels the rest of a term is tested, because the model lacks that
   * rest. So it is for a in {@code a + a:b}.
   */
  List<Coding> nesting(Term term) {
    return term.variables().stream()
        .filter(variable -> has(term) && !isRelative(term, variable))
        .map(this::coding)
        .filter(coding -> coding.isFactor() && !term.levels().containsKey(coding.variable().key()))
        .toList();
  }

  /** Whether a term is an interaction, and not a nested effect or a mere product of numbers. */
  boolean interacts(Term term) {
    return term.variables().size() > 1
        && nesting(term).isEmpty()
        && (hasMargins(term.key())
            || term.variables().stream().anyMatch(variable -> coding(variable).isFactor()));
  }

  List<Regressor> columns(List<Term> some) {
    return some.stream()
        .map(term -> Objects.requireNonNull(terms.get(term.key())))
        .flatMap(placed -> columns.subList(placed.from, placed.to).stream())
        .toList();
  }

  Coding coding(Variable variable) {
    return Objects.requireNonNull(codings.get(variable.key()));
  }

  private void add(Term term) {
    List<Boolean> relative =
        term.variables().stream().map(variable -> givesUpColumn(term, variable)).toList();
    List<Regressor> own = List.of(Regressor.intercept(rows));
    for (int v = 0; v < relative.size(); v++) {
      List<Regressor> next = coding(term.variables().get(v)).columns(relative.get(v));
      if (columns.size() + own.size() * next.size() > MOST_COLUMNS) {
        throw formula.refusal(
            term.place(),
            "%s takes the model beyond %d columns, which is the limit. A factor of many levels, such as a site, can be given as --strata."
                .formatted(term.text(), MOST_COLUMNS));
      }
      own = v == 0 ? next : own.stream().flatMap(one -> next.stream().map(one::times)).toList();
    }
    terms.put(term.key(), new Placed(term, relative, columns.size(), columns.size() + own.size()));
    columns.addAll(own);
  }

  /**
   * By R's rule, a factor gives up a column if the rest of its term lies within an earlier one.
   * Numbers are centred if the terms that this spills into are in the model.
   */
  private boolean givesUpColumn(Term term, Variable variable) {
    Set<String> rest = without(term.key(), variable.key());
    return coding(variable).isFactor()
        ? terms.keySet().stream().anyMatch(earlier -> earlier.containsAll(rest))
        : hasMargins(term.key());
  }

  private boolean hasMargins(Set<String> term) {
    return term.stream()
        .filter(key -> !Objects.requireNonNull(codings.get(key)).isFactor())
        .map(key -> without(term, key))
        .allMatch(rest -> terms.containsKey(rest) && hasMargins(rest));
  }

  private static Set<String> without(Set<String> keys, String key) {
    return keys.stream().filter(other -> !other.equals(key)).collect(Collectors.toSet());
  }
}
