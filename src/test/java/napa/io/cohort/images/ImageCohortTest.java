package napa.io.cohort.images;

import static java.nio.charset.StandardCharsets.UTF_8;
import static napa.options.Option.IMAGES;
import static napa.options.Option.MASK;
import static napa.options.Option.SERIES;
import static napa.options.Option.SUBJECTS;
import static napa.options.Option.SURFACE;
import static napa.options.Option.VALUE_COLUMN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.geometry.Domain;
import napa.geometry.Surface;
import napa.geometry.Tiling;
import napa.io.Session;
import napa.io.cohort.CohortSource;
import napa.io.cohort.Scan;
import napa.io.cohort.TileRecord;
import napa.options.Options;
import napa.testing.CountingFileSystem;
import napa.testing.Needs;
import napa.testing.Python;
import napa.testing.TestSpark;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Cohorts that nibabel wrote; cohorts.py says what each subject's values are. */
class ImageCohortTest {
  @TempDir static Path root;

  @BeforeAll
  static void writeCohorts() throws Exception {
    try (InputStream script = ImageCohortTest.class.getResourceAsStream("cohorts.py")) {
      Python.run(new String(script.readAllBytes(), UTF_8), root);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "clean",
        "rounded",
        "flipped",
        "permuted",
        "first-permuted",
        "fourth-axis",
        "scaled",
        "odd-names",
        "mgz",
        "pair",
        "analyze",
        "analyze-mat"
      })
  void untidyImagesGiveTheCleanValues(String folder) {
    CohortSource cohort = open(folder(folder));
    assertThat(cohort.domain().size()).isEqualTo(60);
    assertHolds(cohort, 0, 1, 2, 3);
    assertThat(cohort.warnings()).isEmpty();
  }

  @Test
  void theOrderOfRowsChangesNothing() {
    CohortSource cohort = open(subjects("clean/reversed.csv"));
    assertThat(cohort.scans()).extracting(Scan::subject).containsExactly("s0", "s1", "s2", "s3");
    assertThat(cohort.attribute("AGE")).containsExactly("20", "21", "22", "23");
    assertHolds(cohort, 0, 1, 2, 3);
  }

  @ParameterizedTest
  @CsvSource({
    "nudged, 's2.nii.gz: 5 × 4 × 3 voxels of 2 × 2 × 2 mm, from (4, −3.9, −2)'",
    "truncated, s2.nii.gz is truncated",
    "series-of-volumes, s1.nii.gz holds 2 volumes"
  })
  void anImageThatDoesNotFitIsNamed(String folder, String message) {
    assertThat(refusal(folder(folder))).contains(message);
  }

  @ParameterizedTest
  @CsvSource({"shifted, 60", "cropped, 48"})
  void anImageWithAnotherFieldOfViewLacksTheRest(String folder, int own) {
    CohortSource cohort = open(folder(folder));
    assertThat(Arrays.stream(values(cohort)[2]).filter(Double::isNaN))
        .hasSize(cohort.domain().size() - own)
        .isNotEmpty();
  }

  @Test
  void doubtsAboutManyImagesGiveOneWarning() {
    CohortSource cohort = open(folder("disagreeing"));
    assertHolds(cohort, 0, 1, 2, 3);
    assertHolds(cohort, 0, 1, 2, 3);
    assertThat(cohort.warnings())
        .singleElement()
        .asString()
        .contains("The sform and the qform disagree in 4 images");
  }

  @Test
  void valuesThatAreNotFiniteAreMissing() {
    CohortSource cohort = open(folder("gaps"));
    double[] expected = expected(cohort.domain(), 1);
    Arrays.setAll(
        expected, location -> expected[location] < 1003 ? Double.NaN : expected[location]);
    assertThat(Arrays.stream(expected).filter(Double::isNaN)).hasSize(3);
    assertThat(Arrays.toString(values(cohort)[1])).isEqualTo(Arrays.toString(expected));
  }

  @ParameterizedTest
  @ValueSource(strings = {"bytes", "floats", "turned"})
  void aMaskIsInsideWhereAboveZero(String mask) {
    CohortSource cohort = open(folder("flipped").with(MASK, at("masks/" + mask + ".nii")));
    assertThat(Arrays.stream(expected(cohort.domain(), 0)).mapToInt(value -> (int) value))
        .hasSize(20)
        .allMatch(ijk -> (ijk / 100 + 2 * (ijk / 10 % 10) + ijk % 10) % 3 == 0);
    assertHolds(cohort, 0, 1, 2, 3);
  }

  @ParameterizedTest
  @CsvSource({"empty.nii, is empty", "none.nii, does not exist"})
  void aMaskThatCannotServeIsRefused(String mask, String cause) {
    assertThat(refusal(folder("clean").with(MASK, at("masks/" + mask))))
        .contains(mask + " " + cause);
  }

  @Test
  void distancesAreInMillimetres() {
    Domain domain = open(folder("thick")).domain();
    assertThat(IntStream.range(0, 60).mapToDouble(l -> domain.coordinate(l, 2)).distinct())
        .containsExactly(0.0, 5.0, 10.0);
  }

  @Test
  void aSingleSliceIsAPlane() {
    CohortSource cohort = open(folder("slice"));
    assertThat(cohort.domain().size()).isEqualTo(20);
    assertHolds(cohort, 0, 1, 2, 3);
  }

  @Test
  void aStackFollowsTheRowsAndGivesOnlyWhatIsWanted() {
    CohortSource cohort = open(stack("stack/all.nii.gz"));
    assertThat(cohort.attribute("age")).containsExactly("20", "21", "22", "23");
    assertHolds(cohort, 0, 1, 2, 3);
    assertThat(records(cohort, 3, 0).map(TileRecord::scan).collect()).containsOnly(0, 3);
  }

  @Test
  void aStackOfAnotherLengthIsRefusedWithBothNumbers() {
    assertThat(refusal(stack("stack/short.nii.gz"))).contains("short.nii.gz holds 3", "4 rows");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "derivatives/{subject}/ses-1/{subject}_ses-1_FA.nii.gz",
        "derivatives/sub-{subject}/ses-1/sub-{subject}_ses-1_FA.nii.gz",
        "derivatives/{participant_id}/ses-1/*",
        "flat [1]/{subject}*"
      })
  void bidsPatternsWorkUnaided(String pattern) {
    CohortSource cohort = open(bids(pattern));
    assertHolds(cohort, 0, 1, 2, 3);
    assertThat(cohort.warnings()).isEmpty();
  }

  @Test
  void aStarFindsRepeatedScansAndSaysSo() {
    CohortSource cohort = open(bids("derivatives/{subject}/ses-*/{subject}_*_FA.nii.gz"));
    assertThat(cohort.attribute("group")).containsExactly("a", "b", "b", "a", "b");
    assertHolds(cohort, 0, 1, 7, 2, 3);
    assertThat(cohort.warnings()).singleElement().asString().contains("sub-1_ses-2_FA.nii.gz");
  }

  @Test
  void allMissingFilesAreListedBeforeAnyIsRead() {
    CohortSource cohort = open(folder("missing"));
    assertThat(catchThrowable(() -> records(cohort, 0, 1, 2, 3)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("2 files", "s0.hdr", "line 2", "s2.img", "line 4");
    assertThat(records(cohort, 1, 3).map(TileRecord::scan).collect()).containsOnly(1, 3);
    assertThat(refusal(bids("nowhere/{subject}*.nii"))).contains("None", "nowhere/sub-3*.nii");
  }

  @ParameterizedTest
  @ValueSource(strings = {"clean/linked.csv", "pair/twice.csv"})
  void oneImageForTwoSubjectsIsRefused(String file) {
    assertThat(refusal(subjects(file))).contains("The same image", "subject x", "subject y");
  }

  @Test
  void optionsThatDoNotApplyAreRefused() {
    assertThat(refusal(folder("clean").with(VALUE_COLUMN, "fa"))).contains("--value-column");
    assertThat(refusal(folder("clean").with(SERIES, "age"))).contains("--series");
    assertThat(refusal(Options.DEFAULTS.with(IMAGES, "all.nii"))).contains("--subjects");
    assertThat(refusal(folder("stack"))).contains("no column 'path'");
  }

  @Test
  void eachImageIsOpenedForItsHeaderAndItsValuesAndTheFirstOnceMore() {
    var configuration = TestSpark.session().sparkContext().hadoopConfiguration();
    CountingFileSystem.OPENED.clear();
    configuration.set("fs.counting.impl", CountingFileSystem.class.getName());
    CohortSource cohort =
        open(Options.DEFAULTS.with(SUBJECTS, "counting://" + at("clean/subjects.csv")));
    assertHolds(cohort, 0, 1, 2, 3);
    assertThat(CountingFileSystem.OPENED.stream().filter(name -> name.endsWith(".gz")))
        .containsExactlyInAnyOrder(
            IntStream.of(0, 0, 0, 1, 1, 2, 2, 3, 3)
                .mapToObj(k -> "s" + k + ".nii.gz")
                .toArray(String[]::new));
  }

  @ParameterizedTest
  @CsvSource({
    "lh.{subject}.gii, lh.surf.gii",
    "lh.{subject}.mgz, lh.white",
    "lh.all.mgh, lh.white",
    "arrays.gii, lh.white",
    "columns.gii, lh.white"
  })
  void perVertexDataLiesOnItsSurface(String images, String surface) {
    Options input = stack("surface/" + images);
    assertThat(refusal(input)).contains("each vertex", "--surface");
    CohortSource cohort = open(input.with(SURFACE, at("surface/" + surface)));
    assertThat(cohort.domain().coordinate(3, 0)).isEqualTo(3);
    assertThat(cohort.domain().coordinate(3, 1)).isEqualTo(1);
    assertThat(values(cohort)[2]).containsExactly(2000, 2001, 2002, 2003, 2004, 2005);
  }

  @ParameterizedTest
  @ValueSource(strings = {"{hemi}.{subject}.gii", "{hemi}.all.mgh"})
  void hemispheresAreSeriesOfOneRun(String images) {
    Options input =
        subjects("surface/both.csv")
            .with(IMAGES, at("surface/" + images))
            .with(SURFACE, at("surface/{hemi}.surf.gii"))
            .with(MASK, at("surface/{hemi}.mask.gii"));
    assertThat(refusal(input)).contains("--series hemi");
    CohortSource cohort = open(input.with(SERIES, "hemi"));
    Surface surface = (Surface) cohort.domain();
    assertThat(surface.seriesNames()).containsExactly("lh", "rh");
    assertThat(IntStream.range(0, 10).map(surface::vertex))
        .containsExactly(1, 2, 3, 4, 5, 0, 1, 2, 3, 4);
    assertThat(surface.coordinate(5, 2)).isEqualTo(9);
    double[][] values = values(cohort);
    assertThat(values[2]).containsExactly(1001, 1002, 1003, 1004, 1005, 0, 0, 0, 0, 0);
    assertThat(values[3]).containsExactly(0, 0, 0, 0, 0, 1500, 1501, 1502, 1503, 1504);
  }

  @Test
  void dataOfAnotherSurfaceIsRefused() {
    Options input = stack("surface/lh.all.mgh").with(SURFACE, at("surface/lh.white"));
    assertThat(refusal(input.with(MASK, at("surface/seven.gii")))).contains("7 values", "6 vert");
    assertThat(refusal(input.with(IMAGES, at("stack/all.nii.gz")))).contains("60 values");
    assertThat(refusal(input.with(SURFACE, at("surface/seven.gii")))).contains("no vertex coord");
    assertThat(refusal(input.with(IMAGES, at("surface/lh.surf.gii")))).contains("is a surface");
  }

  @Test
  void realAnalyzeImagesReadAsInNibabel() throws Exception {
    Path subjects = Needs.shared("data/fmri/subjects.csv");
    String script =
        """
        import sys, nibabel, numpy
        image = nibabel.load(sys.argv[1])
        print(*nibabel.as_closest_canonical(image).get_fdata().ravel())
        """;
    String printed = Python.run(script, subjects.resolveSibling("con_00810030.img"));
    double[] expected =
        Arrays.stream(printed.replace("nan", "NaN").split(" "))
            .mapToDouble(Double::parseDouble)
            .toArray();
    CohortSource cohort = open(Options.DEFAULTS.with(SUBJECTS, subjects.toString()));
    assertThat(Arrays.mismatch(values(cohort, 4096)[29], expected)).isEqualTo(-1);
  }

  private static void assertHolds(CohortSource cohort, int... subjects) {
    assertThat(values(cohort))
        .isDeepEqualTo(
            Arrays.stream(subjects)
                .mapToObj(subject -> expected(cohort.domain(), subject))
                .toArray(double[][]::new));
  }

  /** Works from world positions alone, so it does not matter how the first image is stored. */
  private static double[] expected(Domain domain, int subject) {
    return IntStream.range(0, domain.size())
        .mapToDouble(
            location ->
                1000 * subject
                    + 100 * (4 - domain.position(location, 0)) / 2
                    + 10 * (domain.position(location, 1) + 4) / 2
                    + (domain.position(location, 2) + 2) / 2)
        .toArray();
  }

  private static double[][] values(CohortSource cohort) {
    return values(cohort, 7);
  }

  /** By scan and location; 0 where there is no record. */
  private static double[][] values(CohortSource cohort, int tileSize) {
    Tiling tiling = new Tiling(cohort.domain(), tileSize);
    int[] scans = IntStream.range(0, cohort.scans().size()).toArray();
    double[][] values = new double[scans.length][cohort.domain().size()];
    for (TileRecord record : cohort.records(spark().broadcast(tiling), scans).collect()) {
      int[] locations = tiling.locations(record.tile());
      double[] tile = new double[locations.length];
      record.read(0, tile);
      for (int i = 0; i < tile.length; i++) {
        values[record.scan()][locations[i]] += tile[i];
      }
    }
    return values;
  }

  private static JavaRDD<TileRecord> records(CohortSource cohort, int... scans) {
    return cohort.records(spark().broadcast(new Tiling(cohort.domain(), 7)), scans);
  }

  private static String refusal(Options input) {
    Throwable failure = catchThrowable(() -> values(open(input)));
    return InputException.behind(failure)
        .orElseThrow(() -> new AssertionError("Not refused.", failure))
        .getMessage();
  }

  private static JavaSparkContext spark() {
    return JavaSparkContext.fromSparkContext(TestSpark.session().sparkContext());
  }

  private static CohortSource open(Options input) {
    return ImageCohort.open(Session.of(TestSpark.session()), input);
  }

  private static Options folder(String name) {
    return subjects(name + "/subjects.csv");
  }

  private static Options stack(String images) {
    return folder("stack").with(IMAGES, at(images));
  }

  private static Options bids(String pattern) {
    return subjects("bids/participants.tsv").with(IMAGES, at("bids/" + pattern));
  }

  private static Options subjects(String file) {
    return Options.DEFAULTS.with(SUBJECTS, at(file));
  }

  private static String at(String file) {
    return root + "/" + file;
  }
}
