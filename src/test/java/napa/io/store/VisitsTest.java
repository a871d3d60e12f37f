package napa.io.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import napa.testing.Cli;
import napa.testing.Needs;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A store that gets its subjects' visits one after another. */
class VisitsTest {
  @TempDir Path folder;
  private Path store;

  @BeforeEach
  void nameTheStore() {
    store = folder.resolve("store");
  }

  @ParameterizedTest
  @ValueSource(strings = {"false", "true"})
  void aNewVisitIsAddedWithoutTheEarlierOnes(String replace) {
    Path waves = Needs.shared("cases/store-next-visit");
    add(waves.resolve("waves-1-2.csv"));
    Cli call = add(waves.resolve("wave-3.csv"), "--replace=" + replace);
    assertThat(call.out())
        .contains("20 extended, 0 replaced", "20 subjects, 60 scans")
        .doesNotContain("Deleted");
    assertThat(call.err()).doesNotContain("Warning");
  }

  @Test
  void aCorrectionDeletesOnlyItsOwnVisitAndSaysSo() throws IOException {
    add(table("month", "a,p,0,1,2", "a,p,6,3,4", "b,p,0,5,6"));
    Path corrected = table("month", "a,p,6,3,9");
    assertThat(Cli.refusal("cohort add --store", store, "--table", corrected))
        .contains("subject a", "--replace deletes the stored values");
    assertThat(add(corrected, "--replace").out())
        .contains("Deleted 1 stored scan: a (month 6).", "2 subjects, 3 scans");

    Cli further = add(table("month", "a,p,12,7,8"), "--replace");
    assertThat(further.out()).contains("4 scans");
    assertThat(further.err()).contains("differ only in month");
  }

  @Test
  void theFilesOfSessionsAndHemispheresAreNoCorrectionsOfEachOther() throws Exception {
    Cohorts cohorts = Cohorts.withImages(folder);
    for (int session = 1; session <= 2; session++) {
      Path image =
          Files.copy(
              folder.resolve(Cohorts.id(session) + ".nii.gz"),
              folder.resolve("sub-a_ses-" + session + "_FA.nii.gz"));
      Cli.succeed(
          "cohort add --replace --store",
          store,
          "--subjects",
          cohorts.volumes(0, 0, "a,p,30," + image));
    }
    assertThat(list()).contains("ses-1", "ses-2");

    store = folder.resolve("surfaces");
    Object[] options = {"--series hemi --surface", folder.resolve("{hemi}.surf.gii")};
    Cli.succeed(
        "cohort add --store", store, "--subjects", cohorts.surfaces(0, 2), options[0], options[1]);
    Path oneSide =
        cohorts.file(
            "subject,group,age,hemi,path",
            Stream.of(Cohorts.who(0) + ",lh,lh.sub-00.gii", Cohorts.who(1) + ",rh,rh.sub-01.gii"));
    assertThat(
            Cli.succeed(
                    "cohort add --replace --store",
                    store,
                    "--subjects",
                    oneSide,
                    options[0],
                    options[1])
                .out())
        .contains("2 subjects, 4 scans");
  }

  @Test
  void singleScansAreRemovedAndNobodyIsWithdrawn() throws IOException {
    Path all = table("visit", "a,p,1,1,2", "a,p,2,3,4", "b,p,1,5,6", "b,p,2,7,8", "c,p,2,9,0");
    add(all);
    for (String mistake :
        List.of(
            "--where visit=3",
            "--where visit=1 --where visit=3",
            "--where vist=1",
            "--where visit=1 --subject a,c")) {
      assertThat(Cli.refusal("cohort remove --store", store, mistake))
          .contains("nothing was deleted");
    }
    assertThat(Cli.succeed("cohort remove --where visit=2 --subject a,c --store", store).out())
        .contains(
            "Deleted 2 stored scans: a (visit 2), c (visit 2).",
            "2 subjects, 3 scans, 0 withdrawn");
    assertThat(Cohorts.bytes(store).keySet())
        .filteredOn(name -> name.endsWith(".values"))
        .hasSize(3);
    assertThat(add(all).out()).contains("3 subjects, 5 scans");
  }

  @Test
  void aRefusedFirstAdditionLeavesNoStore() throws Exception {
    Cohorts cohorts = Cohorts.withImages(folder);
    Files.write(
        folder.resolve("cut.nii"),
        Arrays.copyOf(Files.readAllBytes(folder.resolve("mask.nii")), 360));
    for (String row : List.of("x,p,1,cut.nii", "x,p,1,sub-00.nii.gz")) {
      Cli.refusal("cohort add --store", store, "--subjects", cohorts.volumes(0, 12, row));
      assertThat(Cli.refusal("cohort list --store", store)).contains("is not a cohort store");
      assertThat(Files.exists(store) ? Cohorts.bytes(store) : Map.of()).isEmpty();
    }
  }

  private Path table(String column, String... rows) throws IOException {
    return new Cohorts(folder).file("subject,group," + column + ",0,1", Stream.of(rows));
  }

  private Cli add(Path table, String... more) {
    return Cli.succeed(
        Stream.concat(Stream.of("cohort add --store", store, "--table", table), Stream.of(more))
            .toArray());
  }

  private String list() {
    return Cli.succeed("cohort list --store", store).out();
  }
}
