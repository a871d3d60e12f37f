package napa.subjects;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.error.Shortlist;
import napa.formula.Variable;
import napa.formula.Variable.Transform;
import napa.io.cohort.Labels;
import napa.math.Groups;
import napa.math.Moments;
import napa.math.Numerals;
import napa.math.Vectors;
import napa.model.Regressor;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/** A variable of a formula, evaluated: a factor's levels, or columns of numbers. */
record Coding(Variable variable, Covariate covariate, List<double[]> numbers) {
  /**
   * Applies the variable's functions to a column.
   *
   * @param innermost each row's innermost group; none if the formula names no group
   * @param refuse makes the refusal of a cause
   */
  static Coding of(
      Variable variable,
      Covariate covariate,
      int[] innermost,
      Function<String, InputException> refuse) {
    if (!variable.calls().isEmpty()
        && variable.has(Transform.IMAGE) != (covariate.kind() == Covariate.Kind.IMAGE)) {
      throw refuse.apply(
          variable.has(Transform.IMAGE)
              ? "%s needs a column of paths to images, such as gm.nii.gz."
                  .formatted(variable.text())
              : "%s holds images, which no function takes. Write image(%<s)."
                  .formatted(variable.column()));
    }
    if (!covariate.levels().isEmpty()
        && !variable.calls().stream()
            .map(Variable.Call::transform)
            .filter(one -> one != Transform.FACTOR)
            .limit(1)
            .toList()
            .equals(List.of(Transform.CENTRED))) {
      if (!variable.calls().isEmpty() && !variable.has(Transform.FACTOR)) {
        throw refuse.apply(
            "%s needs numbers, but %s holds categories: %s."
                .formatted(variable.text(), variable.column(), Shortlist.of(covariate.levels())));
      }
      return new Coding(variable, covariate, List.of());
    }
    if (innermost.length == 0
        && (variable.has(Transform.WITHIN) || variable.has(Transform.BETWEEN))) {
      throw refuse.apply(
          "%s needs a group of rows. Add one to the formula, such as + (1 | subject)."
              .formatted(variable.text()));
    }
    List<double[]> columns = covariate.columns().stream().map(Regressor::values).toList();
    for (Variable.Call call : variable.calls()) {
      double[] x = columns.get(0);
      if (call.transform() == Transform.LOG && StatUtils.min(x) <= 0) {
        throw refuse.apply(
            "%s needs numbers above 0, but the least is %s."
                .formatted(variable.text(), Numerals.label(StatUtils.min(x))));
      }
      if (call.columns() > 1
          && Vectors.distinct(call.transform() == Transform.SPLINE ? knots(x, call.columns()) : x)
                  .length
              <= call.columns()) {
        throw refuse.apply(
            "%s has too few different values for %s. Give it fewer columns."
                .formatted(variable.column(), variable.text()));
      }
      columns = apply(call, columns, x, innermost);
    }
    return new Coding(
        variable,
        covariate,
        covariate.kind() == Covariate.Kind.IMAGE ? each(columns, Vectors::centred) : columns);
  }

  /** A curve takes its range and its knots from {@code x}. */
  private static List<double[]> apply(
      Variable.Call call, List<double[]> columns, double[] x, int[] innermost) {
    return switch (call.transform()) {
      case FACTOR, IMAGE -> columns;
      case LOG -> List.of(Arrays.stream(columns.get(0)).map(Math::log).toArray());
      case CENTRED -> each(columns, Vectors::centred);
      case BETWEEN -> each(columns, own -> groupMeans(own, innermost));
      case WITHIN ->
          each(columns, own -> Vectors.sum(own, Vectors.scaled(groupMeans(own, innermost), -1)));
      case POLY -> polynomials(columns.get(0), call.columns());
      case SPLINE -> naturalSpline(columns.get(0), knots(x, call.columns()));
    };
  }

  /** The columns of numbers at some value: of the plain column, or else of the variable itself. */
  double[] at(String text, boolean ofColumn, Function<String, InputException> refuse) {
    double value = Numerals.parse(text).orElse(Double.NaN);
    double[] data = covariate.values();
    boolean curved =
        variable.calls().stream().anyMatch(call -> call.transform() != Transform.CENTRED);
    if (isImage()
        || covariate.kind() != Covariate.Kind.NUMERIC
        || !Double.isFinite(value)
        || (!ofColumn && numbers.size() > 1)) {
      throw refuse.apply(
          "%s cannot be fixed at '%s'. That takes a level of a factor, or a number for a column of numbers."
              .formatted(variable.text(), text));
    }
    if (!ofColumn) {
      return new double[] {value};
    }
    if (variable.has(Transform.WITHIN) || variable.has(Transform.BETWEEN)) {
      throw refuse.apply(
          "the model parts %s into within(%<s), the distance from a unit's own mean, and between(%<s), that mean. Fix the part that the effect depends on, as in between(%<s)=%s or within(%1$s)=0. Or put %1$s itself into --model."
              .formatted(variable.column(), text));
    }
    if (curved && (value < StatUtils.min(data) || value > StatUtils.max(data))) {
      throw refuse.apply(
          "%s is known only from %s to %s."
              .formatted(
                  variable.text(),
                  Numerals.label(StatUtils.min(data)),
                  Numerals.label(StatUtils.max(data))));
    }
    // As a further row it shifts any centre, so it is measured from the first row.
    List<double[]> longer = List.of(ArrayUtils.add(data, value));
    for (Variable.Call call : variable.calls()) {
      longer = apply(call, longer, Arrays.copyOf(longer.get(0), data.length), new int[0]);
    }
    List<double[]> all = longer;
    return Vectors.of(all.size(), k -> numbers.get(k)[0] + all.get(k)[data.length] - all.get(k)[0]);
  }

  boolean isImage() {
    return covariate.kind() == Covariate.Kind.IMAGE;
  }

  private static List<double[]> each(List<double[]> columns, UnaryOperator<double[]> change) {
    return columns.stream().map(change).toList();
  }

  boolean isFactor() {
    return numbers.isEmpty();
  }

  List<String> levels() {
    return isFactor() ? covariate.levels() : List.of();
  }

  /**
   * A factor as deviations from the average of its levels, or numbers less their mean. Where the
   * model lacks the terms that make up for that, it is a column for each level, or the numbers.
   */
  List<Regressor> columns(boolean relative) {
    String name = variable.label();
    if (!isFactor()) {
      return IntStream.range(0, numbers.size())
          .mapToObj(
              k -> new Regressor(numbers.size() == 1 ? name : name + " " + (k + 1), numbers.get(k)))
          .map(column -> relative ? column.centred() : column)
          .toList();
    }
    double[] level = covariate.values();
    int skipped = relative ? 1 : 0;
    return IntStream.range(0, levels().size() - skipped)
        .mapToObj(
            k ->
                new Regressor(
                    name + ": " + levels().get(k + skipped),
                    Vectors.of(level.length, row -> code((int) level[row], relative)[k])))
        .toList();
  }

  /** One level's row of those columns. The coefficient of two levels is their difference. */
  double[] code(int level, boolean relative) {
    int count = levels().size();
    double size = count == 2 ? 0.5 : 1;
    return relative
        ? Vectors.of(count - 1, k -> level == 0 ? -size : level == k + 1 ? size : 0)
        : Vectors.of(count, k -> level == k ? 1 : 0);
  }

  /** The number of a level as people spell it, or −1. */
  int level(String label) {
    return levels().stream().map(Labels::key).toList().indexOf(Labels.key(label));
  }

  /** Equal values give exactly their value, so that nothing is left of them within the group. */
  static double[] groupMeans(double[] x, int[] groups) {
    double[] means = new double[x.length];
    for (int[] rows : Groups.of(Vectors.indices(x.length), row -> groups[row]).values()) {
      double mean = Moments.of(Vectors.select(x, rows)).mean();
      Arrays.stream(rows).forEach(row -> means[row] = mean);
    }
    return means;
  }

  /** The centred numbers, and then Chebyshev's polynomials, which stay well apart. */
  private static List<double[]> polynomials(double[] x, int degree) {
    double least = StatUtils.min(x);
    double range = StatUtils.max(x) - least;
    double[] angles = Vectors.of(x.length, row -> Math.acos(2 * (x[row] - least) / range - 1));
    return IntStream.rangeClosed(1, degree)
        .mapToObj(
            k ->
                Vectors.centred(
                    k == 1 ? x : Vectors.of(x.length, row -> Math.cos(k * angles[row]))))
        .toList();
  }

  /** The ends of the range, and between them evenly spaced quantiles, as R's ns has them. */
  private static double[] knots(double[] x, int columns) {
    Percentile quantiles = new Percentile().withEstimationType(Percentile.EstimationType.R_7);
    return Vectors.of(
        columns + 1, k -> k == 0 ? StatUtils.min(x) : quantiles.evaluate(x, 100.0 * k / columns));
  }

  /** Cubic between the knots and straight at the ends, from truncated powers. */
  private static List<double[]> naturalSpline(double[] x, double[] knots) {
    int columns = knots.length - 1;
    double last = knots[columns];
    IntFunction<double[]> cubic =
        k ->
            Vectors.of(
                x.length, row -> Math.pow(Math.max(0, x[row] - knots[k]), 3) / (last - knots[k]));
    double[] end = cubic.apply(columns - 1);
    return Stream.concat(
            Stream.of(Vectors.of(x.length, row -> x[row] - knots[0])),
            IntStream.range(0, columns - 1)
                .mapToObj(cubic)
                .map(own -> Vectors.of(x.length, row -> own[row] - end[row])))
        .toList();
  }
}
