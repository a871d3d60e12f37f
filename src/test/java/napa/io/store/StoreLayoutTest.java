package napa.io.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.Cohort;
import napa.Napa;
import napa.Result;
import napa.error.InputException;
import napa.geometry.Grid;
import napa.geometry.Template;
import napa.geometry.Voxels;
import napa.io.Storage;
import napa.io.space.SpaceFile;
import napa.testing.Cli;
import napa.testing.Results;
import napa.testing.TestSpark;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The stores under {@code version-1} hold the subjects of {@code cohorts.py}, added in two batches,
 * with sub-11 removed. They stand for users' stores: never write them again.
 */
class StoreLayoutTest {
  private static final Path FIXTURES = Path.of("src/test/resources/napa/io/store/version-1");

  @TempDir Path folder;

  @Test
  void storesOfVersionOneGiveTheirKnownResults() {
    assertKnownResult("volumes", 96);
    assertKnownResult("surfaces", 138);
    assertKnownResult("tables", 9);
  }

  @Test
  void aGridOfVersionTwoKeepsItsTemplate() throws IOException {
    String stored = Files.readString(FIXTURES.resolveSibling("version-2/grid.space"));
    Grid grid = ((Voxels) SpaceFile.decode(stored.getBytes(UTF_8))).grid();
    assertThat(grid.template()).isEqualTo(new Template(Template.Unit.MICRON, 4, 1));
    assertThat(grid.voxelSize(0)).isEqualTo(0.05);
    assertThatThrownBy(
            () -> SpaceFile.decode(stored.replace("version\":2", "version\":3").getBytes(UTF_8)))
        .hasMessageContaining("newer release");
  }

  @Test
  void aStoreOfVersionOneTakesFurtherImages() throws Exception {
    Path store = copy("volumes");
    Cohorts cohorts = Cohorts.withImages(folder);
    Cli.succeed(
        "cohort add --readmit sub-11 --store", store, "--subjects", cohorts.volumes(11, 12));
    assertThat(cohorts.result("--method bh --store", store))
        .isEqualTo(
            cohorts.result(
                "--method bh --subjects",
                cohorts.volumes(0, 12),
                "--mask",
                folder.resolve("mask.nii")));
  }

  @Test
  void aStoreOfVersionOneKnowsItsSubjectsAndWhoWithdrew() throws IOException {
    Path store = copy("tables");
    var before = Cohorts.bytes(store);
    Cli call =
        Cli.succeed(
            "cohort add --series tract --store",
            store,
            "--table",
            new Cohorts(folder).table(0, 12));

    assertThat(call.out()).contains("11 unchanged");
    assertThat(call.err()).contains("removed: sub-11");
    assertThat(Cohorts.bytes(store)).isEqualTo(before);
    assertThat(Cli.succeed("cohort list --store", store).out())
        .startsWith("subject,group,age,path\nsub-00,control,20,\nsub-01,patient,21,\n");
  }

  /** In the fixture, subject s has 10·s + (1 + s + x)·wave at x, in the waves 0 to 2. */
  @Test
  void aStoreOfVisitsGivesEachSubjectsSlope() {
    Cohort cohort =
        Cohort.fromStore(
            TestSpark.session(), FIXTURES.resolveSibling("version-2/visits").toString());
    try (Result result = Napa.model("wave + (1 | subject)").withMethod("bh").run(cohort)) {
      List<Row> rows = result.locations().where("n = 12").collectAsList();
      assertThat(rows).hasSize(2);
      rows.forEach(
          row ->
              assertThat(number(row, "estimate")).isCloseTo(2.5 + number(row, "x"), within(1e-10)));
    }
  }

  /** In the fixture, subject s is at site 1 + s % 3, whose Levels its sidecar gave. */
  @Test
  void aStoreOfVersionThreeKeepsNumberedLevels() throws IOException {
    Results results =
        Results.run(
            folder,
            "--store",
            FIXTURES.resolveSibling("version-3/levels"),
            "--test site --method bh");
    assertThat(results.summary().at("/design/levels/site").toString())
        .isEqualTo("[\"1\",\"2\",\"3\"]");
    assertThat(results.summary().get("n").intValue()).isEqualTo(9);
  }

  @Test
  void aStoreOfTablesOfVersionOneGoesOnAveragingVisits() throws IOException {
    Path store = copy("tables");
    List<String> lines = Files.readAllLines(new Cohorts(folder).table(0, 11));
    Path twice =
        Files.write(
            folder.resolve("twice.csv"),
            Stream.concat(
                    Stream.of(lines.get(0) + ",visit"),
                    lines.stream().skip(1).flatMap(line -> Stream.of(line + ",1", line + ",2")))
                .toList());
    assertThat(Cli.succeed("cohort add --series tract --store", store, "--table", twice).out())
        .contains("0 replaced", "11 subjects, 11 scans");
    assertThat(Files.readString(store.resolve("snapshots/0000000004.json")))
        .startsWith("{\"format_version\":1,");
    assertThat(
            Cli.succeed(
                    "cohort add --series tract --store", folder.resolve("new"), "--table", twice)
                .out())
        .contains("11 subjects, 22 scans");
  }

  @Test
  void valuesComeBackBitForBit() throws IOException {
    Random random = new Random(1);
    double[] odd = {Double.NaN, 0.0, -0.0, 0.1, 1.5, Double.MIN_VALUE, 1e300};
    for (int trial = 0; trial < 500; trial++) {
      double[] values = new double[1 + random.nextInt(300)];
      double change = Math.pow(random.nextDouble(), 4);
      int kinds = 1 + random.nextInt(odd.length);
      for (int i = 0; i < values.length; i++) {
        values[i] =
            i == 0 || random.nextDouble() < change ? odd[random.nextInt(kinds)] : values[i - 1];
      }
      double[] back = new double[values.length];
      StoreLayout.decodeValues(StoreLayout.encode(values), back);
      assertThat(back).isEqualTo(values);
    }
  }

  @Test
  void aChangeToAnyByteOfAManifestIsNoticed() throws IOException {
    byte[] bytes = Files.readAllBytes(FIXTURES.resolve("tables/snapshots/0000000003.json"));
    for (int at = 0; at < bytes.length; at++) {
      bytes[at] ^= 1;
      assertThatThrownBy(() -> StoreLayout.decodeManifest(bytes, "manifest"))
          .isInstanceOfAny(IOException.class, InputException.class);
      bytes[at] ^= 1;
    }
  }

  @Test
  void damagedFilesAreNamed() throws IOException {
    Path store = copy("volumes");
    StoredValues values =
        Snapshots.at(Storage.of(TestSpark.session()), store.toString())
            .newest()
            .scans()
            .get(0)
            .values();
    Object[] run = {
      "run --method bh", Cohorts.GROUPS, "--store", store, "--out", folder.resolve("out")
    };
    Path manifest = store.resolve("snapshots/0000000003.json");
    for (StoredFile stored : List.of(values.file(), values.space())) {
      Path file = store.resolve("batches").resolve(stored.name());
      byte[] bytes = Files.readAllBytes(file);
      bytes[bytes.length / 2] ^= 1;
      Files.write(file, bytes);
      assertThat(Cli.refusal(run)).contains(file + " is damaged: its checksum");
      Files.delete(file);
      assertThat(Cli.refusal(run)).contains(file + " is damaged: it is missing");
    }
    String text = Files.readString(manifest, ISO_8859_1);
    Files.writeString(manifest, text.replace("version\":1", "version\":4"), ISO_8859_1);
    assertThat(Cli.refusal(run)).contains("format_version 4, which needs a newer release");
    // The store must not fall back to an older snapshot, in which a withdrawn subject lives on.
    Files.delete(manifest);
    assertThat(Cli.refusal(run)).contains("0000000002.json is damaged");
    FileUtils.deleteDirectory(manifest.getParent().toFile());
    assertThat(Cli.refusal(run)).contains("its snapshots are missing");
  }

  private static void assertKnownResult(String name, int tested) {
    Cohort cohort = Cohort.fromStore(TestSpark.session(), FIXTURES.resolve(name).toString());
    try (Result result =
        Napa.compare("patient", "control").withOption("method", "bh").run(cohort)) {
      List<Row> rows = result.locations().where("n_case = 5").collectAsList();
      assertThat(rows).hasSize(tested);
      for (Row row : rows) {
        // Surfaces are stored in single precision.
        assertThat(number(row, "mean_case")).isCloseTo(mean(row, 1), within(1e-6));
        assertThat(number(row, "mean_control")).isCloseTo(mean(row, 0), within(1e-6));
        if (number(row, "x") > 0) {
          assertThat(row.<Boolean>getAs("discovery")).isTrue();
        }
      }
    }
  }

  private static double mean(Row row, int firstSubject) {
    return IntStream.iterate(firstSubject, s -> s < 11, s -> s + 2)
        .mapToDouble(s -> Cohorts.value(s, number(row, "x"), number(row, "y"), number(row, "z")))
        .average()
        .orElseThrow();
  }

  private static double number(Row row, String column) {
    return List.of(row.schema().fieldNames()).contains(column) ? row.<Double>getAs(column) : 0;
  }

  private Path copy(String name) throws IOException {
    FileUtils.copyDirectory(FIXTURES.resolve(name).toFile(), folder.resolve(name).toFile());
    return folder.resolve(name);
  }
}
