package napa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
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
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.io.Storage;
import napa.io.table.dialect.TextTable;
import napa.math.Moments;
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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The examples of ../shared/cases. Each figure is that of the case's expected.txt. */
class CasesTest {
  private static final String BH = "--method bh";

  @TempDir Path temp;

  @Test
  void aCodeForMissingIsRefusedUntilItIsNamed() throws Exception {
    assertThat(refusal("sentinel-covariate"))
        .contains("FIQ", "s04 ('-9999'), s28 ('-9999')", "--missing-codes -9999");
    Results named = run("sentinel-covariate", BH, "--missing-codes -9999 --missing drop-subject");
    assertThat(mean(named, "difference")).isCloseTo(0.0013, within(5e-5));
    assertThat(count(named, "discoveries")).isZero();
    Results literal = run("sentinel-covariate", BH, "--missing-codes none");
    assertThat(mean(literal, "difference")).isCloseTo(-0.0654, within(5e-5));
    assertThat(literal.call().err()).contains("'FIQ' is extreme for s04");
  }

  @Test
  void aRoundedDesignIsFittedAsItIsGiven() throws Exception {
    assertThat(run("design-rounded").locations().numbers("statistic")[0])
        .isCloseTo(11.07, within(0.005));
    Path folder = Needs.shared("cases/design-rounded");
    for (int decimals : new int[] {2, 3, 4, 5}) {
      Path design = temp.resolve(decimals + ".mat");
      double largest =
          Double.parseDouble(
              Python.run(
                  """
          import sys, nibabel, numpy, statsmodels.api as sm
          x = numpy.loadtxt(sys.argv[1] + "/design.mat").round(int(sys.argv[3]))
          numpy.savetxt(sys.argv[2], x, "%." + sys.argv[3] + "f")
          y = nibabel.load(sys.argv[1] + "/y.nii").get_fdata().reshape(-1, len(x))
          print(max(sm.OLS(one, x).fit(cov_type="HC2").t_test([1, -1, 0]).tvalue.item() for one in y))
          """,
                  folder, design, decimals));
      Results results =
          Results.run(
              temp,
              "--images",
              folder.resolve("y.nii"),
              "--design",
              design,
              "--contrasts",
              folder.resolve("design.con"),
              BH);
      assertThat(StatUtils.max(results.locations().numbers("statistic")))
          .isCloseTo(largest, within(1e-8));
      assertThat(results.call().err()).doesNotContain("no column for the mean");
    }
  }

  @Test
  void whichLocationsAreTestedDoesNotDependOnTheNamesOfLevels() throws Exception {
    Path table = Needs.shared("cases/sparse-level/values.csv");
    Results first = run("sparse-level");
    Results last = Results.run(temp, "--table", table, "--test last");
    assertThat(count(first, "tested")).isEqualTo(30);
    assertClose(
        "z", first.locations().numbers("z_score"), last.locations().numbers("z_score"), 1e-6);
    assertThat(last.locations().text("discovery")).isEqualTo(first.locations().text("discovery"));
  }

  @Test
  void equalGroupsGetOneAnswerAndNoWarningHoweverTheyAreGiven() throws Exception {
    Results groups = run("balanced-design-warning", 2, "--permutations 399");
    for (int line = 0; line < 2; line++) {
      Results results = run("balanced-design-warning", line, "--permutations 399");
      assertThat(results.call().err()).doesNotContain("variance");
      assertThat(results.summary().at("/parameters/global_test").asText()).isEqualTo("shuffles");
      assertClose("p", groups.locations().numbers("p"), results.locations().numbers("p"), 1e-6);
      assertThat(results.summary().get("global_p")).isEqualTo(groups.summary().get("global_p"));
    }
  }

  @Test
  void theLabellingsThatAreCountedAreThoseThatAreUsed() throws Exception {
    Results adjusted = run("three-v-three");
    assertThat(adjusted.summary().at("/parameters/permutations").intValue()).isEqualTo(719);
    assertThat(adjusted.call().err()).doesNotContain("arrangements of the labels (");
    Results plain =
        Results.run(
            temp, "--table", Needs.shared("cases/three-v-three/t3.csv"), "--case a --control b");
    assertThat(plain.summary().at("/parameters/permutations").intValue()).isEqualTo(19);
    assertThat(plain.call().err()).contains("arrangements of the labels (20)");
  }

  @Test
  void anExactFitIsNamedInAWarning() throws Exception {
    assertThat(run("separation").warnings())
        .anyMatch(text -> text.matches(".*exactly.* at x = 102\\..*"));
    assertThat(
            Results.run(
                    temp, "--table", Needs.shared("cases/separation/deg.csv"), "--test score", BH)
                .warnings())
        .anyMatch(text -> text.matches(".*exactly.* at x = 104\\..*"));
  }

  @Test
  void absorbedStrataWithGapsGiveTheTestOfAColumnForEach() throws Exception {
    Path folder = Needs.shared("cases/gaps-strata");
    assertThat(
            Double.parseDouble(
                Python.run(
                    """
        import sys, nibabel, numpy, pandas
        people, found = pandas.read_csv(sys.argv[1] + "/s.csv"), pandas.read_csv(sys.argv[2])
        image = nibabel.load(sys.argv[1] + "/gaps.nii")
        row = found.iloc[0]
        y = image.get_fdata()[tuple(numpy.rint(numpy.linalg.solve(image.affine, [row.x, row.y, row.z, 1])[:3]).astype(int))]
        x = numpy.c_[people[["score", "c0", "c1", "c2"]], pandas.get_dummies(people.site300)].astype(float)[numpy.isfinite(y)]
        y, inverse = y[numpy.isfinite(y)], numpy.linalg.pinv(x)
        left = numpy.maximum(1 - (x * inverse.T).sum(1), 1e-9)
        print(row.statistic - inverse[0] @ y / numpy.sqrt((inverse[0] ** 2 * (y - x @ (inverse @ y)) ** 2 / left).sum()))
        """,
                    folder,
                    run("gaps-strata").folder().resolve("locations.csv"))))
        .isCloseTo(0, within(1e-8));
  }

  @Test
  void aTestedColumnIsNotAveragedAwayAndTheAdviceKeepsTheQuestion() throws Exception {
    Results years = follow("time-averaged", 0, BH);
    assertThat(years.inCube("estimate")).isCloseTo(-0.06, within(0.005));
    assertThat(follow("time-averaged", 1, BH).summary().at("/design/effect").asText())
        .isEqualTo("between");
    assertThat(refusal("time-balanced"))
        .contains("differ in session")
        .doesNotContain("3.5", "between them");
    assertThat(count(follow("time-balanced", 0, BH), "discoveries")).isEqualTo(17);
    assertThat(follow("group-by-time", 0, BH).inCube("estimate")).isCloseTo(3.08, within(0.005));
  }

  @Test
  void aSlopeOnWhatChangesLittleIsSaidToBeBetweenSubjects() throws Exception {
    Path sessions = Needs.shared("data/cord-ageing/sessions.tsv");
    Results results =
        Results.run(
            temp,
            "--subjects",
            sessions,
            "--table",
            sessions.resolveSibling("cord.csv.gz"),
            "--coordinates slice --value-column area --test age",
            BH);
    assertThat(results.warnings())
        .anyMatch(text -> text.contains("one between subjects"))
        .anyMatch(text -> text.contains("differ in session_id"));
    assertThat(Files.readString(results.folder().resolve("report.html")))
        .contains("The test is one between subjects.");
    assertThat(results.summary().at("/design/scans").intValue()).isEqualTo(951);
  }

  @Test
  void differentMeasuresAreRefusedUntilOneIsChosen() throws Exception {
    Path folder = Needs.shared("cases/measures-averaged");
    Object[] input = {
      "--subjects",
      folder.resolve("cohort.csv"),
      "--subject-column subject_id --images",
      folder.resolve("{source_file}")
    };
    Path store = temp.resolve("store");
    Cli.succeed(ArrayUtils.addAll(new Object[] {"cohort add --store", store}, input));
    for (Object[] given : List.of(input, new Object[] {"--store", store})) {
      assertThat(
              Cli.refusal(
                  ArrayUtils.addAll(
                      new Object[] {
                        "run --case patient --control control --out", temp.resolve("out")
                      },
                      given)))
          .contains("differ in scalar_name (FA, RD)", "--where scalar_name=FA");
      Results chosen =
          Results.run(
              temp,
              ArrayUtils.add(
                  given,
                  "--case patient --control control --where scalar_name=FA --permutations 0"));
      assertThat(chosen.inCube("statistic")).isCloseTo(-6.15, within(0.005));
    }
    // The files' names alone tell it too.
    Path subjects =
        Files.write(
            temp.resolve("s.csv"),
            Files.readAllLines(folder.resolve("cohort.csv")).stream()
                .map(line -> line.replaceFirst(",.*,", ","))
                .distinct()
                .toList());
    Object[] matched = {
      "--subjects",
      subjects,
      "--images",
      folder.resolve("*/{subject}_*.nii.gz"),
      "--case patient --control control --permutations 0"
    };
    assertThat(
            Cli.refusal(
                ArrayUtils.addAll(new Object[] {"run --out", temp.resolve("out")}, matched)))
        .contains("--where suffix=FA");
    assertThat(Results.run(temp, ArrayUtils.add(matched, "--where suffix=RD")).inCube("statistic"))
        .isCloseTo(5.91, within(0.005));
  }

  @Test
  void aSessionThatBothFilesNameIsMatched() throws Exception {
    Results results = run("afq-session-ignored", BH);
    assertThat(StatUtils.mean(results.locations().numbers("statistic"), 10, 10))
        .isCloseTo(7.67, within(0.005));
    assertThat(results.call().err()).contains("has no row for 14 of the scans");
  }

  @Test
  void aCovariatesChangeWithinPairsIsAdjustedFor() throws Exception {
    Results motion = run("paired-covariate", BH);
    assertThat(count(motion, "discoveries")).isZero();
    assertThat(motion.call().err()).contains("mean_fd changes within pairs");
    Results scanner = run("paired-scanner", BH);
    assertThat(scanner.inCube("difference")).isCloseTo(2.02, within(0.005));
    assertThat(scanner.inCube("statistic")).isCloseTo(4.27, within(0.005));
  }

  @Test
  void rowsOfOnePersonThatCountAsSubjectsGetAWarning() throws Exception {
    Path dti = Needs.shared("data/dti/rcst.csv");
    String groups = "--subject-column scan --case ms --control control --method bh";
    assertThat(Results.run(temp, "--table", dti, groups).call().err())
        .contains("382 rows", "only 142 different ids", "(1 | subject)");
    Results followed = Results.run(temp, "--table", dti, groups, "--model group+(1|subject)");
    assertThat(followed.summary().at("/design/units").intValue()).isEqualTo(142);

    assertThat(
            Results.run(
                    temp, "--table", dti, "--subject-column scan --test visit --strata subject", BH)
                .call()
                .err())
        .contains("If they are people");
  }

  @Test
  void aContrastIsSaidToBeTestedBothWays() throws Exception {
    assertThat(run("contrast-is-two-sided").call().out())
        .contains("both ways", "--alternative greater");
    assertThat(count(run("contrast-is-two-sided", "--alternative greater"), "discoveries"))
        .isZero();
  }

  @Test
  void codesAreNoNumbers() throws Exception {
    assertThat(refusal("ukb-codes")).contains("--missing-codes -3 --missing drop-subject");
    assertThat(run("ukb-codes", BH, "--missing-codes -3 --missing drop-subject").inCube("estimate"))
        .isCloseTo(-0.810, within(5e-4));
    Results described = run("bids-levels");
    assertThat(described.summary().at("/test/kind").asText()).isEqualTo("levels");
    assertThat(described.summary().at("/design/levels/sex")).hasSize(2);
    Path folder = Needs.shared("cases/numbered-diagnosis");
    Object[] numbered = {
      "--subjects",
      folder.resolve("pheno.csv"),
      "--subject-column",
      Path.of("ScanDir ID"),
      "--images",
      folder.resolve("i/{subject}.nii.gz"),
      "--test DX",
      BH
    };
    assertThat(Results.run(temp, numbered).call().err()).contains("--categorical DX");
    assertThat(Results.run(temp, ArrayUtils.add(numbered, "--categorical DX")).inCube("statistic"))
        .isCloseTo(16.3, within(0.05));
  }

  @Test
  void scansWithoutAnyValueAreNamedAndNotCounted() throws Exception {
    Results results = run("empty-scans", BH);
    assertThat(count(results, "n_case")).isEqualTo(6);
    assertThat(results.call().err()).contains("Left out 4 subjects without any value");
  }

  @Test
  void aCellThatASubjectHasOnceHoldsForAllItsRows() throws Exception {
    Results adjusted = run("redcap-events", BH);
    assertThat(adjusted.inCube("difference")).isCloseTo(2.60, within(0.005));
    assertThat(run("redcap-left-out", BH).summary().get("left_out")).isEmpty();
  }

  @Test
  void dashesAmongNumbersAreMissing() throws Exception {
    Results results = run("dash-age-half", BH);
    assertThat(count(results, "n_case") + count(results, "n_control")).isEqualTo(20);
    assertThat(results.call().out()).contains("age (numeric)");
    assertThat(mean(results, "difference")).isCloseTo(0.0006, within(5e-5));
    assertThat(count(results, "discoveries")).isZero();
  }

  @Test
  void datesAreDays() throws Exception {
    Results results = run("date-covariate", BH);
    assertThat(results.summary().at("/design/covariates/date_of_scan").asText()).isEqualTo("date");
    assertThat(count(results, "discoveries")).isEqualTo(15);
  }

  @Test
  void aRowThatIsCommentedOutIsSkipped() throws Exception {
    Results results = run("commented-row", BH);
    assertThat(count(results, "n_case")).isEqualTo(7);
    assertThat(results.call().err()).contains("skipped 1 row commented out");
  }

  @Test
  void zerosOutsideAFieldOfViewAreMissing() throws Exception {
    Results results = run("zero-slab-in-mask", "--permutations 99");
    assertThat(results.call().err()).contains("8 subjects", "128 of the voxels", "--zero-is-value");
    assertThat(count(results, "discoveries")).isZero();
  }

  @Test
  void copiesGetAWarningInEveryCommand() throws Exception {
    String warning = "identical values: s01 = s02 = s03 = s12.";
    Results results = run("duplicate-image", BH);
    assertThat(Files.readString(results.folder().resolve("report.html")).replace("&#61;", "="))
        .contains(warning);
    Path subjects = Needs.shared("cases/duplicate-image/subjects.csv");
    assertThat(
            Cli.succeed("null-check --group patient --splits 2 --methods bh --subjects", subjects)
                .err())
        .contains("s01 = s02 = s03.");
    assertThat(fromStore("--subjects", subjects).call().err()).contains(warning);
  }

  @Test
  void aStackInAnotherOrderGetsAWarning() throws Exception {
    assertThat(run("tbss-order", BH).call().err())
        .contains("matched to the subjects by row", "not in alphabetical order");
    assertThat(run("tbss-order", BH, "--stack-in-order").call().err()).doesNotContain("by row");
  }

  @Test
  void micronsBecomeMillimetresAndTheMapsKeepThem() throws Exception {
    Results results = run("microns", BH);
    assertThat(results.clusters().numbers("volume_mm3")[0] / results.clusters().numbers("size")[0])
        .isCloseTo(0.001, within(1e-9));
    assertSameSpace(results, Needs.shared("cases/microns/all.nii.gz"));
  }

  @Test
  void theMapsKeepTheTemplateAlsoFromAStore() throws Exception {
    Path first = Needs.shared("cases/template-code/s0.nii.gz");
    assertSameSpace(run("template-code", BH), first);
    Path store = temp.resolve("store");
    Cli.succeed("cohort add --store", store, "--subjects", first.resolveSibling("subjects.csv"));
    assertSameSpace(Results.run(temp, "--store", store, "--case a --control b", BH), first);
  }

  @Test
  void spmsMatrixDecidesTheSides() throws Exception {
    Csv locations = run("spm-mat", "--permutations 99").locations();
    int[] strongest = Arrays.copyOf(Vectors.order(locations.numbers("p")), 27);
    assertThat(
            Stream.of("x", "y", "z")
                .map(
                    axis ->
                        Math.round(
                            Moments.of(Vectors.select(locations.numbers(axis), strongest)).mean())))
        .containsExactly(-4L, -4L, -2L);
  }

  @Test
  void hemispheresMustAgree() throws Exception {
    assertThat(refusal("wrong-hemisphere"))
        .contains("data_R.func.gii belongs to the right", "L.midthickness.surf.gii to the left");
    assertThat(refusal("mixed-hemispheres")).contains("belongs to the right hemisphere");
    Path white = Needs.shared("cases/mixed-hemispheres/lh.white");
    Results left =
        Results.run(
            temp,
            "--subjects",
            white.resolveSibling("left.csv"),
            "--surface",
            white,
            "--case a --control b",
            BH);
    assertThat(Files.readString(left.folder().resolve("maps/p.func.gii"))).contains("CortexLeft");
    Path nameless = Files.copy(white, temp.resolve("white"));
    assertThat(
            Cli.refusal(
                "cohort add --subjects",
                white.resolveSibling("mixed.csv"),
                "--surface",
                nameless,
                "--store",
                temp.resolve("store")))
        .contains("hemisphere");
  }

  @Test
  void consecutiveFrequenciesAreNeighbours() throws Exception {
    Results results = run("mne-tfr", BH, "--alpha 0.001");
    assertThat(count(results, "tested")).isEqualTo(96);
    assertThat(results.clusters().numbers("size")).containsExactly(12);
    assertThat(results.clusters().text("series")).containsExactly("Pz");
  }

  @Test
  void idsMatchAcrossThePrefixOfBids() throws Exception {
    Results results = run("pyafq-bids-ids", BH);
    assertThat(List.of(count(results, "n_case"), count(results, "n_control"))).containsOnly(10);
    assertThat(results.call().err()).contains("prefix 'sub-'");
    Csv locations = results.locations();
    int row =
        IntStream.range(0, locations.rows().size())
            .filter(
                i ->
                    locations.text("series").get(i).equals("CST_left")
                        && locations.numbers("x")[i] == 5)
            .findFirst()
            .orElseThrow();
    assertThat(locations.numbers("n_case")[row]).isEqualTo(9);
    assertThat(locations.numbers("difference")[row]).isCloseTo(-0.063365, within(5e-7));
  }

  @Test
  void otherProgramsFilesOfSubjectsAndValues() throws Exception {
    assertThat(sizes(run("fsgd", BH))).startsWith(8, 8);
    assertThat(sizes(run("tractseg-subjects", BH))).containsExactly(10, 10, 40);
    assertThat(sizes(run("tracula-table", BH))).containsExactly(4, 4, 20);
    Csv bundles = run("tractseg-per-subject", BH).locations();
    assertThat(bundles.rows()).hasSize(40);
    assertThat(Set.copyOf(bundles.text("series"))).hasSize(2);
  }

  @Test
  void freeSurfersAndCatsOwnFiles() throws Exception {
    for (String name : List.of("fs-curv", "cat12-mesh-and-values")) {
      Csv locations = run(name, BH).locations();
      assertThat(locations.rows()).hasSize(56);
      assertThat(locations.numbers("difference")[locations.text("vertex").indexOf("20")])
          .isCloseTo(-0.469631, within(5e-7));
    }
    assertThat(run("fs-label-mask", BH).locations().rows()).hasSize(56);
    Path subjects = Needs.shared("cases/fs-curv/subjects.csv");
    assertThat(
            Cli.refusal(
                "run --one-sample --subjects",
                subjects,
                "--images",
                subjects.resolveSibling("{subject}/lh.thickness"),
                "--surface",
                Needs.shared("data/fsaverage5/white_left.gii.gz"),
                "--out",
                temp.resolve("out")))
        .contains("10242 vertices", "mri_surf2surf");
  }

  @Test
  void aSelectorChoosesOneVolume() throws Exception {
    Path subjects = Needs.shared("cases/afni-selector/subjects.csv");
    double expected =
        Double.parseDouble(
            Python.run(
                """
        import csv, sys, pathlib, nibabel, numpy
        table = pathlib.Path(sys.argv[1])
        rows = list(csv.DictReader(table.open()))
        mean = lambda g: numpy.mean([nibabel.load(table.parent / r["path"][:-3]).get_fdata()[..., 1] for r in rows if r["group"] == g])
        print(mean("patient") - mean("control"))
        """,
                subjects));
    Results asSpm =
        Results.run(
            temp,
            "--subjects",
            subjects,
            "--images",
            subjects.resolveSibling("{subject}.nii*.gz,2"),
            "--case patient --control control",
            BH);
    for (Results results :
        List.of(run("afni-selector", BH), asSpm, fromStore("--subjects", subjects))) {
      assertThat(mean(results, "difference")).isCloseTo(expected, within(1e-9));
    }
    assertThat(Cli.refusal("inspect", subjects.resolveSibling("s01.nii.gz[3]")))
        .contains("no volume [3]: it holds 3");
    assertThat(Cli.refusal("inspect", subjects.resolveSibling("s01.nii.gz[0..2]")))
        .contains("one volume by its number");
  }

  @Test
  void headersAsTheirWritersMeanThem() throws Exception {
    for (String plain : List.of("mgh-intent/plain.mgh", "nifti-offset-348/plain.nii")) {
      assertThat(
              Cli.succeed(CaseFolder.command(plain.substring(0, plain.indexOf('/')), 0).toArray())
                  .out())
          .isEqualTo(Cli.succeed("inspect", Needs.shared("cases/" + plain)).out());
    }
  }

  private static void assertSameSpace(Results results, Path input) throws Exception {
    assertThat(
            Python.run(
                """
        import sys, nibabel, numpy
        a, b = map(nibabel.load, sys.argv[1:])
        print(numpy.allclose(a.affine, b.affine), a.header["sform_code"] == b.header["sform_code"],
              a.header["qform_code"] == b.header["qform_code"] or b.header["qform_code"] == 0,
              a.header.get_xyzt_units()[0] == b.header.get_xyzt_units()[0] == "micron")
        """,
                results.folder().resolve("maps/p.nii.gz"),
                input))
        .isEqualTo("True True True True");
  }

  @ParameterizedTest
  @CsvSource({
    "fixel-nifti, fixel2voxel",
    "xlsx-formula-without-value, #UNCALCULATED!",
    "afni-brik, 3dAFNItoNIFTI",
    "matlab-design, is a MATLAB file",
    "quad-surface, mris_convert",
    "unpadded-ids, 'Write the ids as their files have them'"
  })
  void whatCannotBeReadIsRefusedByName(String name, String message) throws IOException {
    assertThat(refusal(name)).contains(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"xlsx-merged-group", "xlsx-iso-dates", "xlsx-strict", "fsgd-variable"})
  void everySubjectOfAnOrdinaryFileIsRead(String name) throws IOException {
    Results results = run(name);
    assertThat(sizes(results)).startsWith(10, 10);
    assertThat(results.warnings()).allMatch(text -> text.startsWith("As published"));
  }

  @Test
  void aWorkbooksEscapesAndDatesAreReadAsShown() throws Exception {
    Path book = temp.resolve("subjects.xlsx");
    Python.run(
        """
        import sys, datetime, openpyxl
        book = openpyxl.Workbook(iso_dates=True)
        book.active.append(["subject", "group", "day"])
        book.active.append(["a_x005F_x0041_", "patient_x000D_", datetime.datetime(2020, 3, 4)])
        book.save(sys.argv[1])
        """,
        book);
    Storage storage = Storage.of(TestSpark.session());
    assertThat(TextTable.read(storage, storage.resolve(book.toString()), "subject").rows())
        .containsExactly(List.of("a_x0041_", "patient", "2020-03-04"));
  }

  @Test
  void otherProgramsTablesAreRead() throws IOException {
    Path afni = Needs.shared("cases/afni-datatable");
    String columns = "--subject-column Subj --group-column Group --case patient --control control";
    assertThat(
            Results.run(
                    temp,
                    "--subjects",
                    afni.resolve("table.txt"),
                    "--images",
                    afni.resolve("{InputFile}"),
                    columns)
                .inCube("statistic"))
        .isCloseTo(5.96, within(0.005));
    assertThat(
            Cli.refusal(
                "run --subjects",
                afni.resolve("table.txt"),
                "--images",
                afni.resolve("{File}"),
                columns,
                "--out",
                temp.resolve("out")))
        .contains("{File}, which is no column", "'InputFile'");
    Results profile = run("dsi-profile");
    assertThat(StatUtils.mean(profile.locations().numbers("statistic"), 40, 20))
        .isCloseTo(-4.99, within(0.005));

    Results matrix = run("bare-matrix", "--permutations 0");
    assertThat(StatUtils.mean(matrix.locations().numbers("statistic"), 10, 8))
        .isCloseTo(6.27, within(0.005));
    assertThat(count(run("bare-matrix", BH), "discoveries")).isEqualTo(8);
    assertThat(run("tractseg-bundles").warnings()).anyMatch(text -> text.contains("lists bundles"));
  }

  @Test
  void surfacesMasksAndAtlasesGoToTheirStructures() throws IOException {
    assertThat(run("cifti-gifti-mask", BH).locations().text("series"))
        .filteredOn(series -> !series.startsWith("Cortex"))
        .hasSize(216);
    Path folder = Needs.shared("cases/cifti-two-left-surfaces");
    Results both =
        Results.run(
            temp,
            "--subjects",
            folder.resolve("subjects.csv"),
            "--images",
            folder.resolve("all.dscalar.nii"),
            "--surface",
            folder.resolve("cortex.surf.gii") + "," + folder.resolve("cerebellum.surf.gii"),
            "--case patient --control control",
            BH);
    assertThat(Set.copyOf(both.locations().text("series"))).hasSize(2);
    Csv regions = Csv.read(run("annot-entry-zero", BH).folder().resolve("regions.csv"));
    assertThat(regions.text("region")).containsExactlyInAnyOrder("motor", "visual", "Unlabelled");
    assertThat(regions.numbers("tested")).containsOnly(48);
  }

  @Test
  void idsMatchOnceTheyHaveTheirZeros() throws IOException {
    Path folder = Needs.shared("cases/unpadded-ids");
    String padded =
        Pattern.compile("(?m)^\\d+")
            .matcher(Files.readString(folder.resolve("participants.tsv")))
            .replaceAll(id -> "%07d".formatted(Integer.parseInt(id.group())));
    Results results =
        Results.run(
            temp,
            "--subjects",
            Files.writeString(temp.resolve("padded.tsv"), padded),
            "--images",
            folder.resolve("deriv/sub-{subject}/sub-{subject}_FA.nii.gz"),
            "--case patient --control control");
    assertThat(results.inCube("statistic")).isCloseTo(5.87, within(0.005));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 1000})
  void averagedScansOnOtherScalesAreToldOf(int factor) throws Exception {
    Python.run(
        """
        import os, sys, nibabel, numpy, pandas
        os.chdir(sys.argv[1])
        data = numpy.random.default_rng(1).normal(5, 1, (12, 2, 8)) * [[1], [int(sys.argv[2])]]
        for s, r in numpy.ndindex(12, 2):
            nibabel.save(nibabel.Nifti1Image(data[s, r].reshape(2, 2, 2), numpy.eye(4)), f"s{s}_{r}.nii")
        pandas.DataFrame([(f"s{s}", "ab"[s % 2], "" if s == 3 else s) for s in range(12)], columns="subject group age".split()).to_csv("subjects.csv", index=False)
        pandas.DataFrame([(f"s{s}", x, data[s, r, x]) for s, r, x in numpy.ndindex(data.shape)], columns="subject x value".split()).to_csv("long.csv", index=False)
        """,
        temp, factor);
    Path subjects = temp.resolve("subjects.csv");
    for (var input : Map.of("--images", "{subject}_*.nii", "--table", "long.csv").entrySet()) {
      Object[] words = {
        "--subjects",
        subjects,
        input.getKey(),
        temp.resolve(input.getValue()),
        "--case a --control b",
        BH
      };
      if (factor > 1) {
        assertThat(
                Cli.refusal(
                    ArrayUtils.addAll(new Object[] {"run --out", temp.resolve("out")}, words)))
            .contains("over fivefold apart");
        continue;
      }
      assertThat(Results.run(temp, words).call().err()).contains("averaged");
      assertThat(
              Cli.refusal(
                  ArrayUtils.addAll(
                      new Object[] {"run --covariates age --out", temp.resolve("out")}, words)))
          .contains("subjects.csv, line 5: 'age' is missing");
    }
  }

  @Test
  void aStoreKeepsLevels() throws IOException {
    Path folder = Needs.shared("cases/bids-levels");
    Path store = temp.resolve("store");
    Cli.succeed(
        "cohort add --store",
        store,
        "--subjects",
        folder.resolve("participants.tsv"),
        "--table",
        folder.resolve("values.csv"));
    Results stored = Results.run(temp, "--store", store, "--test diagnosis --covariates sex", BH);
    assertThat(stored.summary().at("/test/kind").asText()).isEqualTo("levels");
    assertThat(stored.locations()).isEqualTo(run("bids-levels").locations());
  }

  @Test
  void controlsWhoAreSeenOnceAreComparedAtTheSameTime() throws IOException {
    for (var known : Map.of("controls-once", 1.71, "controls-once-real-dates", 1.88).entrySet()) {
      Results results = run(known.getKey().toString(), "--permutations 199");
      assertThat(StatUtils.mean(results.locations().numbers("estimate"), 10, 10))
          .isCloseTo(known.getValue(), within(0.02));
      assertThat(StatUtils.mean(results.locations().numbers("standard_error"), 10, 10))
          .isCloseTo(0.34, within(0.02));
      assertThat(results.locations().text("discovery").subList(10, 20)).containsOnly("true");
      assertThat(results.call().out()).contains("one between subjects");
      assertThat(results.folder().resolve("report.html"))
          .content(UTF_8)
          .contains("sign flips of each unit", "(CR2)");
    }
  }

  @Test
  void oneMissedVisitLeavesEveryTermToBeTested() throws IOException {
    Results results = run("one-missed-visit", BH);
    Csv tests = Csv.read(results.folder().resolve("tests.csv"));
    assertThat(tests.text("test")).containsExactly("group", "time", "group:time");
    Csv group =
        Csv.read(results.folder().resolve(tests.text("folder").get(0)).resolve("locations.csv"));
    assertThat(group.text("discovery").subList(0, 6)).containsOnly("true");
  }

  @Test
  void manyBlocksAreAdjustedFor() throws IOException {
    Results blocks = run("twelve-sites-as-blocks");
    Path folder = Needs.shared("cases/twelve-sites-as-blocks");
    Results strata =
        Results.run(
            temp,
            "--table",
            folder.resolve("t.csv"),
            "--subjects",
            folder.resolve("subjects.csv"),
            "--design",
            folder.resolve("design.mat"),
            "--contrasts",
            folder.resolve("design.con"),
            "--strata site",
            BH);
    assertThat(count(blocks, "discoveries")).isZero();
    assertThat(blocks.call().out()).contains("The test is one within units (block).");
    assertClose(
        "estimate",
        strata.locations().numbers("estimate"),
        blocks.locations().numbers("estimate"),
        1e-9);
  }

  @Test
  void weightsOnFiveRowsAreRefusedByName() throws IOException {
    assertThat(refusal("weights-on-five"))
        .contains("The weights in 'w' are so uneven that the 200 subjects count as 5");
  }

  @Test
  void averagedRowsCountAsScans() throws IOException {
    Results dti =
        Results.run(
            temp, "--table", Needs.shared("data/dti/rcst.csv"), "--case ms --control control", BH);
    assertThat(dti.summary().at("/design/scans").intValue()).isEqualTo(382);
  }

  private Results fromStore(String option, Path file) throws IOException {
    Path store = temp.resolve("store");
    Cli.succeed("cohort add --store", store, option, file);
    return Results.run(temp, "--store", store, "--case patient --control control", BH);
  }

  private static List<Integer> sizes(Results results) throws IOException {
    return List.of(count(results, "n_case"), count(results, "n_control"), count(results, "tested"));
  }

  private static int count(Results results, String key) throws IOException {
    return results.summary().get(key).intValue();
  }

  private static double mean(Results results, String column) {
    return Moments.of(results.locations().numbers(column)).mean();
  }

  private Results run(String name, String... more) throws IOException {
    return run(name, 0, more);
  }

  /** Runs a refused case with one of the models that its refusal advises. */
  private Results follow(String name, int which, String more) throws IOException {
    var advice =
        Pattern.compile("--model '([^']+)' --test '([^']+)'")
            .matcher(refusal(name))
            .results()
            .toList()
            .get(which);
    List<Object> words =
        new ArrayList<>(CaseFolder.command(name, 0).subList(1, CaseFolder.command(name, 0).size()));
    words.set(words.indexOf("--test") + 1, advice.group(2));
    words.addAll(List.of("--model", advice.group(1).replace(" ", ""), more));
    return Results.run(temp, words.toArray());
  }

  private String refusal(String name) throws IOException {
    return Cli.refusal(
        Stream.concat(CaseFolder.command(name, 0).stream(), Stream.of("--out", temp.resolve("out")))
            .toArray());
  }

  private Results run(String name, int line, String... more) throws IOException {
    return Results.run(
        temp,
        Stream.concat(CaseFolder.command(name, line).stream().skip(1), Stream.of(more)).toArray());
  }
}
