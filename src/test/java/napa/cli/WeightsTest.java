package napa.cli;

import static napa.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import napa.math.Vectors;
import napa.testing.Cli;
import napa.testing.Csv;
import napa.testing.Python;
import napa.testing.Results;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code --weights}, against statsmodels. */
class WeightsTest {
  private static final String GROUPS = "--case b --control a";
  private static final String MAKE =
      """
      import sys, numpy, pandas
      random = numpy.random.default_rng(4)
      n, m = 36, 300
      noise = numpy.where(numpy.arange(n) % 6 == 1, 3.0, 1.0)
      people = pandas.DataFrame({"subject": [f"s{k:02}" for k in range(n)], "pair": [f"p{k // 2:02}" for k in range(n)],
          "group": ["a", "b"] * (n // 2), "age": random.normal(size=n), "trials": random.integers(5, 60, n)})
      values = random.normal(size=(n, m))
      write = lambda name, y: pandas.concat([people, pandas.DataFrame(y)], axis=1).to_csv(f"{sys.argv[1]}/{name}.csv", index=False)
      write("even", values)
      write("binary", (values > 0) * 1)
      write("counts", random.poisson(3, (n, m)))
      values = values * noise[:, None] + 2
      values[random.random((n, m)) < 0.02] = numpy.nan
      write("uneven", values)
      write("levels", values + 100 * random.normal(size=(n // 2, m)).repeat(2, axis=0))
      """;
  private static final String WLS =
      """
      import sys, pandas, statsmodels.formula.api as smf
      table = pandas.read_csv(sys.argv[1])
      print("estimate,standard_error,t,case,control", file=(out := open(sys.argv[2], "w")))
      for i in range(20):
          own = table.assign(y=table[str(i)])[["y", "group", "age", "trials"]].dropna()
          fit = smf.wls("y ~ " + sys.argv[3], own, weights=own.trials).fit(cov_type="HC2")
          means = [(part.y * part.trials).sum() / part.trials.sum() for _, part in own.groupby("group")]
          print(fit.params[sys.argv[4]], fit.bse[sys.argv[4]], fit.tvalues[sys.argv[4]], means[1], means[0], sep=",", file=out)
      out.close()
      """;

  @TempDir static Path temp;

  @BeforeAll
  static void makeTables() throws Exception {
    Python.run(MAKE, temp);
  }

  @ParameterizedTest
  @CsvSource({"--test age --covariates group, age + group, age", "--one-sample, 1, Intercept"})
  void aColumnGivesWeightedLeastSquaresWithHc2(String test, String formula, String term)
      throws Exception {
    Csv expected = reference(formula, term);
    Csv found = run("uneven", test, "--weights trials --method bh").locations();
    for (String column : List.of("estimate", "standard_error")) {
      assertClose(column, expected.numbers(column), Arrays.copyOf(found.numbers(column), 20), 1e-9);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "calibrated",
        "napa",
        "laws",
        "gap",
        "gap-laws",
        "bh",
        "tfce",
        "cluster-mass",
        "max-t"
      })
  void everyMethodComparesTheWeightedMeans(String method) throws Exception {
    Csv expected = reference("group", "group[T.b]");
    Csv found =
        run("uneven", GROUPS, "--weights trials --permutations 19 --method", method).locations();
    Map.of("t", "statistic", "case", "mean_case", "control", "mean_control")
        .forEach(
            (theirs, ours) ->
                assertClose(
                    ours, expected.numbers(theirs), Arrays.copyOf(found.numbers(ours), 20), 1e-9));
  }

  @Test
  void aPairsLevelDropsOutWhateverTheWeightsOfItsHalves() throws Exception {
    String options = GROUPS + " --paired --subject-column pair --weights trials --method bh";
    assertClose(
        "t",
        run("uneven", options).locations().numbers("statistic"),
        run("levels", options).locations().numbers("statistic"),
        1e-8);
  }

  @ParameterizedTest
  @ValueSource(strings = {GROUPS, "--test age", "--model group+(1|pair) --correlation 0"})
  void noisyScansGetTheLowestWeightsAndAreNamed(String test) throws Exception {
    Results results = run("uneven", test, "--weights noise --permutations 19");
    Csv weights = Csv.read(results.folder().resolve("scan_weights.csv"));
    double[] weight = weights.numbers("weight");
    for (int row = 0; row < weight.length; row++) {
      assertThat(weight[row] < 0.4).as("row " + row).isEqualTo(row % 6 == 1);
    }
    assertThat(StatUtils.mean(weight)).isCloseTo(1, within(1e-9));
    assertThat(Files.readString(results.folder().resolve("report.html")))
        .contains(
            "The lowest are those of " + weights.text("subject").get(Vectors.order(weight)[0]),
            "The estimates are weighted ones");
  }

  @Test
  void theAdviceComesOnlyForUnevenNoiseAndDoesNotDependOnTheTestedColumn() throws Exception {
    Results groups = run("uneven", GROUPS, "--method bh");
    assertThat(groups.call().out()).contains("--weights noise could give");
    // A sixth of the scans with nine times the variance: (14/6)(46/54) = 1.99.
    double gain = groups.summary().at("/design/gain_of_weights").doubleValue();
    assertThat(gain).isBetween(1.6, 2.1);
    assertThat(
            run("uneven", "--test age --method bh")
                .summary()
                .at("/design/gain_of_weights")
                .doubleValue())
        .isCloseTo(gain, within(1e-9));
    for (String table : List.of("even", "binary", "counts")) {
      assertThat(run(table, GROUPS, "--method bh").call().out()).doesNotContain("--weights");
    }
  }

  @Test
  void binaryMapsAreRefusedAndCountsWarnedOf() throws Exception {
    assertThat(
            Cli.refusal(
                "run --weights noise",
                GROUPS,
                "--table",
                temp.resolve("binary.csv"),
                "--out",
                temp.resolve("none")))
        .contains("binary maps");
    assertThat(run("counts", GROUPS, "--weights noise --method bh").warnings())
        .anyMatch(warning -> warning.contains("If they are counts"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "0", "-2", "many"})
  void aWeightMustBeAboveZero(String cell) throws Exception {
    List<String> lines = new ArrayList<>(Files.readAllLines(temp.resolve("even.csv")));
    String[] cells = lines.get(3).split(",", -1);
    cells[4] = cell;
    lines.set(3, String.join(",", cells));
    Path table = Files.write(temp.resolve("faulty.csv"), lines);
    assertThat(
            Cli.refusal(
                "run --weights trials", GROUPS, "--table", table, "--out", temp.resolve("none")))
        .contains("faulty.csv, line 4", "must be a number above 0", "s02");
  }

  private static Csv reference(String formula, String term) throws Exception {
    Path file = temp.resolve(term + ".csv");
    if (!Files.exists(file)) {
      Python.run(WLS, temp.resolve("uneven.csv"), file, formula, term);
    }
    return Csv.read(file);
  }

  private static Results run(String table, String... options) throws IOException {
    return Results.run(temp, "--table", temp.resolve(table + ".csv"), String.join(" ", options));
  }
}
