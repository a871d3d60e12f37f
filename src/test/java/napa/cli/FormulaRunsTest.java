package napa.cli;

import static napa.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import napa.Cohort;
import napa.Napa;
import napa.Result;
import napa.math.Vectors;
import napa.procedure.Procedure;
import napa.testing.Cli;
import napa.testing.Csv;
import napa.testing.Needs;
import napa.testing.Python;
import napa.testing.Results;
import napa.testing.TestSpark;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Formulas on real data, against clubSandwich's values, and on the shared cases. */
class FormulaRunsTest {
  private static final String BH = "--method bh";
  private static final String FEW = "--permutations 39";
  private static final String AGEING =
      "--model within(age)+between(age)+sex+(1|participant_id) --test within(age)";
  private static final String FACTORIAL = "--model visibility*emotion*direction+(1|id)";

  @TempDir Path temp;

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.8})
  void changeWithinPeopleMatchesTheReference(double correlation) throws Exception {
    Csv all = Csv.read(Needs.shared("expected/cord-within.csv"));
    Csv expected =
        new Csv(
            all.header(),
            all.rows().stream()
                .filter(row -> Double.parseDouble(row.get(1)) == correlation)
                .toList());
    Csv found = at(cord(AGEING, BH, "--correlation " + correlation), expected);
    assertClose("scans", expected.numbers("scans"), found.numbers("n"), 0);
    for (String column : List.of("estimate", "standard_error")) {
      assertClose(column, expected.numbers(column), found.numbers(column), 1e-9);
    }
    assertDf(expected, found);
  }

  @Test
  void theTermsOfAFactorialMatchTheReference() throws Exception {
    Csv expected = Csv.read(Needs.shared("expected/attention-terms.csv"));
    Csv main = at(attention("--test visibility --case 166ms --control 16ms", BH), expected);
    assertClose("t", expected.numbers("visibility"), main.numbers("statistic"), 1e-8);
    assertDf(expected, main);
    Results both = attention("--test visibility[166ms,16ms]:emotion[angry,neutral]", FEW);
    assertClose(
        "t",
        expected.numbers("visibility_by_emotion"),
        at(both, expected).numbers("statistic"),
        1e-8);
    Csv joint = at(attention("--test visibility*emotion", BH), expected);
    assertClose("F", expected.numbers("joint_f"), joint.numbers("statistic"), 1e-8);
    assertClose("p", expected.numbers("joint_p"), joint.numbers("p"), 1e-8);
  }

  @Test
  void scansSubjectsAndUnitsAreCountedAndTheEffectIsPlaced() throws Exception {
    Results within = cord(AGEING, FEW);
    assertThat(counts(within)).isEqualTo("951 463 463 463 within");
    assertThat(within.summary().at("/design/correlation").doubleValue()).isBetween(0.7, 0.9);
    assertThat(within.warnings()).isEmpty();
    assertThat(within.summary().get("decreases").intValue()).isGreaterThan(80);
    assertThat(page(within))
        .contains(
            "951 scans of 463 subjects",
            "one within subjects",
            "class=\"trajectories\"",
            "cluster-robust (CR2)");
    assertThat(Results.run(temp, "--config", within.folder().resolve("run.conf")).locations())
        .isEqualTo(within.locations());

    Results bySex =
        cord(
            "--model sex*within(age)+between(age)+(1|participant_id) --test sex:within(age) --case F --control M",
            FEW);
    assertThat(bySex.call().out()).contains("slope on within(age) higher in F");
    Results curve = cord("--model spline(age,3)+sex+(1|participant_id) --test spline(age,3)", FEW);
    assertThat(counts(curve)).isEqualTo("951 463 463 463 mixed");
    assertThat(curve.summary().get("discoveries").intValue()).isGreaterThan(80);

    Results makers =
        Results.ofCordSites(
            temp, "--model manufacturer+age+sex+(1|site) --test manufacturer " + FEW);
    assertThat(counts(makers)).isEqualTo("203 203 203 43 between");
    assertThat(makers.warnings())
        .anyMatch(text -> text.contains("'GE' of manufacturer has only 6 units"));
    assertThat(page(attention("--test visibility", FEW))).contains("class=\"fit\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--where group=pre --group-column sex --case m --control f --strata site --covariates age | sex[m,f] | sex + age + factor(site)",
        "--where group=pre --one-sample --covariates age,sex --strata site | 1 | 1 + age + centred(sex) + centred(factor(site))",
        "--where group=pre --test site[3,1] --categorical site | factor(site)[3,1] | factor(site)",
        "--where group=pre --test age --covariates site --categorical site | age | age + factor(site)",
        "--paired --case post --control pre --covariates age,sex,fd,coil --strata site | group[post,pre] | 'group * (age + centred(sex) + between(fd) + centred(factor(site))) + within(fd) + within(centred(coil)) + (1 | subject)'"
      })
  void theSummarysFormulaIsTheOneThatWasFitted(String options, String test, String formula)
      throws IOException {
    Random random = new Random(1);
    StringBuilder rows = new StringBuilder("subject,group,age,sex,site,fd,coil,0,1,2\n");
    for (int row = 0; row < 60; row++) {
      int s = row / 2;
      rows.append(
          "s%d,%s,%d,%s,%d,%s,%s"
              .formatted(
                  s,
                  row % 2 == 0 ? "pre" : "post",
                  20 + s * s % 23,
                  s % 5 < 2 ? "m" : "f",
                  Math.min(3, 1 + s % 4),
                  random.nextDouble(),
                  random.nextBoolean() ? "a" : "b"));
      random.doubles(3).forEach(noise -> rows.append(",").append(noise + s % 7));
      rows.append("\n");
    }
    Path table = Files.writeString(temp.resolve("t.csv"), rows);
    Results asked = Results.run(temp, "--table", table, options, BH);
    assertThat(asked.summary().get("formula").asText()).isEqualTo(formula);

    Results written =
        Results.run(
            temp,
            "--table",
            table,
            "--model",
            formula.replace(" ", ""),
            "--test",
            test,
            options.contains("--paired") ? BH : BH + " --where group=pre");
    assertClose(
        "t",
        asked.locations().numbers("statistic"),
        written.locations().numbers("statistic"),
        1e-9);
    assertClose(
        "estimate",
        asked.locations().numbers(options.contains("--case") ? "difference" : "estimate"),
        written.locations().numbers("estimate"),
        1e-9);
  }

  @Test
  void twoPlainGroupsGetThePapersTestHoweverTheyAreAskedFor() throws IOException {
    Object[] data = {
      "--table",
      Needs.shared("data/dti/rcst.csv"),
      "--subject-column scan --missing drop-location --method napa"
    };
    Csv expected =
        Results.run(temp, ArrayUtils.add(data, "--case ms --control control")).locations();
    for (String way :
        List.of("--model group", "--test group", "--model group --case ms --control control")) {
      Results results = Results.run(temp, ArrayUtils.add(data, way));
      assertThat(results.summary().get("discoveries").intValue()).isEqualTo(30);
      for (String column : List.of("statistic", "auxiliary", "p", "q")) {
        assertClose(column, expected.numbers(column), results.locations().numbers(column), 1e-12);
      }
    }
  }

  @Test
  void theOptionsAreShortForFormulas() throws Exception {
    Path erp = Needs.shared("data/attention/erp.csv.gz");
    String one =
        "--subject-column id --where emotion=angry --where direction=left --case 166ms --control 16ms --permutations 39";
    Results pairs = Results.run(temp, "--table", erp, one, "--group-column visibility --paired");
    assertSame(pairs, Results.run(temp, "--table", erp, one, "--model visibility+(1|id)"));
    assertThat(pairs.summary().get("formula").asText()).isEqualTo("visibility + (1 | subject)");
    assertSame(pairs, Results.run(temp, "--config", pairs.folder().resolve("run.conf")));

    Path dti = Needs.shared("data/dti/rcst.csv");
    String first = "--where visit=1 --case ms --control control --permutations 39";
    Results groups = Results.run(temp, "--table", dti, first, "--covariates sex");
    assertSame(groups, Results.run(temp, "--table", dti, first, "--model group+sex"));
    Csv expected = Csv.read(Needs.shared("expected/dti-adjusted.csv"));
    assertClose("t", expected.numbers("t"), at(groups, expected).numbers("statistic"), 1e-8);
  }

  @Test
  void aStoreSparkAndJavaGiveTheSame() throws Exception {
    Results direct = cord(AGEING, FEW);
    Path store = temp.resolve("store");
    Cli.succeed(ArrayUtils.addAll(new Object[] {"cohort add --store", store}, cordInput()));
    assertSame(direct, Results.run(temp, "--store", store, AGEING, FEW));
    assertSame(direct, cord(AGEING, FEW, "--tile-size 25"));
    Napa napa =
        Napa.model("within(age) + between(age) + sex + (1 | participant_id)")
            .withTest("within(age)")
            .withPermutations(39);
    try (Result result = napa.run(Cohort.fromStore(TestSpark.session(), store.toString()))) {
      assertThat(result.discoveries()).isEqualTo(direct.summary().get("discoveries").longValue());
    }
  }

  @ParameterizedTest
  @FieldSource("napa.pipeline.Procedures#ALL")
  void everyMethodFindsAChangeInImages(Procedure method) throws Exception {
    Results results =
        Results.run(
            temp,
            "--subjects",
            Needs.shared("cases/time-averaged/scans.csv"),
            "--model within(years)+between(years)+(1|subject) --test within(years) --method",
            method.name());
    assertThat(results.summary().get("decreases").intValue()).isBetween(20, 60);
  }

  @Test
  void aDifferenceOfChangesIsWelchsTestOfThem() throws Exception {
    Results results =
        Results.run(
            temp,
            "--subjects",
            Needs.shared("cases/group-by-time/scans.csv"),
            "--model group*visit+(1|subject) --test group:visit --case treated --control control",
            BH);
    assertThat(results.inCube("estimate")).isCloseTo(3.08, within(0.005));
    assertThat(results.inCube("statistic")).isCloseTo(5.03, within(0.005));
  }

  @Test
  void hemispheresAndFilesOfEachScanStayOneRowAScan() throws Exception {
    Python.run(
        """
        import os, sys, nibabel, numpy, pandas
        from nibabel.gifti import GiftiDataArray, GiftiImage
        os.chdir(sys.argv[1])
        data = numpy.random.default_rng(1).normal(size=(12, 3, 2, 8)).astype("f4")
        points = GiftiDataArray(numpy.array([(i // 2, i % 2, 0) for i in range(8)], "f4"), "pointset")
        faces = GiftiDataArray(numpy.array([(i, i + 1, i + 2) for i in range(6)], "i4"), "triangle")
        for s, v, h in numpy.ndindex(12, 3, 2):
            hemi = ["lh", "rh"][h]
            nibabel.save(GiftiImage(darrays=[points, faces]), hemi + ".surf.gii")
            nibabel.save(nibabel.MGHImage(data[s, v, h].reshape(8, 1, 1), numpy.eye(4)), f"s{s}_{v}.{hemi}.mgh")
            pandas.DataFrame(dict(x=range(16), value=data[s, v].ravel().astype(float))).to_csv(f"s{s}_{v}.csv", index=False)
        rows = pandas.DataFrame([(f"s{s}", v, 20 + s + v * (1 + s % 3), h) for s, v in numpy.ndindex(12, 3) for h in ("lh", "rh")], columns="subject wave age hemi".split())
        rows.to_csv("hemispheres.csv", index=False)
        rows[::2].to_csv("scans.csv", index=False)
        """,
        temp);
    String model = "--model within(age)+(1|subject) --method bh";
    Results surface =
        Results.run(
            temp,
            "--subjects",
            temp.resolve("hemispheres.csv"),
            "--series hemi --images",
            temp.resolve("{subject}_{wave}.{hemi}.mgh"),
            "--surface",
            temp.resolve("{hemi}.surf.gii"),
            model);
    Results tables =
        Results.run(
            temp,
            "--subjects",
            temp.resolve("scans.csv"),
            "--table",
            temp.resolve("{subject}_{wave}.csv"),
            model);
    assertThat(List.of(counts(surface), counts(tables))).containsOnly("36 12 12 12 within");
    assertClose(
        "t",
        tables.locations().numbers("statistic"),
        surface.locations().numbers("statistic"),
        1e-9);
  }

  @Test
  void fslsPairedDesignIsThePairedTest() throws Exception {
    Path folder = Needs.shared("cases/paired-column-per-subject");
    Results design = fsl(folder, "--blocks", folder.resolve("design.grp"), "--method max-t");
    Results paired =
        Results.run(
            temp,
            "--subjects",
            folder.resolve("visits.csv"),
            "--images",
            folder.resolve("all.nii.gz"),
            "--paired --case a --control b --method max-t");
    assertThat(counts(design)).isEqualTo("10 5 5 5 within");
    for (String column : List.of("statistic", "p_fwe")) {
      assertClose(
          column, paired.locations().numbers(column), design.locations().numbers(column), 1e-9);
    }
    assertThat(StatUtils.min(design.locations().numbers("p_fwe"))).isGreaterThanOrEqualTo(1 / 16.0);

    Path listed = Needs.shared("cases/paired-design-with-ids");
    Results withIds =
        Results.run(
            temp,
            "--subjects",
            listed.resolve("scans.csv"),
            "--design",
            listed.resolve("design.mat"),
            "--contrasts",
            listed.resolve("design.con"),
            BH);
    assertThat(withIds.inCube("statistic")).isCloseTo(5.87, within(0.005));
    assertThat(withIds.summary().get("discoveries").intValue()).isEqualTo(28);
  }

  @Test
  void manyBlocksAreUnitsAndFewAreStrata() throws Exception {
    Path folder = Needs.shared("cases/grp-blocks-ignored");
    assertThat(fsl(folder, BH).warnings()).anyMatch(text -> text.contains("add --blocks"));
    Results units = fsl(folder, "--blocks", folder.resolve("design.grp"), "--method tfce");
    assertThat(counts(units)).isEqualTo("32 16 16 16 between");
    assertThat(units.summary().get("discoveries").intValue()).isZero();
    Results strata =
        fsl(
            folder,
            "--blocks",
            Files.writeString(temp.resolve("two.grp"), "1\n2\n".repeat(16)),
            BH);
    assertThat(strata.warnings()).anyMatch(text -> text.contains("2 blocks, too few to be units"));
  }

  @Test
  void anFTestComesFromDesignFts() throws Exception {
    Path folder = Needs.shared("cases/f-contrast");
    assertThat(
            Cli.refusal(
                "run --images",
                folder.resolve("all.nii.gz"),
                "--design",
                folder.resolve("design.mat"),
                "--contrasts",
                folder.resolve("design.fts"),
                "--out",
                temp.resolve("out")))
        .contains("Give it as --f-tests");
    Results results = fsl(folder, "--f-tests", folder.resolve("design.fts"), BH);
    // Welch's F, by statsmodels.
    double welch =
        Double.parseDouble(
            Python.run(
                """
        import sys, nibabel, numpy
        from statsmodels.stats.oneway import anova_oneway
        groups = numpy.loadtxt(sys.argv[1] + "/design.mat", comments="/").argmax(1)
        print(max(anova_oneway(y, groups).statistic for y in nibabel.load(sys.argv[1] + "/all.nii.gz").get_fdata().reshape(-1, 30)))
        """,
                folder));
    assertThat(StatUtils.max(results.locations().numbers("statistic")))
        .isCloseTo(welch, within(1e-7));
    assertThat(results.summary().get("discoveries").intValue()).isBetween(27, 30);
  }

  @Test
  void whereChoosesSeriesAndMinPresentLocations() throws Exception {
    Path nodes = Needs.shared("data/tracts-afq/nodes.csv");
    Results one =
        Results.run(
            temp,
            "--table",
            nodes,
            "--value-column fa --one-sample --where nodeID=5 --where nodeID=7",
            BH);
    assertThat(one.locations().numbers("x")).containsOnly(5, 7);
    Csv most = cord(AGEING, BH, "--min-present 0.9").locations();
    assertThat(most.text("x"))
        .containsExactlyElementsOf(
            cord(AGEING, BH).locations().rows().stream()
                .filter(row -> Integer.parseInt(row.get(1)) >= 0.9 * 951)
                .map(row -> row.get(0))
                .toList());
  }

  @Test
  void aFaultyFormulaIsRefusedBeforeAnyValueIsRead() throws Exception {
    List<String> lines = new ArrayList<>(List.of("subject,time,age,sex,scanner,site,path"));
    Path image = Needs.shared("cases/template-code/s0.nii.gz");
    for (int scan = 0; scan < 24; scan++) {
      // Only the first file is an image, whose header gives the grid.
      Path file =
          scan == 0
              ? Files.copy(image, temp.resolve("0.nii.gz"))
              : Files.writeString(temp.resolve(scan + ".nii"), "no image");
      lines.add(
          "s%02d,%d,%d,%s,%s,%s,%s"
              .formatted(
                  scan / 2,
                  scan % 2,
                  20 + scan / 2,
                  "FM".charAt(scan / 2 % 2),
                  "abc".charAt(scan % 3),
                  "xy".charAt(scan / 12),
                  file));
    }
    Path subjects = Files.write(temp.resolve("scans.csv"), lines);
    Map.ofEntries(
            Map.entry("time+iq+(1|subject) --test time", "at character 6: .*iq"),
            Map.entry(
                "time+sex+(1|subject) --test age",
                "--test 'age', at character 1: age is not a term of the model. Its terms are: 1, time, sex"),
            Map.entry("time+sex+(1|subject)", "Say with --test"),
            Map.entry(
                "within(age)+(1|subject)",
                "cannot be estimated from these 24 scans in 12 units: it is the same in every row"),
            Map.entry("age+between(age)+(1|subject) --test age", "collinear"),
            Map.entry(
                "time+(1|scanner)+(1|subject)",
                "at character 9: scanner and subject are crossed.*factor\\(scanner\\)"),
            Map.entry("time+(1|scanner)", "are crossed"),
            Map.entry("time+(1|site)", "2 units \\(site\\) to analyse, and at least 3"),
            Map.entry(
                "time",
                "at character 1: the scans of subject s00 differ in time.*Add \\+ \\(1 \\| subject\\)"),
            Map.entry("within(age)", "needs a group of rows"),
            Map.entry("log(time)+(1|subject)", "numbers above 0"),
            Map.entry("log(sex)+(1|subject)", "holds categories"),
            Map.entry("spline(time,3)+(1|subject)", "too few different values"),
            Map.entry("sex+(1|subject) --test sex[F,X]", "is no level of sex, which has: F, M"),
            Map.entry(
                "time+sex+(1|subject) --test time --case F --control M",
                "no factor in it has the levels"),
            Map.entry("sex --correlation 0.5", "--correlation does not apply"),
            Map.entry("sex --where site=z", "matches no row. The column has: x, y"))
        .forEach(
            (options, cause) ->
                assertThat(
                        Cli.refusal(
                            "run --subjects",
                            subjects,
                            "--model",
                            options,
                            "--out",
                            temp.resolve("out")))
                    .containsPattern(cause)
                    .doesNotContain("Reading"));
    // With the advice on crossed groups followed, the run gets as far as the files.
    assertThat(
            Cli.refusal(
                "run --subjects",
                subjects,
                "--model time+factor(scanner)+(1|subject) --test time --out",
                temp.resolve("out")))
        .contains("Reading", ".nii");
  }

  @Test
  void nullCheckMakesEachModelNull() throws Exception {
    for (String model : List.of(AGEING, "--model sex+age+(1|participant_id) --test sex")) {
      Path out = Files.createTempDirectory(temp, "null").resolve("out");
      Cli.succeed(
          ArrayUtils.addAll(
              new Object[] {
                "null-check --splits 40 --permutations 19 --methods calibrated --min-present 1",
                model,
                "--out",
                out
              },
              cordInput()));
      // At a rate of 0.05, more than 7 of 40 have a chance of 0.1%.
      assertThat(Csv.read(out.resolve("study.csv")).numbers("any_discovery")[0])
          .isLessThanOrEqualTo(7 / 40.0);
    }
  }

  private static Object[] cordInput() {
    Path sessions = Needs.shared("data/cord-ageing/sessions.tsv");
    return new Object[] {
      "--subjects",
      sessions,
      "--table",
      sessions.resolveSibling("cord.csv.gz"),
      "--coordinates slice --value-column area"
    };
  }

  private Results cord(Object... options) throws IOException {
    return Results.run(temp, ArrayUtils.addAll(cordInput(), options));
  }

  private Results attention(String... options) throws IOException {
    return Results.run(
        temp,
        "--table",
        Needs.shared("data/attention/erp.csv.gz"),
        "--subject-column id",
        FACTORIAL,
        String.join(" ", options));
  }

  private Results fsl(Path folder, Object... options) throws IOException {
    Object[] files = {
      "--images",
      folder.resolve("all.nii.gz"),
      "--design",
      folder.resolve("design.mat"),
      "--contrasts",
      folder.resolve("design.con")
    };
    return Results.run(temp, ArrayUtils.addAll(files, options));
  }

  /** The degrees of freedom show in p. */
  private static void assertDf(Csv expected, Csv found) {
    double[] t = found.numbers("statistic");
    double[] df = expected.numbers("df");
    double[] p = found.numbers("p");
    assertClose(
        "p over that of the reference's df",
        Vectors.filled(t.length, 1),
        Vectors.of(
            t.length,
            i ->
                p[i] / (2 * new TDistribution(null, df[i]).cumulativeProbability(-Math.abs(t[i])))),
        1e-7);
  }

  private static void assertSame(Results one, Results other) {
    for (String column : List.of("statistic", "z_score", "auxiliary", "q")) {
      assertClose(column, one.locations().numbers(column), other.locations().numbers(column), 1e-6);
    }
  }

  /** The rows of the results at the positions of a reference. */
  private static Csv at(Results results, Csv expected) {
    Csv all = results.locations();
    List<String> positions = all.text("x");
    return new Csv(
        all.header(),
        expected.text("x").stream().map(x -> all.rows().get(positions.indexOf(x))).toList());
  }

  private static String counts(Results results) throws IOException {
    JsonNode summary = results.summary();
    return Stream.of("/design/scans", "/n", "/design/subjects", "/design/units", "/design/effect")
        .map(key -> summary.at(key).asText())
        .collect(Collectors.joining(" "));
  }

  private static String page(Results results) throws IOException {
    return Files.readString(results.folder().resolve("report.html"));
  }
}
