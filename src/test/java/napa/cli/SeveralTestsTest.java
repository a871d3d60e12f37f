package napa.cli;

import static napa.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import napa.Cohort;
import napa.NamedResults;
import napa.Napa;
import napa.geometry.Locations;
import napa.geometry.Points;
import napa.math.Vectors;
import napa.model.Block;
import napa.model.JointTest;
import napa.model.MissingDataRule;
import napa.model.Shuffles;
import napa.procedure.Correction;
import napa.shard.Column;
import napa.testing.Cli;
import napa.testing.Csv;
import napa.testing.Python;
import napa.testing.Results;
import napa.testing.TestSpark;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Several tests and measures in one run, and effects that matter. */
class SeveralTestsTest {
  private static final String MODEL = "--model arm+age+sex --permutations 199";
  private static final String MAKE =
      """
      import os, sys, numpy, pandas, nibabel
      os.chdir(sys.argv[1])
      random = numpy.random.default_rng(8)
      n, m = 45, 64
      people = pandas.DataFrame({"subject": [f"s{k:02}" for k in range(n)], "arm": ["a", "b", "c, d"] * (n // 3),
          "age": random.normal(size=n), "sex": random.choice(["f", "m"], n)})
      shared = random.normal(size=(n, m))
      fa, md = (5 + shared + random.normal(size=(n, m)) for _ in range(2))
      fa[1::3, :16] += 3
      md[:, 48:] += people.age.values[:, None]
      people.to_csv("people.csv", index=False)
      long = pandas.DataFrame({"subject": people.subject.repeat(m), "x": list(range(m)) * n, "fa": fa.ravel(), "md": md.ravel()})
      long.assign(copy=long.fa).to_csv("long.csv", index=False)
      long.melt(["subject", "x"], var_name="kind").to_csv("stacked.csv", index=False)
      for name, values in ("fa", fa), ("md", md):
          for k, subject in enumerate(people.subject):
              nibabel.save(nibabel.Nifti1Image(values[k].reshape(4, 4, 4), numpy.eye(4)), f"{subject}_{name}.nii")
      pandas.concat([people.assign(kind=kind) for kind in ("fa", "md")]).to_csv("scans.csv", index=False)
      numpy.savetxt("design.mat", numpy.eye(3)[numpy.arange(n) % 3], "%d")
      numpy.savetxt("design.con", [[-1, 1, 0], [-1, 0, 1]], "%d")
      numpy.savetxt("design.fts", [[1, 1]], "%d")
      """;

  @TempDir static Path temp;

  @BeforeAll
  static void makeFiles() throws Exception {
    Python.run(MAKE, temp);
  }

  @ParameterizedTest
  @ValueSource(strings = {"calibrated", "napa", "tfce"})
  void separateTestsEqualRunsOfTheirOwn(String method) throws Exception {
    Results all =
        table(
            MODEL, "--value-column fa,md --test arm,age --across-tests separate --method", method);
    assertThat(tests(all).text("folder")).containsExactly("fa_arm", "fa_age", "md_arm", "md_age");
    Results own = table(MODEL, "--value-column md --test age --method", method);
    for (String file :
        List.of("locations.csv", "clusters.csv", "cluster_means.csv", "run.conf", "_SUCCESS")) {
      assertThat(all.folder().resolve("md_age").resolve(file))
          .hasSameBinaryContentAs(own.folder().resolve(file));
    }
    assertThat(all.folder().resolve("md_age/report.html"))
        .content()
        .contains("<title>md: age", "../report.html")
        .endsWith(Files.readString(own.folder().resolve("report.html")).split("</nav>", 2)[1]);
  }

  @Test
  void selectedTestsKeepTheDiscoveriesAtTheirLevelAndRunConfRepeatsAll() throws Exception {
    String options = MODEL + " --value-column fa,md --test all";
    Results separate = table(options, "--across-tests separate");
    Results corrected = table(options);
    Csv tests = tests(corrected);
    double[] selected =
        Arrays.stream(
                Python.run(
                        "import sys; from statsmodels.stats.multitest import multipletests as m; print(*m([float(p) for p in sys.argv[1:]], 0.05, 'fdr_bh')[0] * 1)",
                        tests.text("global_p").toArray())
                    .split(" "))
            .mapToDouble(Double::parseDouble)
            .toArray();
    assertThat(selected).containsExactly(1, 0, 0, 0, 1, 0);
    for (int k = 0; k < 6; k++) {
      double level = selected[k] * 0.05 * 2 / 6;
      double[] q = locations(separate, tests.text("folder").get(k)).numbers("q");
      assertThat(tests.numbers("level")[k]).isCloseTo(level, within(1e-12));
      assertThat(locations(corrected, tests.text("folder").get(k)).numbers("discovery"))
          .containsExactly(Vectors.of(q.length, i -> q[i] <= level ? 1 : 0));
    }
    Results again = Results.run(temp, "--config", corrected.folder().resolve("run.conf"));
    assertThat(again.folder().resolve("tests.csv"))
        .hasSameTextualContentAs(corrected.folder().resolve("tests.csv"));
    Cli.succeed(
        "run --overwrite --method bh --config",
        corrected.folder().resolve("fa_arm/run.conf"),
        "--out",
        corrected.folder());
    assertThat(Files.readString(corrected.folder().resolve("report.html")))
        .contains("href=\"md_age/report.html\"", "Benjamini, Y. and Bogomolov", "Simes");
  }

  @Test
  void aCopyOfAMeasureCostsAFamilyWiseTestNothing() throws Exception {
    String options = MODEL + " --test arm --method max-t --value-column";
    double[] alone = table(options, "fa").locations().numbers("p_fwe");
    assertThat(locations(table(options, "fa,copy"), "copy_arm").numbers("p_fwe"))
        .containsExactly(alone);
    double[] beside = locations(table(options, "fa,md"), "fa_arm").numbers("p_fwe");
    for (int i = 0; i < alone.length; i++) {
      assertThat(beside[i]).isBetween(alone[i], 2 * alone[i] + 1e-12);
    }
    assertThat(StatUtils.sum(beside)).isGreaterThan(StatUtils.sum(alone));
  }

  @Test
  void testsThatCannotShareTheirShufflesUseBonferronisRule() {
    double[] largest = Vectors.of(100, b -> 100 - b);
    List<Correction> corrections =
        Correction.of(
            List.of(
                new Correction.Evidence(0.01, largest, "flips"),
                new Correction.Evidence(0.01, largest, "permutations")),
            0.04);
    assertThat(corrections.get(0).level()).isEqualTo(0.02);
  }

  @Test
  void shufflesGrowWithTheTestsUnlessTheyAreGiven() throws Exception {
    assertThat(Correction.shuffles(new Shuffles(199, 1, true), 7, 0.05).wanted()).isEqualTo(700);
    assertThat(table("--value-column fa,md --test age,sex --permutations 39").warnings())
        .anyMatch(warning -> warning.contains("may not reach the corrected level"));
  }

  @Test
  void measuresMayBeColumnsRowsOrFiles() throws Exception {
    String test = "--test age --method bh";
    double[] expected = table(test, "--value-column md").locations().numbers("statistic");
    Results rows =
        Results.run(
            temp,
            test,
            "--for-each kind --table",
            temp.resolve("stacked.csv"),
            "--subjects",
            temp.resolve("people.csv"));
    Results series =
        Results.run(
            temp,
            test,
            "--for-each kind --series kind --table",
            temp.resolve("stacked.csv"),
            "--subjects",
            temp.resolve("people.csv"));
    Results files =
        Results.run(
            temp,
            test,
            "--for-each kind --images",
            temp.resolve("{subject}_{kind}.nii"),
            "--subjects",
            temp.resolve("scans.csv"));
    for (Results results : List.of(rows, series, files)) {
      assertClose("t", expected, locations(results, "md_age").numbers("statistic"), 1e-12);
    }
  }

  @Test
  void pairsOfLevelsEqualTheContrastsOfADesign() throws Exception {
    Results pairs = table("--value-column fa --test arm --pairwise --method bh");
    Results design =
        table(
            "--value-column fa --contrast all --method bh --design",
            temp.resolve("design.mat"),
            "--contrasts",
            temp.resolve("design.con"),
            "--f-tests",
            temp.resolve("design.fts"));
    Map.of("arm-b-a", "contrast-1", "arm-c-d-a", "contrast-2", "arm", "F-test-1-contrasts-1-2")
        .forEach(
            (pair, contrast) ->
                assertClose(
                    pair,
                    locations(design, contrast).numbers("effect_size"),
                    locations(pairs, pair).numbers("effect_size"),
                    1e-9));
    assertThat(pairs.folder().resolve("arm-c-d-b/_SUCCESS")).exists();
  }

  @Test
  void caseAndControlDirectOnlyTheirFactor() throws Exception {
    assertThat(
            table(MODEL, "--value-column fa --test sex,age --case f --control m --method bh")
                .folder()
                .resolve("sex/summary.json"))
        .content()
        .contains("f − m");
  }

  @ParameterizedTest
  @ValueSource(strings = {"calibrated", "bh", "napa", "tfce"})
  void theJointTestFindsWhatOneMeasureShows(String method) throws Exception {
    Results results = table(MODEL, "--value-column fa,md --test age --joint --method", method);
    double[] found = locations(results, "joint_age").numbers("discovery");
    assertThat(StatUtils.sum(found, 48, 16)).isGreaterThan(12);
    assertThat(StatUtils.sum(found, 0, 48)).isLessThan(5);
    assertThat(results.folder().resolve("joint_age/report.html"))
        .content()
        .contains("in fa, md together", "χ²")
        .doesNotContainPattern("\\bNaN");
  }

  @Test
  void theJointStatisticIsMahalanobisAndCountsACopyOnce() throws Exception {
    double[][] scores = {{1}, {-2}};
    var test = JointTest.of(MatrixUtils.createRealMatrix(new double[][] {{4, 3}, {3, 9}}), 1);
    // With a correlation of 0.5: (1 + 2 + 4)/0.75.
    assertThat(
            test.observe(
                    new Block(Locations.of(Points.of(new double[1]), new int[1]), scores),
                    MissingDataRule.HALF)
                .tile()
                .get(Column.STATISTIC)[0])
        .isCloseTo(7 / 0.75, within(1e-12));
    Results copies = table(MODEL, "--value-column fa,copy --test age --joint");
    double[] z = locations(copies, "fa_age").numbers("z_score");
    assertThat(locations(copies, "joint_age").numbers("statistic"))
        .containsExactly(Vectors.product(z, z), within(0.01));
  }

  @Test
  void aLeastEffectShrinksTheScoreByItsShareOfTheEstimate() throws Exception {
    String options = MODEL + " --value-column md --test age";
    Csv plain = table(options).locations();
    Results beyond = table(options, "--min-effect 0.3");
    double[] expected =
        Vectors.of(
            64,
            i ->
                plain.numbers("z_score")[i]
                    * Math.max(0, 1 - 0.3 / Math.abs(plain.numbers("estimate")[i])));
    assertThat(beyond.locations().numbers("z_score")).containsExactly(expected, within(1e-9));
    assertThat(beyond.call().out()).contains("beyond ±0.3");
    for (String method : List.of("calibrated", "bh", "max-t")) {
      assertThat(
              table(options, "--min-effect 2 --method", method)
                  .summary()
                  .get("discoveries")
                  .intValue())
          .isZero();
    }
  }

  @Test
  void noDiscoveryHasAPAboveMaxP() throws Exception {
    Csv found = table(MODEL, "--value-column md --test age --max-p 0.0001").locations();
    double[] p = found.numbers("p");
    assertThat(found.numbers("discovery"))
        .containsExactly(Vectors.of(p.length, i -> p[i] <= 0.0001 ? 1 : 0))
        .contains(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "--value-column fa --test all; takes every term of --model",
        "--value-column fa --test age,age; different terms",
        "--value-column fa --test age --pairwise; three or more levels",
        "--value-column fa --test age --joint; needs several measures",
        "--value-column fa,nothing --test age; no column 'nothing'",
        "--value-column fa --test arm --min-effect 1; --min-effect does not apply",
        "--value-column fa --test age --max-p 0.05 --method bh; --max-p does not apply"
      })
  void whatHasNoMeaningIsRefused(String options, String message) {
    assertThat(
            Cli.refusal(
                "run",
                options,
                "--table",
                temp.resolve("long.csv"),
                "--subjects",
                temp.resolve("people.csv"),
                "--out",
                temp.resolve("none")))
        .contains(message);
    assertThat(temp.resolve("none")).doesNotExist();
  }

  @Test
  void javaGetsTheResultsByName() {
    Cohort cohort =
        Cohort.fromTable(TestSpark.session(), temp.resolve("long.csv").toString())
            .withSubjects(temp.resolve("people.csv").toString())
            .withOption("value-column", "md");
    Napa napa = Napa.model("age + sex").withTest("all").withMethod("bh");
    try (NamedResults results = napa.runAll(cohort)) {
      assertThat(results.keySet()).containsExactly("age", "sex");
      assertThat(results.get("age").locations().where("discovery").count())
          .isEqualTo(results.get("age").discoveries())
          .isGreaterThan(12);
      Path folder = temp.resolve("from-java");
      results.writeTo(folder.toString());
      results.overwrite(folder.toString());
      assertThat(Csv.read(folder.resolve("tests.csv")).text("test")).containsExactly("age", "sex");
      assertThat(results.summaryJson()).contains("\"tests\"");
      assertThat(results.toHtml()).contains("several tests");
    }
    assertThatThrownBy(() -> napa.run(cohort)).hasMessageContaining("runAll");
  }

  private static Results table(Object... options) throws IOException {
    return Results.run(
        temp,
        Stream.concat(
                Stream.of(options),
                Stream.of(
                    "--table", temp.resolve("long.csv"), "--subjects", temp.resolve("people.csv")))
            .toArray());
  }

  private static Csv tests(Results results) {
    return Csv.read(results.folder().resolve("tests.csv"));
  }

  private static Csv locations(Results results, String folder) {
    return Csv.read(results.folder().resolve(folder).resolve("locations.csv"));
  }
}
