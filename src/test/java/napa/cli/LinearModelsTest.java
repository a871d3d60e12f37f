package napa.cli;

import static napa.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.Cohort;
import napa.Napa;
import napa.Result;
import napa.math.Vectors;
import napa.testing.Cli;
import napa.testing.Csv;
import napa.testing.Needs;
import napa.testing.Python;
import napa.testing.Results;
import napa.testing.TestSpark;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Linear models on real data, against statsmodels and SciPy. */
class LinearModelsTest {
  private static final String BH = "--method bh";
  private static final String LOAD =
      """
      import sys, numpy, nibabel, pandas, scipy.stats, statsmodels.formula.api as smf
      from statsmodels.stats.oneway import anova_oneway
      people, found = (pandas.read_csv(file, sep=None, engine="python") for file in sys.argv[1:3])
      image = nibabel.load(sys.argv[3])
      stack = image.get_fdata()
      def values(row):
          if "vertex" in row:
              return stack[int(row.vertex), 0, 0]
          return stack[tuple(numpy.rint(numpy.linalg.solve(image.affine, [row.x, row.y, row.z, 1])[:3]).astype(int))]
      def fit(formula, row):
          return smf.ols("value ~ " + formula, people.assign(value=values(row))).fit(cov_type="HC2")
      def check(reference, *columns):
          rows = [row for _, row in found.iloc[:: len(found) // 12].iterrows()]
          print(max(abs(row[column] / want - 1) for row in rows for column, want in zip(columns, reference(row))))
      def coefficient(formula, term):
          check(lambda row: [(f := fit(formula, row)).params[term], f.bse[term], f.tvalues[term], f.nobs], "estimate", "standard_error", "statistic", "n")
      """;

  @TempDir Path temp;

  @Test
  void theSlopeOnAgeInTheThalamus() throws Exception {
    Results results = thalamus("--test age --covariates group,sex --permutations 39 --compare");
    assertAgrees(results, "coefficient('age + group + sex', 'age')");
    assertThat(results.locations().header()).doesNotContain("n_case", "difference");
    assertThat(results.summary().get("test").toString())
        .isEqualTo("{\"kind\":\"slope\",\"columns\":[\"age\"]}");
    assertThat(results.call().out()).contains("The slope on age: 136 subjects");
    assertThat(Files.readString(results.folder().resolve("report.html")))
        .contains("id=\"design\"", "We tested the slope on age in 136 subjects")
        .doesNotContainPattern(">[^<]*\\b[Cc]ase\\b[^<{]*</(p|dd|dt|h1|figcaption|text)>");
    assertThat(Results.run(temp, "--config", results.folder().resolve("run.conf")).locations())
        .isEqualTo(results.locations());
  }

  @Test
  void theStrokeScoreInLesionMaps() throws Exception {
    Path people = Needs.shared("data/lesions/participants.tsv");
    Path stack = people.resolveSibling("lesions.nii.gz");
    Results results =
        Results.run(
            temp,
            "--subjects",
            people,
            "--images",
            stack,
            "--mask",
            people.resolveSibling("mask.nii.gz"),
            "--test nihss --covariates lesion_ml",
            BH);
    assertAgrees(results, people, stack, "coefficient('nihss + lesion_ml', 'nihss')");
    assertThat(Files.readString(results.folder().resolve("report.html")))
        .contains("Values rose with nihss", "for each unit of nihss", "id=\"cluster-means\"");
  }

  @Test
  void anInteractionTakesItsDirectionFromTheGroups() throws Exception {
    assertAgrees(
        thalamus("--test group:age --case cocaine --control control", BH),
        "people['c'] = 1.0 * (people.group == 'cocaine'); coefficient('c * age', 'c:age')");
  }

  @Test
  void threeGroupsAreWelchsOrWithCovariatesWalds() throws Exception {
    Path people = temp.resolve("three.csv");
    List<String> lines = Files.readAllLines(Needs.shared("data/thalamus/participants.csv"));
    Files.write(
        people,
        IntStream.range(0, lines.size())
            .mapToObj(i -> lines.get(i) + "," + (i == 0 ? "site" : "abbcccc".charAt(i % 7)))
            .toList());
    Path stack = Needs.shared("data/thalamus/left.thickness.mgz");
    Results plain = thalamus(people, "--test site", BH);
    assertAgrees(
        plain,
        people,
        stack,
        "check(lambda row: [(t := anova_oneway(values(row), people.site)).statistic, t.pvalue], 'statistic', 'p')");
    assertThat(plain.call().out()).contains("Any difference among the 3 levels of site");
    Results adjusted = thalamus(people, "--test site --covariates age --permutations 39");
    assertAgrees(
        adjusted,
        people,
        stack,
        "check(lambda row: [float(fit('site + age', row).f_test(numpy.eye(4)[1:3]).fvalue)], 'statistic')");
    assertThat(adjusted.summary().get("holds_in_each_direction").asBoolean()).isFalse();
  }

  @Test
  void oneSampleEqualsSciPys() throws Exception {
    Path people = Needs.shared("data/fmri/subjects.csv");
    Results results = Results.run(temp, "--subjects", people, "--one-sample", BH);
    assertAgrees(
        results,
        people,
        people.resolveSibling("con_00810001.img"),
        """
        stack = numpy.stack([nibabel.load(sys.argv[1].replace("subjects.csv", path)).get_fdata().reshape(image.shape[:3]) for path in people.path], -1)
        check(lambda row: scipy.stats.ttest_1samp(values(row), 0, nan_policy="omit"), "statistic", "p")""");
    assertThat(results.clusters().text("direction")).contains("above 0");
  }

  @Test
  void pairsWithCovariatesAreOneSampleOfTheDifferences() throws Exception {
    Path people = temp.resolve("pairs.csv");
    Files.write(
        people,
        Stream.concat(
                Stream.of("subject,group,age"),
                IntStream.range(0, 138)
                    .mapToObj(
                        i ->
                            "p%03d,%s,%s"
                                .formatted(
                                    i / 2, i % 2 == 0 ? "after" : "before", 20 + i / 2 * 7 % 31)))
            .toList());
    assertAgrees(
        thalamus(
            people, "--paired --case after --control before --covariates age --permutations 39"),
        people,
        Needs.shared("data/thalamus/left.thickness.mgz"),
        """
        people, stack = people[::2], stack[..., ::2] - stack[..., 1::2]
        check(lambda row: [(f := fit("center(age)", row)).params["Intercept"], f.tvalues["Intercept"]], "difference", "statistic")""");
  }

  @Test
  void fslsMatricesNeedNoSubjectsFile() throws Exception {
    Path people = Needs.shared("data/thalamus/participants.csv");
    String rows =
        Csv.read(people).text("group").stream()
            .map(group -> group.equals("cocaine") ? "1.000000e+00\t0\t\n" : "0\t1\t\n")
            .collect(Collectors.joining());
    Path design =
        Files.writeString(
            temp.resolve("design.mat"),
            "/NumWaves\t2\n/NumPoints\t138\n/PPheights\t1 1\n\n/Matrix\n" + rows);
    Path contrasts =
        Files.writeString(
            temp.resolve("design.con"),
            "/ContrastName1\tusers > others\n/NumWaves 2\n/NumContrasts 2\n/Matrix\n1 -1\n1 0\n");
    Object[] given = {
      "--images",
      people.resolveSibling("left.thickness.mgz"),
      "--surface",
      people.resolveSibling("left.surf.gii"),
      "--design",
      design,
      "--contrasts",
      contrasts,
      "--permutations 19"
    };
    Results first = Results.run(temp, ArrayUtils.add(given, "--contrast 1"));
    Csv groups = thalamus("--case cocaine --control control --permutations 19").locations();
    assertClose("t", groups.numbers("statistic"), first.locations().numbers("statistic"), 1e-9);
    assertThat(first.call().out()).contains("Contrast 1 (users > others)");
    Results mean = Results.run(temp, ArrayUtils.add(given, "--contrast 2"));
    assertClose("mean", groups.numbers("mean_case"), mean.locations().numbers("estimate"), 1e-9);
    assertThat(Files.readString(mean.folder().resolve("report.html"))).contains("sign flips");

    Object[] run = ArrayUtils.addAll(new Object[] {"run --out", temp.resolve("out")}, given);
    assertThat(Cli.refusal(run)).contains("design.con holds 2 contrasts");
    Files.writeString(contrasts, "1 -1\n");
    Files.writeString(design, "1 1\n".repeat(138));
    assertThat(Cli.refusal(run)).contains("Contrast 1 cannot be estimated");
    Files.writeString(design, rows + "0 1\n");
    assertThat(Cli.refusal(run)).contains("design.mat has 139 rows, but there are 138 subjects");
  }

  @Test
  void whatCannotBeTestedIsRefusedWithItsCause() throws IOException {
    Path table =
        Files.write(
            temp.resolve("t.csv"),
            Stream.concat(
                    Stream.of("subject,age,months,one,rare,three,1"),
                    IntStream.range(0, 12)
                        .mapToObj(
                            i ->
                                "s%s,%s,%s,1,%s,%s,%s"
                                    .formatted(
                                        i,
                                        20 + i,
                                        240 + 12 * i,
                                        i < 2 ? "x" : i < 7 ? "y" : "z",
                                        "abc".charAt(i % 3),
                                        Math.sin(i))))
                .toList());
    Map.of(
            "--test one",
            "'one' is '1' for every",
            "--test rare",
            "level 'x' of rare has 2 subjects",
            "--test age --covariates months",
            "collinear",
            "--test age --one-sample",
            "says what to test already",
            "--test three --alternative less",
            "no direction",
            "--test age --case a --control b",
            "compares no two groups",
            "--test age:age",
            "two different ones",
            "--test iq",
            "'iq' is not a column")
        .forEach(
            (options, cause) ->
                assertThat(Cli.refusal("run --table", table, options, "--out", temp.resolve("out")))
                    .contains(cause));
    Path store = temp.resolve("store");
    Cli.succeed("cohort add --table", table, "--store", store);
    assertThat(Results.run(temp, "--store", store, "--test age", BH).locations())
        .isEqualTo(Results.run(temp, "--table", table, "--test age", BH).locations());
    for (Napa napa : List.of(Napa.test("age"), Napa.oneSample())) {
      try (Result result =
          napa.withMethod("max-t").run(Cohort.fromStore(TestSpark.session(), store.toString()))) {
        assertThat(result.tested()).isEqualTo(1);
      }
    }
  }

  @Test
  void nullCheckMakesEachTestNull() {
    Path table = Needs.shared("data/dti/rcst.csv");
    for (String test : List.of("--one-sample", "--test sex")) {
      Path out = temp.resolve(test.replace(" ", ""));
      Cli.succeed(
          "null-check --table",
          table,
          test,
          "--splits 100 --permutations 19 --methods calibrated --out",
          out);
      // At a rate of 0.05, more than 12 of 100 have a chance of 0.1%.
      assertThat(Csv.read(out.resolve("study.csv")).numbers("any_discovery")[0])
          .isLessThanOrEqualTo(0.12);
    }
  }

  @Test
  void aMapOfZIsWeightedAsItsTableIs() throws Exception {
    Path map = temp.resolve("z.nii");
    Path auxiliary = temp.resolve("u.nii");
    Path table = temp.resolve("tests.csv");
    Python.run(
        """
        import sys, nibabel, numpy, pandas
        z, u = numpy.random.default_rng(1).normal(size=(2, 12, 11, 10))
        z[:4, :5] += 2.5
        u[:4, :5] += 1.5
        nibabel.save(nibabel.Nifti1Image(z, numpy.eye(4)), sys.argv[1])
        nibabel.save(nibabel.Nifti1Image(u, numpy.eye(4)), sys.argv[2])
        at = numpy.indices(z.shape).reshape(3, -1)
        pandas.DataFrame(dict(x=at[0], y=at[1], z=at[2], statistic=z.ravel(), auxiliary=u.ravel())).to_csv(sys.argv[3], index=False)
        """,
        map,
        auxiliary,
        table);
    Csv ofMap =
        Results.run(temp, "--statistics", map, "--auxiliary", auxiliary, "--kernel exact")
            .locations();
    Csv ofTable = Results.run(temp, "--statistics", table, "--kernel exact").locations();
    assertThat(StatUtils.max(ofMap.numbers("weight")))
        .isGreaterThan(10 * StatUtils.min(ofMap.numbers("weight")));
    for (String column : List.of("x", "y", "z", "weight", "q")) {
      assertClose(
          column,
          Vectors.select(ofTable.numbers(column), Vectors.order(ofTable.numbers("statistic"))),
          Vectors.select(ofMap.numbers(column), Vectors.order(ofMap.numbers("statistic"))),
          1e-8);
    }
  }

  @Test
  void oneComparisonGetsOneAnswerHoweverItIsAsked() throws Exception {
    for (String covariates : List.of("--seed 1", "--covariates age,sex")) {
      Csv groups =
          thalamus("--case control --control cocaine --permutations 39", covariates).locations();
      Csv column = thalamus("--test group --permutations 39", covariates).locations();
      for (String name : List.of("statistic", "z_score", "auxiliary", "weight", "q")) {
        assertClose(name, groups.numbers(name), column.numbers(name), 1e-9);
      }
    }
  }

  @Test
  void aMapOfZGivesStatsmodelsDiscoveries() throws Exception {
    Path map = Needs.shared("data/formats/nifti-rs/zstat1.nii.gz");
    Results results = Results.run(temp, "--statistics", map, "--auxiliary", map, BH);
    assertThat(results.summary().get("tested") + " " + results.summary().get("discoveries"))
        .isEqualTo(
            Python.run(
                """
        import sys, nibabel, scipy.stats
        from statsmodels.stats.multitest import multipletests
        z = nibabel.load(sys.argv[1]).get_fdata()
        print((z != 0).sum(), multipletests(2 * scipy.stats.norm.sf(abs(z[z != 0])), method="fdr_bh")[0].sum())
        """,
                map));
    assertThat(results.locations().numbers("auxiliary"))
        .isEqualTo(results.locations().numbers("statistic"));
    assertThat(results.clusters().text("direction")).contains("positive", "negative");
    assertThat(results.call().out()).contains(" positive and ");
    assertThat(
            Cli.refusal(
                "run --statistics",
                results.folder().resolve("maps/p.nii.gz"),
                "--out",
                temp.resolve("out")))
        .contains("holds p-values");
  }

  private Results thalamus(String... options) throws IOException {
    return thalamus(Needs.shared("data/thalamus/participants.csv"), options);
  }

  private Results thalamus(Path people, String... options) throws IOException {
    Path stack = Needs.shared("data/thalamus/left.thickness.mgz");
    return Results.run(
        temp,
        "--subjects",
        people,
        "--images",
        stack,
        "--surface",
        stack.resolveSibling("left.surf.gii"),
        "--missing drop-subject",
        String.join(" ", options));
  }

  private static void assertAgrees(Results results, String check) throws Exception {
    assertAgrees(
        results,
        Needs.shared("data/thalamus/participants.csv"),
        Needs.shared("data/thalamus/left.thickness.mgz"),
        check);
  }

  private static void assertAgrees(Results results, Path people, Path stack, String check)
      throws Exception {
    assertThat(
            Double.parseDouble(
                Python.run(
                    "import warnings; warnings.simplefilter('ignore')\n" + LOAD + check,
                    people,
                    results.folder().resolve("locations.csv"),
                    stack)))
        .isLessThan(1e-7);
  }
}
