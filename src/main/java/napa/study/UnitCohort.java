package napa.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import napa.formula.Formula;
import napa.formula.Question;
import napa.formula.Variable;
import napa.math.Vectors;
import napa.model.Model;
import napa.model.ModelMatrix;
import napa.model.Units;
import napa.subjects.Covariate;
import napa.subjects.MarginalMeans;
import napa.subjects.TermMatrix;
import org.apache.commons.math3.stat.StatUtils;

/**
 * One draw of a cohort whose rows are not independent, without any effect yet. {@code
 * docs/validation/scenarios.csv} describes each.
 *
 * @param units each row's, from 0
 * @param values by row, then location
 */
record UnitCohort(
    String formula, Map<String, Covariate> columns, int[] units, List<double[]> values) {
  /** Smooth noise of variance 1, new at every call. */
  interface Fields {
    /** Of a subject or family, which in some scenarios is skewed. */
    double[] lasting();

    double[] passing();
  }

  /**
   * Cases have 2 to 5 visits and controls 1 to 3, a year apart. Each has a slope of its own, of so
   * large a size.
   */
  static UnitCohort visits(
      int cases,
      int controls,
      double caseNoise,
      double slopes,
      Fields fields,
      RandomGenerator random) {
    Rows rows = new Rows("group", "time", "age", "visit", "arm");
    for (int subject = 0; subject < cases + controls; subject++) {
      boolean isCase = subject < cases;
      double noise = isCase ? caseNoise : 1;
      double age = random.nextGaussian();
      double[] level = fields.lasting();
      double[] slope = fields.lasting();
      int visits = isCase ? random.nextInt(2, 6) : random.nextInt(1, 4);
      for (int visit = 0; visit < visits; visit++) {
        double time = visit + 0.3 * random.nextGaussian();
        double[] own = fields.passing();
        rows.add(
            subject,
            Vectors.of(
                own.length,
                i -> 0.3 * age + noise * (level[i] + slopes * time * slope[i]) + 0.5 * own[i]),
            isCase ? 1 : 0,
            time,
            age,
            Math.min(visit, 2),
            subject % 3);
      }
    }
    return rows.cohort("group * within(time) + age + (1 | unit)");
  }

  /**
   * 24 cases have 3 to 5 yearly visits, and 24 controls one or up to so many. Values fall by 0.3 a
   * year, so a test of the groups needs the slope within the cases.
   */
  static UnitCohort followUp(int controlVisits, Fields fields, RandomGenerator random) {
    Rows rows = new Rows("group", "years");
    for (int subject = 0; subject < 48; subject++) {
      boolean isCase = subject < 24;
      double[] level = fields.lasting();
      double[] slope = fields.lasting();
      int visits = isCase ? random.nextInt(3, 6) : random.nextInt(1, controlVisits + 1);
      for (int visit = 0; visit < visits; visit++) {
        double years = visit * (1 + 0.1 * random.nextGaussian());
        double[] own = fields.passing();
        rows.add(
            subject,
            Vectors.of(own.length, i -> level[i] + 0.5 * own[i] + years * (0.15 * slope[i] - 0.3)),
            isCase ? 1 : 0,
            years);
      }
    }
    return rows.cohort("group + years + (1 | unit)");
  }

  /** Families of 1 to 4, who are alike in their values and in a score. */
  static UnitCohort families(boolean highestAreCases, Fields fields, RandomGenerator random) {
    Rows rows = new Rows("score", "age");
    for (int family = 0; family < 60; family++) {
      double[] shared = fields.lasting();
      double score = random.nextGaussian();
      for (int left = random.nextInt(1, 5); left > 0; left--) {
        double[] own = fields.lasting();
        rows.add(
            family,
            Vectors.of(own.length, i -> Math.sqrt(0.5) * (shared[i] + own[i])),
            Math.sqrt(0.6) * score + Math.sqrt(0.4) * random.nextGaussian(),
            random.nextGaussian());
      }
    }
    if (highestAreCases) {
      double cut = StatUtils.percentile(rows.column(0), 85);
      rows.cells.forEach(row -> row[0] = row[0] > cut ? 1 : 0);
    }
    return rows.cohort("score + age + (1 | unit)");
  }

  /** 15 subjects under 2 × 2 conditions, each with effects of their own. */
  static UnitCohort factorial(Fields fields) {
    Rows rows = new Rows("a", "b");
    for (int subject = 0; subject < 15; subject++) {
      List<double[]> own = Stream.generate(fields::lasting).limit(4).toList();
      for (int cell = 0; cell < 4; cell++) {
        int a = cell % 2 * 2 - 1;
        int b = cell / 2 * 2 - 1;
        double[] scan = fields.passing();
        rows.add(
            subject,
            Vectors.of(
                scan.length,
                i ->
                    scan[i]
                        + own.get(0)[i]
                        + 0.7 * a * own.get(1)[i]
                        + 0.4 * b * own.get(2)[i]
                        + 0.3 * a * b * own.get(3)[i]),
            a,
            b);
      }
    }
    return rows.cohort("a * b + (1 | unit)");
  }

  /** The same rows in another model. */
  UnitCohort with(String other) {
    return new UnitCohort(other, columns, units, values);
  }

  /** The working correlation is still to be estimated. */
  Model model(String test) {
    TermMatrix terms =
        new TermMatrix(
            Formula.parse("--model", formula),
            units.length,
            variable -> {
              Covariate column = Objects.requireNonNull(columns.get(variable.column()));
              List<String> levels =
                  Arrays.stream(Vectors.distinct(column.values()))
                      .mapToObj(Double::toString)
                      .toList();
              return variable.has(Variable.Transform.FACTOR)
                  ? new Covariate(
                      column.name(), Covariate.Kind.CATEGORICAL, column.values(), levels)
                  : column;
            },
            units);
    return new Model(
        new ModelMatrix(terms.columns(), new int[units.length], new Units(units, Double.NaN)),
        new MarginalMeans(terms, Question.parse(test)).contrast());
  }

  private static final class Rows {
    private final List<String> names;
    private final List<Integer> units = new ArrayList<>();
    private final List<double[]> values = new ArrayList<>();
    private final List<double[]> cells = new ArrayList<>();

    Rows(String... names) {
      this.names = List.of(names);
    }

    void add(int unit, double[] own, double... row) {
      units.add(unit);
      values.add(own);
      cells.add(row);
    }

    double[] column(int k) {
      return cells.stream().mapToDouble(row -> row[k]).toArray();
    }

    UnitCohort cohort(String formula) {
      Map<String, Covariate> columns = new HashMap<>();
      names.forEach(
          name ->
              columns.put(
                  name,
                  new Covariate(
                      name, Covariate.Kind.NUMERIC, column(names.indexOf(name)), List.of())));
      return new UnitCohort(
          formula, columns, units.stream().mapToInt(unit -> unit).toArray(), values);
    }
  }
}
