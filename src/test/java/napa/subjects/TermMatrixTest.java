package napa.subjects;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.formula.Formula;
import napa.math.Vectors;
import napa.model.Regressor;
import napa.testing.R;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The columns of formulas against R's model.matrix. */
class TermMatrixTest {
  private static final int ROWS = 72;
  private static final List<String> FORMULAS =
      List.of(
          "a + x",
          "a * b",
          "a * x",
          "a:b",
          "a + a:b",
          "a:x",
          "x + a:x",
          "a + a:x",
          "x:y",
          "x * y",
          "a * b * x",
          "(a + b) * x + y",
          "a * x * y",
          "b + a:b:x",
          "a:b + a:x",
          "x + a:x:y",
          "factor(k) * x",
          "log(x) * b",
          "poly(x, 3)",
          "a * poly(x, 2)",
          "a:poly(x, 2)",
          "spline(x, 1)",
          "spline(x, 4) + y",
          "b * spline(x, 3)",
          "b:spline(x, 3)",
          "a * within(x) + between(x)",
          "within(log(x)) + spline(between(y), 2)");

  @Test
  void everyOperatorAndFunctionSpansWhatRsDoes(@TempDir Path temp) throws Exception {
    Random random = new Random(1);
    int[] subjects = IntStream.range(0, ROWS).map(row -> row / 4).toArray();
    Map<String, double[]> data =
        new TreeMap<>(
            Map.of(
                "a", Vectors.of(ROWS, row -> row % 3),
                "b", Vectors.of(ROWS, row -> row % 6 < 3 ? 0 : 1),
                "k", Vectors.of(ROWS, row -> row % 4),
                "s", Vectors.of(ROWS, row -> subjects[row]),
                "x", random.doubles(ROWS, 20, 80).toArray(),
                "y", random.doubles(ROWS, 1, 3).toArray()));
    StringBuilder script = new StringBuilder();
    data.forEach(
        (name, values) -> script.append(name + " <- c(" + StringUtils.join(values, ',') + ")\n"));
    script.append(
        "a <- factor(a); b <- factor(b); between <- function(v) ave(v, s); within <- function(v) v - ave(v, s)\n");
    script.append("spline <- function(v, n) splines::ns(v, df = n)\n");
    FORMULAS.forEach(
        formula ->
            script.append("cat(format(c(model.matrix(~ " + formula + ")), digits = 17), '\\n')\n"));
    List<String> lines = R.run(Files.writeString(temp.resolve("matrices.R"), script));
    assertThat(lines).hasSameSizeAs(FORMULAS);

    for (int f = 0; f < FORMULAS.size(); f++) {
      double[] cells =
          Stream.of(lines.get(f).strip().split(" +")).mapToDouble(Double::parseDouble).toArray();
      List<double[]> theirs =
          IntStream.range(0, cells.length / ROWS)
              .mapToObj(j -> Arrays.copyOfRange(cells, j * ROWS, (j + 1) * ROWS))
              .toList();
      List<double[]> ours =
          new TermMatrix(
                  Formula.parse("--model", FORMULAS.get(f)),
                  ROWS,
                  variable -> column(variable.column(), data),
                  subjects)
              .columns().stream().map(Regressor::values).toList();
      assertThat(List.of(rank(ours), rank(Stream.concat(ours.stream(), theirs.stream()).toList())))
          .as(FORMULAS.get(f))
          .containsOnly(rank(theirs));
    }
  }

  private static Covariate column(String name, Map<String, double[]> data) {
    double[] values = data.get(name);
    return "abk".contains(name)
        ? new Covariate(
            name,
            Covariate.Kind.CATEGORICAL,
            values,
            Arrays.stream(Vectors.distinct(values)).mapToObj(Double::toString).toList())
        : new Covariate(name, Covariate.Kind.NUMERIC, values, List.of());
  }

  private static long rank(List<double[]> columns) {
    double[][] unit =
        columns.stream()
            .map(x -> Vectors.of(ROWS, row -> x[row] / Math.sqrt(Vectors.dot(x, x))))
            .toArray(double[][]::new);
    return Arrays.stream(
            new SingularValueDecomposition(MatrixUtils.createRealMatrix(unit)).getSingularValues())
        .filter(value -> value > 1e-9)
        .count();
  }
}
