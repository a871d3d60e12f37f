package napa.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import napa.formula.Formula;
import napa.formula.Question;
import napa.math.Vectors;
import napa.options.Options;
import napa.procedure.TestProblem;
import napa.shard.Column;
import napa.subjects.Covariate;
import napa.subjects.MarginalMeans;
import napa.subjects.TermMatrix;
import napa.testing.MadeCohort;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;

/** Random designs with missed visits, unequal follow-up and sites, against dense least squares. */
class UnbalancedDesignsTest {
  private static final int LOCATIONS = 300;
  private static final List<String> FORMULAS =
      List.of(
          "group + years",
          "group * years",
          "group + years + motion + site",
          "group * years + motion",
          "site + group + motion");

  private record Cohort(
      int[] units, Map<String, Covariate> columns, double correlation, double[][] values) {}

  @Test
  void whateverHasFullRankIsFittedNearlyAsByGeneralisedLeastSquares() {
    Set<Boolean> collapsed = new HashSet<>();
    for (int seed = 0; seed < 40; seed++) {
      Cohort cohort = draw(new Random(seed));
      String formula = FORMULAS.get(seed % FORMULAS.size());
      var terms =
          new TermMatrix(
              Formula.parse("--model", formula),
              cohort.units.length,
              variable -> cohort.columns.get(variable.column()),
              cohort.units);
      RealMatrix x =
          MatrixUtils.createRealMatrix(
                  terms.columns().stream().map(Regressor::values).toArray(double[][]::new))
              .transpose();
      if (new SingularValueDecomposition(x).getRank() < x.getColumnDimension()) {
        continue;
      }
      for (String test : List.of("group", formula.contains("*") ? "group:years" : "1")) {
        Contrast contrast = new MarginalMeans(terms, Question.parse(test)).contrast();
        var model =
            new Model(
                new ModelMatrix(
                    terms.columns(),
                    new int[cohort.units.length],
                    new Units(cohort.units, Double.NaN)),
                contrast);
        String name = "%s in %s, seed %d".formatted(test, formula, seed);
        assertThat(model.isEstimable()).as(name).isTrue();
        collapsed.add(compare(name, model, x, cohort).collapses());
      }
    }
    assertThat(collapsed).containsExactlyInAnyOrder(true, false);
  }

  /**
   * The means keep 0.8 of the information or more, so their error is up to 1.12 times as large, and
   * their estimate is off by half an error at the most. The rest allows for 300 locations.
   */
  private static Model compare(String name, Model model, RealMatrix x, Cohort cohort) {
    int n = cohort.units.length;
    RealMatrix covariance = MatrixUtils.createRealMatrix(n, n);
    for (int r = 0; r < n; r++) {
      for (int s = 0; s < n; s++) {
        covariance.setEntry(
            r, s, r == s ? 1 : cohort.units[r] == cohort.units[s] ? cohort.correlation : 0);
      }
    }
    RealMatrix weighted = new CholeskyDecomposition(covariance).getSolver().solve(x).transpose();
    RealMatrix ofCoefficients = MatrixUtils.inverse(weighted.multiply(x));
    double[] c = Arrays.copyOf(model.contrast().weights().get(0), x.getColumnDimension());
    double error = Math.sqrt(Vectors.dot(c, ofCoefficients.operate(c)));
    double[] expected =
        MatrixUtils.createRealMatrix(cohort.values)
            .preMultiply(ofCoefficients.multiply(weighted).preMultiply(c));

    MadeCohort sample =
        new MadeCohort(MadeCohort.plane(LOCATIONS, 1), cohort.values, new boolean[n]);
    TestProblem problem = sample.problem(model, Options.DEFAULTS, 0, LOCATIONS, 1);
    double[] estimates = MadeCohort.column(problem.tiles(), Column.ESTIMATE);
    assertThat(rootMeanSquare(Vectors.of(LOCATIONS, i -> estimates[i] - expected[i])) / error)
        .as(name)
        .isLessThan(0.56);
    assertThat(rootMeanSquare(MadeCohort.column(problem.tiles(), Column.STANDARD_ERROR)) / error)
        .as(name)
        .isBetween(0.94, 1.18);
    return (Model) problem.design();
  }

  private static double rootMeanSquare(double[] values) {
    return Math.sqrt(StatUtils.sumSq(values) / values.length);
  }

  private static Cohort draw(Random random) {
    double correlation = random.nextDouble(0.1, 0.9);
    int[] visits = {random.nextInt(1, 5), random.nextInt(2, 5)};
    double missed = new double[] {0, 0.02, 0.3}[random.nextInt(3)];
    double lateness = random.nextBoolean() ? 0 : 0.1;
    int subjects = random.nextInt(30, 50);
    List<double[]> rows = new ArrayList<>();
    List<double[]> values = new ArrayList<>();
    for (int subject = 0; subject < subjects; subject++) {
      int group = subject < subjects / 3 ? 0 : 1;
      double[] level = Vectors.of(LOCATIONS, i -> Math.sqrt(correlation) * random.nextGaussian());
      for (int visit = 0; visit < visits[group]; visit++) {
        if (visit == 0 || random.nextDouble() >= missed) {
          double years = visit * (1 + lateness * random.nextGaussian());
          rows.add(
              new double[] {subject, group, years, subject % 3, group + random.nextGaussian()});
          values.add(
              Vectors.of(
                  LOCATIONS,
                  i ->
                      group
                          - 0.3 * years
                          + level[i]
                          + Math.sqrt(1 - correlation) * random.nextGaussian()));
        }
      }
    }
    IntFunction<double[]> column = k -> Vectors.of(rows.size(), row -> rows.get(row)[k]);
    return new Cohort(
        rows.stream().mapToInt(row -> (int) row[0]).toArray(),
        Map.of(
            "group",
                new Covariate(
                    "group", Covariate.Kind.CATEGORICAL, column.apply(1), List.of("a", "b")),
            "years", new Covariate("years", Covariate.Kind.NUMERIC, column.apply(2), List.of()),
            "site",
                new Covariate(
                    "site", Covariate.Kind.CATEGORICAL, column.apply(3), List.of("a", "b", "c")),
            "motion", new Covariate("motion", Covariate.Kind.NUMERIC, column.apply(4), List.of())),
        correlation,
        values.toArray(double[][]::new));
  }
}
