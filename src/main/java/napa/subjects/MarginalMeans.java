package napa.subjects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.error.Shortlist;
import napa.formula.Question;
import napa.formula.Term;
import napa.formula.Variable;
import napa.formula.Variable.Transform;
import napa.math.Moments;
import napa.math.Vectors;
import napa.model.Contrast;
import napa.model.EffectSize;
import napa.model.Model;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Turns a question into weights on a model's estimated marginal means, as R's emmeans has them, and
 * those into a contrast of its coefficients. Factors that the question does not name are averaged
 * with equal weights, and numbers are at their means.
 */
public final class MarginalMeans {
  private static final double ROUNDING = 1e-12;

  /**
   * What is taken of one variable.
   *
   * @param values the weight of each level, or a point or a direction among the columns of numbers
   * @param total the sum of the weights, which is 0 for a difference or a slope
   */
  private record Margin(double[] values, double total) {}

  /**
   * One combination of levels in a sum, with its weight. The levels are by the key of their factor.
   */
  record Cell(double weight, Term term, Map<String, Integer> levels) {}

  private final TermMatrix matrix;
  private final Question question;
  private final Map<String, Margin> fixed = new HashMap<>();

  public MarginalMeans(TermMatrix matrix, Question asked) {
    this.matrix = matrix;
    this.question = asked.with(asked.terms().stream().map(term -> inModel(asked, term)).toList());
    question.fixed().forEach(this::fix);
  }

  /** As the model spells its variables. */
  Question question() {
    return question;
  }

  public Contrast contrast() {
    List<double[]> rows = new ArrayList<>();
    for (Term term : question.terms()) {
      List<double[]> own = rows(term);
      if (question.isSum() && own.size() > 1) {
        throw question.refusal(
            term.place(),
            "%s has several columns, so a sum must name its levels, as in %s[a]."
                .formatted(term.text(), term.variables().get(0).text()));
      }
      rows.addAll(own);
    }
    List<double[]> weights = question.isSum() ? List.of(weightedSum(rows)) : rows;
    if (weights.stream().allMatch(row -> Vectors.dot(row, row) == 0)) {
      throw question.refusal(
          1,
          "this is 0 whatever the data, since its weights cancel or the model lacks the interaction that it needs.");
    }
    return new Contrast(
        weights,
        Covariate.cells(
            Stream.concat(tested().stream(), fixedFactors().stream())
                .map(Coding::covariate)
                .toList(),
            matrix.rows()));
  }

  /** The variables of its terms, each once. */
  List<Coding> tested() {
    return question.terms().stream()
        .flatMap(term -> term.variables().stream())
        .map(matrix::coding)
        .distinct()
        .toList();
  }

  List<Coding> fixedFactors() {
    return matrix.codings().stream()
        .filter(one -> one.isFactor() && fixed.containsKey(one.variable().key()))
        .toList();
  }

  /** The keys of all the variables that it names. */
  Set<String> keys() {
    return Stream.concat(
            tested().stream().map(one -> one.variable().key()), fixed.keySet().stream())
        .collect(Collectors.toSet());
  }

  /** Those of a t, where a factor without named levels has its second less its first. */
  List<Cell> cells() {
    Map<List<Object>, Cell> cells = new LinkedHashMap<>();
    for (int k = 0; k < question.terms().size(); k++) {
      Term term = question.terms().get(k);
      List<Cell> own =
          List.of(new Cell(question.isSum() ? question.weights().get(k) : 1, term, Map.of()));
      for (Coding factor :
          term.variables().stream().map(matrix::coding).filter(Coding::isFactor).toList()) {
        double[] weights = margins(term, factor).get(0).values;
        own =
            own.stream()
                .flatMap(
                    cell ->
                        IntStream.of(Vectors.order(Vectors.scaled(weights, -1)))
                            .filter(level -> weights[level] != 0)
                            .mapToObj(
                                level ->
                                    new Cell(
                                        cell.weight * weights[level],
                                        term,
                                        with(cell.levels, factor, level))))
                .toList();
      }
      own.forEach(
          cell ->
              cells.merge(
                  List.of(term.key(), cell.levels),
                  cell,
                  (one, same) -> new Cell(one.weight + same.weight, term, one.levels)));
    }
    return cells.values().stream().filter(cell -> Math.abs(cell.weight) > ROUNDING).toList();
  }

  /** The weight of each row's levels in a t. */
  double[] rowWeights() {
    List<Coding> tested = tested();
    double[] weights = new double[matrix.rows()];
    for (Cell cell : cells()) {
      Arrays.setAll(
          weights,
          row ->
              weights[row]
                  + (tested.stream()
                          .allMatch(
                              one ->
                                  cell.levels.getOrDefault(one.variable().key(), level(one, row))
                                      == level(one, row))
                      ? cell.weight
                      : 0));
    }
    for (Coding factor : fixedFactors()) {
      double[] at = Objects.requireNonNull(fixed.get(factor.variable().key())).values;
      Arrays.setAll(weights, row -> weights[row] * at[level(factor, row)]);
    }
    return weights;
  }

  /** The rows that a t compares, and all of them for an F. */
  int[] comparedRows(Model model) {
    int[] weighed = Vectors.where(rowWeights(), weight -> weight != 0);
    return model.isSigned() && weighed.length > 0 ? weighed : Vectors.indices(matrix.rows());
  }

  /** A factor of which only one level is named is fixed, however that is written. */
  List<Coding> compared(int[] rows) {
    return tested().stream()
        .filter(
            one ->
                !one.isFactor()
                    || IntStream.of(rows).anyMatch(row -> level(one, row) != level(one, rows[0])))
        .toList();
  }

  EffectSize effectSize(Model model) {
    List<Coding> tested = compared(comparedRows(model));
    boolean ofLevels = tested.stream().allMatch(Coding::isFactor);
    double[] weights = rowWeights();
    // A column of two numbers is two levels.
    if (tested.size() == 1
        && !ofLevels
        && Vectors.distinct(tested.get(0).numbers().get(0)).length == 2) {
      return EffectSize.of(
          model,
          tested.get(0).numbers(),
          Vectors.product(weights, Vectors.centred(tested.get(0).numbers().get(0))));
    }
    return EffectSize.of(
        model,
        ofLevels ? tested.stream().map(one -> one.covariate().values()).toList() : List.of(),
        weights);
  }

  private static int level(Coding factor, int row) {
    return (int) factor.covariate().values()[row];
  }

  /**
   * A column's name will do for factor() or image() of it. A simple effect or a sum needs no term
   * of its own.
   */
  private Term inModel(Question asked, Term term) {
    Map<String, List<String>> levels = new HashMap<>();
    List<Variable> variables = new ArrayList<>();
    for (Variable given : term.variables()) {
      Variable known =
          Stream.of(given, given.inside(Transform.FACTOR), given.inside(Transform.IMAGE))
              .filter(matrix::has)
              .findFirst()
              .orElse(given);
      Optional.ofNullable(term.levels().get(given.key()))
          .ifPresent(named -> levels.put(known.key(), named));
      variables.add(known);
    }
    Term own = new Term(variables, levels, term.place());
    if (!variables.stream().allMatch(matrix::has)
        || !(matrix.has(own) || asked.isSum() || !asked.fixed().isEmpty())) {
      throw asked.refusal(
          term.place(),
          "%s is not a term of the model. Its terms are: %s."
              .formatted(
                  term.text(), Shortlist.of(matrix.terms().stream().map(Term::text).toList())));
    }
    return own;
  }

  private void fix(Question.Fixed at) {
    List<Coding> codings =
        matrix.codings().stream()
            .filter(
                one ->
                    at.variable().calls().isEmpty()
                        ? one.variable().column().equalsIgnoreCase(at.variable().column())
                        : one.variable().key().equals(at.variable().key()))
            .toList();
    Set<String> tested =
        tested().stream().map(one -> one.variable().key()).collect(Collectors.toSet());
    boolean interacts =
        matrix.terms().stream()
            .map(Term::key)
            .anyMatch(
                key ->
                    (tested.isEmpty() || question.isSum() || !Collections.disjoint(key, tested))
                        && codings.stream().anyMatch(one -> key.contains(one.variable().key())));
    if (!interacts
        || codings.stream()
            .map(one -> one.variable().key())
            .anyMatch(key -> tested.contains(key) || fixed.containsKey(key))) {
      throw question.refusal(
          at.place(),
          interacts
              ? "%s is named twice.".formatted(at.variable().text())
              : "the model has no interaction with %s, so the effect is the same at all its values. Join them with * in --model."
                  .formatted(at.variable().text()));
    }
    for (Coding coding : codings) {
      Function<String, InputException> refuse = cause -> question.refusal(at.place(), cause);
      fixed.put(
          coding.variable().key(),
          new Margin(
              coding.isFactor()
                  ? unit(coding.levels().size(), level(coding, at.value(), at.place()))
                  : coding.at(at.value(), at.variable().calls().isEmpty(), refuse),
              1));
    }
  }

  /** One for a t, and several for an F. */
  private List<double[]> rows(Term term) {
    List<Map<String, Margin>> grid = List.of(fixed);
    for (Coding coding : term.variables().stream().map(matrix::coding).toList()) {
      grid =
          grid.stream()
              .flatMap(
                  some -> margins(term, coding).stream().map(margin -> with(some, coding, margin)))
              .toList();
    }
    List<double[]> rows = grid.stream().map(this::row).toList();
    if (term.variables().isEmpty() || matrix.nesting(term).size() < term.variables().size()) {
      return rows;
    }
    if (matrix.terms().stream()
            .filter(other -> !Collections.disjoint(other.key(), term.key()))
            .count()
        > 1) {
      throw question.refusal(
          term.place(),
          "%s lacks the terms below it. Join its variables with * in --model."
              .formatted(term.text()));
    }
    // With no main effect at all, the question is whether the cells differ.
    return rows.stream()
        .skip(1)
        .map(row -> Vectors.sum(row, Vectors.scaled(rows.get(0), -1)))
        .toList();
  }

  /**
   * Those of a tested variable: its named levels, each level that the rest is nested in, each less
   * the first, or its slopes.
   */
  private List<Margin> margins(Term term, Coding coding) {
    List<String> named = term.levels().get(coding.variable().key());
    int count = coding.isFactor() ? coding.levels().size() : coding.numbers().size();
    if (named != null) {
      int[] levels = named.stream().mapToInt(label -> level(coding, label, term.place())).toArray();
      return List.of(
          levels.length == 1
              ? new Margin(unit(count, levels[0]), 1)
              : difference(count, levels[0], levels[1]));
    }
    boolean each = !coding.isFactor() || matrix.nesting(term).contains(coding);
    return IntStream.range(each ? 0 : 1, count)
        .mapToObj(
            k ->
                each
                    ? new Margin(unit(count, k), coding.isFactor() ? 1 : 0)
                    : difference(count, k, 0))
        .toList();
  }

  private int level(Coding coding, String label, int place) {
    if (coding.level(label) < 0) {
      throw question.refusal(
          place,
          coding.isFactor()
              ? "'%s' is no level of %s, which has: %s."
                  .formatted(label, coding.variable().text(), Shortlist.of(coding.levels()))
              : "%s holds numbers. To compare some of them as levels, write factor(%<s) in --model and --test."
                  .formatted(coding.variable().text()));
    }
    return coding.level(label);
  }

  /**
   * A term's columns are products of its variables' columns, and the other variables only scale
   * them.
   */
  private double[] row(Map<String, Margin> margins) {
    List<double[]> parts = new ArrayList<>();
    for (Term term : matrix.terms()) {
      double[] own = {
        margins.entrySet().stream()
            .filter(one -> !term.key().contains(one.getKey()))
            .mapToDouble(one -> one.getValue().total)
            .reduce(1, (a, b) -> a * b)
      };
      for (Variable variable : term.variables()) {
        Coding coding = matrix.coding(variable);
        double[] left = own;
        double[] right =
            coded(
                coding,
                margins.getOrDefault(variable.key(), average(coding)),
                matrix.isRelative(term, variable));
        own =
            Vectors.of(
                left.length * right.length, k -> left[k / right.length] * right[k % right.length]);
      }
      parts.add(own);
    }
    return Vectors.concat(parts);
  }

  private static double[] coded(Coding coding, Margin margin, boolean relative) {
    if (!coding.isFactor()) {
      return Vectors.sum(
          margin.values, Vectors.scaled(average(coding).values, relative ? -margin.total : 0));
    }
    return IntStream.range(0, margin.values.length)
        .mapToObj(level -> Vectors.scaled(coding.code(level, relative), margin.values[level]))
        .reduce(Vectors::sum)
        .orElseThrow();
  }

  private static Margin average(Coding coding) {
    int levels = coding.levels().size();
    return new Margin(
        coding.isFactor()
            ? Vectors.filled(levels, 1.0 / levels)
            : coding.numbers().stream().mapToDouble(column -> Moments.of(column).mean()).toArray(),
        1);
  }

  /** Weights such as thirds cancel only up to their rounding. */
  private double[] weightedSum(List<double[]> rows) {
    return Vectors.of(
        rows.get(0).length,
        j -> {
          double[] parts = Vectors.of(rows.size(), k -> question.weights().get(k) * rows.get(k)[j]);
          double sum = StatUtils.sum(parts);
          return sum * sum <= ROUNDING * ROUNDING * StatUtils.sumSq(parts) ? 0 : sum;
        });
  }

  private static Margin difference(int count, int one, int other) {
    return new Margin(Vectors.sum(unit(count, one), Vectors.scaled(unit(count, other), -1)), 0);
  }

  private static double[] unit(int count, int at) {
    return Vectors.of(count, k -> k == at ? 1 : 0);
  }

  private static <V> Map<String, V> with(Map<String, V> some, Coding coding, V value) {
    Map<String, V> more = new HashMap<>(some);
    more.put(coding.variable().key(), value);
    return more;
  }
}
