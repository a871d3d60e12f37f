package napa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import napa.testing.Cli;
import napa.testing.Csv;
import napa.testing.Python;
import napa.testing.Results;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Kinds of input for which ../shared/cases has no example. Python writes the files. */
class StudyFilesTest {
  private static final String RUN = "--case patient --control control --method bh";

  @TempDir static Path folder;

  @BeforeAll
  static void write() throws Exception {
    Python.run(IOUtils.resourceToString("/napa/cli/study_files.py", UTF_8), folder);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "subjects.xlsx",
        "subjects-1904.xlsx",
        "thousands-en.csv",
        "thousands-de.csv",
        "thousands-spaces.csv",
        "units.csv"
      })
  void theSubjectsGiveTheSameResultInAnyForm(String file) throws IOException {
    String options = "--covariates icv,scanned,sex";
    Results clean = run("--table", "values.csv", "--subjects", "subjects.csv", options);
    Results other = run("--table", "values.xlsx", "--subjects", file, options);
    assertThat(other.locations()).isEqualTo(clean.locations());
    assertThat(other.call().err().contains("row of units")).isEqualTo(file.equals("units.csv"));
  }

  @Test
  void faultyWorkbooksAreRefused() {
    assertThat(refusal("--table", "values.csv", "--subjects", "error.xlsx", "--covariates icv"))
        .contains("error.xlsx, sheet 'Subjects', row 4, column 'icv'", "#DIV/0!");
    assertThat(refusal("--table", "cut.xlsx"))
        .contains("cut.xlsx is a zip file, but cannot be read");
    assertThat(refusal("--table", "bomb.xlsx")).contains("bomb.xlsx unpacks to more than", "limit");
    assertThat(refusal("--table", "entity.xlsx"))
        .contains("entity.xlsx")
        .doesNotContain("private text");
  }

  @Test
  void anEmptyGroupColumnIsBlamedOnTheSubjectsFile() {
    assertThat(refusal("--table", "values.csv", "--subjects", "no-groups.csv"))
        .contains("no-groups.csv")
        .doesNotContain("values.csv");
    assertThat(refusal("--subjects", "subjects.csv", "--group-column arm"))
        .contains("subjects.csv has no column 'arm'", "--group-column");
  }

  @Test
  void missingImagesAreCountedOrLeftOut() throws IOException {
    assertThat(refusal("--subjects", "partly.csv"))
        .contains("12 files are missing", "s25.nii", "and 2 more")
        .doesNotContain("s26.nii");
    Results dropped = run("--subjects", "partly.csv", "--missing drop-subject");
    assertThat(dropped.locations()).isEqualTo(run("--subjects", "subjects.csv").locations());
    assertThat(dropped.call().err()).contains("Left out 12 subjects whose files are missing");
    Object[] add =
        arguments("cohort add --store", folder.resolve("store"), "--subjects", "partly.csv");
    assertThat(Cli.refusal(add)).contains("12 files are missing");
    assertThat(
            Cli.succeed(ArrayUtils.addAll(add, "--missing drop-subject --missing-codes F")).out())
        .contains("16 new");
    assertThat(Cli.succeed("cohort list --store", folder.resolve("store")).out())
        .contains(",M,")
        .doesNotContain(",F,");
  }

  @Test
  void aMasksDustIsOutsideAndProbabilitiesGetAWarning() throws IOException {
    Results dusty = run("--subjects", "subjects.csv", "--mask", "dusty.nii");
    assertThat(dusty.locations().rows()).hasSize(32);
    assertThat(dusty.call().err()).doesNotContain("not binary");
    assertThat(run("--subjects", "subjects.csv", "--mask", "probability.nii").call().err())
        .contains("16 of the 48 places inside it are under 0.5");
  }

  @ParameterizedTest
  @ValueSource(strings = {"bars.txt", "probabilistic.xml", "label.xml"})
  void atlasLabels(String file) throws IOException {
    Results results =
        run("--subjects", "subjects.csv", "--atlas", "atlas.nii", "--atlas-labels", file);
    Csv regions = Csv.read(results.folder().resolve("regions.csv"));
    assertThat(regions.text("region").get(regions.text("index").indexOf("2")))
        .isEqualTo("second region");
  }

  @ParameterizedTest
  @ValueSource(strings = {"v4-M", "v4-both", "v5-M", "v7-both"})
  void spmsMatricesAreReadAsNibabelDoes(String name) throws Exception {
    Path image = folder.resolve(name + ".img");
    String affine =
        Python.run(
            "import sys, nibabel; print((nibabel.load(sys.argv[1]).affine[:3] + 0.0).tolist())",
            image);
    assertThat(new ObjectMapper().readTree(Cli.succeed("inspect", image).out()).get("affine"))
        .isEqualTo(new ObjectMapper().readTree(affine));
    Path mat = folder.resolve(name + ".mat");
    Files.write(mat, Arrays.copyOf(Files.readAllBytes(mat), (int) Files.size(mat) - 20));
    assertThat(Cli.refusal("inspect", image)).contains(mat.toString());
  }

  @Test
  void metresBecomeMillimetresUnlessTheyCannotBeMeant() throws IOException {
    for (String name : List.of("metres.nii", "not-metres.nii")) {
      JsonNode read =
          new ObjectMapper().readTree(Cli.succeed("inspect", folder.resolve(name)).out());
      assertThat(read.at("/affine/0/0").asDouble()).isCloseTo(2, within(1e-6));
      assertThat(read.get("warnings").isEmpty()).isEqualTo(name.equals("metres.nii"));
    }
  }

  private static Results run(Object... words) throws IOException {
    return Results.run(folder, ArrayUtils.addAll(arguments(words), RUN));
  }

  private static String refusal(Object... words) {
    return Cli.refusal(
        ArrayUtils.addAll(
            new Object[] {"run", RUN, "--out", folder.resolve("out")}, arguments(words)));
  }

  private static Object[] arguments(Object... words) {
    return Stream.of(words)
        .map(
            word ->
                word instanceof String name && name.matches("[\\w-]+\\.\\w+")
                    ? folder.resolve(name)
                    : word)
        .toArray();
  }
}
