package napa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import napa.testing.Cli;
import napa.testing.Csv;
import napa.testing.Needs;
import napa.testing.Python;
import napa.testing.Results;
import org.apache.commons.io.IOUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files of the cortex, with nibabel as the reference and Connectome Workbench as a reader. */
class CortexTest {
  private static final String GROUPS = "--case patient --control control";

  @TempDir static Path folder;

  @BeforeAll
  static void write() throws Exception {
    Python.run(
        IOUtils.resourceToString("/napa/cli/cortex_files.py", UTF_8), folder, Needs.shared("data"));
  }

  @Test
  void aCiftiCohortGivesMapsOnItsOwnModels() throws Exception {
    Path data = Needs.shared("data/cifti");
    Path meshes =
        Path.of(
            data
                + "/S1200.R.midthickness_MSMAll.32k_fs_LR.surf.gii,"
                + data
                + "/S1200.L.midthickness_MSMAll.32k_fs_LR.surf.gii");
    Results results =
        Results.run(
            folder,
            "--subjects",
            folder.resolve("subjects.csv"),
            "--images",
            folder.resolve("all.dtseries.nii"),
            "--surface",
            meshes,
            "--atlas",
            data.resolve("Conte69.parcellations_VGD11b.32k_fs_LR.dlabel.nii[1]"),
            GROUPS,
            "--permutations 19");
    assertThat(results.summary().get("tested").intValue()).isEqualTo(91_282);
    assertThat(results.clusters().text("series").subList(0, 2))
        .containsExactlyInAnyOrder("CortexLeft", "ThalamusRight");
    assertThat(
            results
                .clusters()
                .text("peak_region")
                .get(results.clusters().text("series").indexOf("CortexLeft")))
        .isEqualTo(Files.readString(folder.resolve("raised.txt")));
    assertThat(
            Python.run(
                """
        import sys, numpy, nibabel
        given, made = map(nibabel.load, sys.argv[1:])
        values = given.get_fdata()
        print(given.header.get_axis(1) == made.header.get_axis(1), numpy.allclose(made.get_fdata()[0], values[:6].mean(0) - values[6:].mean(0), atol=1e-5))
        """,
                folder.resolve("all.dtseries.nii"),
                results.folder().resolve("maps/difference.dscalar.nii")))
        .isEqualTo("True True");
    assertThat(workbench(results.folder().resolve("maps/p.dscalar.nii")))
        .contains("CIFTI - Dense Scalar", "29696 out of 32492 vertices", "ThalamusRight");
    assertThat(results.folder().resolve("run.conf"))
        .content()
        .contains("surface = file:" + meshes.toString().replace(",", ",file:"));
    assertThat(Files.size(results.folder().resolve("report.html"))).isLessThan(5_000_000);

    Path store = folder.resolve("store");
    Cli.succeed(
        "cohort add --store",
        store,
        "--subjects",
        folder.resolve("subjects.csv"),
        "--images",
        folder.resolve("{subject}.dscalar.nii"),
        "--surface",
        meshes);
    assertThat(
            Results.run(folder, "--store", store, GROUPS, "--method bh")
                .folder()
                .resolve("maps/difference.dscalar.nii"))
        .hasSameBinaryContentAs(results.folder().resolve("maps/difference.dscalar.nii"));
    assertThat(
            Cli.refusal(
                "run --subjects",
                folder.resolve("subjects.csv"),
                "--images",
                folder.resolve("all.dtseries.nii"),
                GROUPS,
                "--out",
                folder.resolve("out")))
        .contains("--surface LEFT,RIGHT");
  }

  @Test
  void parcelsHaveNamesAndNoNeighbours() throws IOException {
    Results results =
        Results.run(
            folder,
            "--subjects",
            folder.resolve("subjects.csv"),
            "--images",
            folder.resolve("all.pscalar.nii"),
            GROUPS);
    assertThat(results.locations().text("series")).containsExactly("V1", "A1", "M1");
    assertThat(results.clusters().text("series")).containsExactlyInAnyOrder("V1", "A1");
  }

  @Test
  void hemispheresHaveAreasAndTheNamesOfTheirAnnotations() throws Exception {
    Path meshes = Needs.shared("data/fsaverage5");
    Results results =
        Results.run(
            folder,
            "--subjects",
            folder.resolve("hemispheres.csv"),
            "--series hemi --images",
            folder.resolve("{subject}.{hemi}.gii"),
            "--surface",
            meshes.resolve("white_{hemi}.gii.gz"),
            "--display-surface",
            meshes.resolve("infl_{hemi}.gii.gz"),
            "--background",
            meshes.resolve("sulc_{hemi}.gii.gz"),
            "--atlas",
            Path.of(folder.resolve("rh.label.gii") + "," + folder.resolve("lh.annot")),
            GROUPS,
            "--method max-t --permutations 39");
    Csv regions = Csv.read(results.folder().resolve("regions.csv"));
    assertThat(regions.text("region").subList(0, 2))
        .containsExactlyInAnyOrder("left front", "right front");
    assertThat(regions.numbers("area_mm2")[regions.text("region").indexOf("left front")])
        .isCloseTo(Double.parseDouble(Files.readString(folder.resolve("area.txt"))), within(0.01));
    assertThat(workbench(results.folder().resolve("maps/statistic.right.func.gii")))
        .contains("CortexRight");
    assertThat(Files.readString(results.folder().resolve("report.html")))
        .contains("Left, lateral", "Right, medial");
  }

  @Test
  void inspectReadsAsNibabelDoes() throws Exception {
    Path own = Needs.shared("data/formats/freesurferformats");
    Map<Path, String> references =
        Map.of(
            own.resolve("lh.thickness"),
            "freesurfer.read_morph_data(f).sum(dtype='f8')",
            own.resolve("lh.aparc.annot"),
            "freesurfer.read_annot(f)[0].clip(0).sum()",
            own.resolve("lh.entorhinal_exvivo.label"),
            "freesurfer.read_label(f).size",
            folder.resolve("external.gii"),
            "load(f.replace('external', 's00.left')).darrays[0].data.sum(dtype='f8')");
    for (var file : references.entrySet()) {
      assertThat(
              new ObjectMapper()
                  .readTree(Cli.succeed("inspect", file.getKey()).out())
                  .get("sum")
                  .asDouble())
          .isCloseTo(
              Double.parseDouble(
                  Python.run(
                      "import sys, nibabel; f = sys.argv[1]; print(nibabel."
                          + file.getValue()
                          + ")",
                      file.getKey())),
              within(1e-6));
    }
    assertThat(Cli.refusal("inspect", folder.resolve("inner/escaping.gii")))
        .contains("must lie in the same folder");
  }

  private static String workbench(Path file) throws Exception {
    Needs.present(Files.exists(Path.of("/usr/bin/wb_command")), "Connectome Workbench");
    Process process =
        new ProcessBuilder("wb_command", "-file-information", file.toString())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}
