package napa.subjects;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import napa.error.Shortlist;
import napa.formula.Formula;
import napa.formula.Term;
import napa.formula.Variable;
import napa.math.Vectors;
import napa.model.Contrast;
import napa.model.EffectSize;
import napa.model.Model;
import napa.model.Regressor;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The columns of a formula's terms. They span what R's {@code model.matrix} does, and are coded so
 * that a term beside its interactions is the average over the other factors' levels, at the means
 * of the numbers.
 */
public final class TermMatrix {
  private static final int MOST_COLUMNS = 1000;

  private final Formula formula;
  private final int rows;
  private final Map<String, Coding> codings = new HashMap<>();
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

  /** Tests some terms of the model together. */
  public Contrast contrast(Formula test) {
    List<double[]> weights = new ArrayList<>();
    for (Term term : test.terms()) {
      Placed placed = terms.get(term.key());
      if (placed == null) {
        throw test.refusal(
            term.place(),
            "%s is not a term of the model. Its terms are: %s."
                .formatted(
                    term.text(),
                    Shortlist.of(terms.values().stream().map(own -> own.term.text()).toList())));
      }
      List<double[]> own = List.of(new double[] {1});
      for (int v = 0; v < placed.relative.size(); v++) {
        own =
            kronecker(
                own,
                weights(
                    test, term, coding(placed.term.variables().get(v)), placed.relative.get(v)));
      }
      own.forEach(row -> weights.add(Vectors.concat(List.of(new double[placed.from], row))));
    }
    return new Contrast(
        weights, Covariate.cells(tested(test).stream().map(Coding::covariate).toList(), rows));
  }

  EffectSize effectSize(Formula test, Model model) {
    List<Coding> tested = tested(test);
    boolean levels =
        tested.stream()
            .allMatch(
                one -> one.isFactor() || Vectors.distinct(one.covariate().values()).length == 2);
    double[] weights = Vectors.filled(rows, 1);
    for (Coding coding : levels ? tested : List.<Coding>of()) {
      double[] level = coding.covariate().values();
      List<String> named = test.terms().get(0).levels().get(coding.variable().key());
      double upper = named == null ? StatUtils.max(level) : coding.level(named.get(0));
      double lower = named == null ? StatUtils.min(level) : coding.level(named.get(1));
      weights =
          Vectors.product(
              weights,
              Vectors.of(rows, row -> level[row] == upper ? 1 : level[row] == lower ? -1 : 0));
    }
    return EffectSize.of(
        model,
        levels ? tested.stream().map(one -> one.covariate().values()).toList() : List.of(),
        weights);
  }

  /** The variables of some terms, each once. */
  List<Coding> tested(Formula test) {
    return test.terms().stream()
        .flatMap(term -> term.variables().stream())
        .map(this::coding)
        .distinct()
        .toList();
  }

  /** The terms that have only some terms' variables, or else those that have another. */
  List<Term> terms(Formula test, boolean within) {
    Set<String> keys =
        test.terms().stream().flatMap(term -> term.key().stream()).collect(Collectors.toSet());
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
    Placed placed = Objects.requireNonNull(terms.get(term.key()));
    return IntStream.range(0, placed.relative.size())
        .filter(v -> !placed.relative.get(v))
        .mapToObj(v -> coding(placed.term.variables().get(v)))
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

  private static List<double[]> weights(Formula test, Term term, Coding coding, boolean relative) {
    List<String> levels = term.levels().get(coding.variable().key());
    if (levels == null) {
      return Contrast.ofColumns(0, coding.columns(relative).size(), new int[0]).weights();
    }
    int first = coding.level(levels.get(0));
    int second = coding.level(levels.get(1));
    if (first < 0 || second < 0 || first == second) {
      throw test.refusal(
          term.place(),
          coding.isFactor()
              ? "'%s' and '%s' are not two levels of %s, which has: %s."
                  .formatted(
                      levels.get(0),
                      levels.get(1),
                      coding.variable().text(),
                      Shortlist.of(coding.levels()))
              : "%s holds numbers. To compare two of them as levels, write factor(%<s) in --model and --test."
                  .formatted(coding.variable().text()));
    }
    double[] one = coding.code(first, relative);
    double[] other = coding.code(second, relative);
    return List.of(Vectors.of(one.length, k -> one[k] - other[k]));
  }

  private void add(Term term) {
    List<Boolean> relative =
        term.variables().stream().map(variable -> isRelative(term, variable)).toList();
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
  private boolean isRelative(Term term, Variable variable) {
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

  private static List<double[]> kronecker(List<double[]> left, List<double[]> right) {
    return left.stream()
        .flatMap(
            a ->
                right.stream()
                    .map(
                        b ->
                            Vectors.of(
                                a.length * b.length, k -> a[k / b.length] * b[k % b.length])))
        .toList();
  }
}
