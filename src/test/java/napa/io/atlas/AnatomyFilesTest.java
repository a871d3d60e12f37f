package napa.io.atlas;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import napa.error.InputException;
import napa.geometry.Grid;
import napa.geometry.Voxels;
import napa.io.Storage;
import napa.io.image.Nifti;
import napa.io.image.NiftiType;
import napa.io.image.Volume;
import napa.options.Option;
import napa.options.Options;
import napa.testing.Cli;
import napa.testing.Needs;
import napa.testing.Python;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AnatomyFilesTest {
  private static final Storage STORAGE = new Storage(new Configuration());
  private static final Path TEMPLATES = Path.of("/usr/share/mricron/templates");

  @TempDir Path folder;

  @Test
  void readsMricronsOwnLabels() {
    Needs.present(Files.exists(TEMPLATES.resolve("aal.nii.txt")), "MRIcron's templates");
    assertThat(names(TEMPLATES.resolve("aal.nii.txt")))
        .hasSize(116)
        .containsEntry(1, "Precentral_L")
        .containsEntry(116, "Vermis_10");
    assertThat(names(TEMPLATES.resolve("JHU-WhiteMatter-labels-2mm.nii.txt")))
        .hasSize(49)
        .containsEntry(2, "Pontine_crossing_tract_(a_part_of_MCP)");
  }

  @Test
  void readsEachFormatInEachEncoding() throws IOException {
    List<String> formats =
        List.of(
            "#No. Label Name: R G B A\n\n17  Hippocampe-é \t220 216 20  0\n1001\tctx-1 25 100 40 0 # old\n",
            "index\tabbreviation\tname\n17\tH\tHippocampe-é\n1001\tC\tctx-1\n",
            "name\tindex\r\nHippocampe-é\t17\r\nctx-1\t1001\r\n",
            "17 Hippocampe-é 4101\r1001 ctx-1 2\r",
            "17\tHippocampe-é\n 1001 ctx-1");
    for (String text : formats) {
      for (Charset charset : List.of(UTF_8, UTF_16, ISO_8859_1)) {
        Path file = Files.writeString(folder.resolve("labels.tsv"), text, charset);
        assertThat(names(file)).as(text).isEqualTo(Map.of(17, "Hippocampe-é", 1001, "ctx-1"));
      }
    }
    assertThat(names(write("\uFEFF1 Frontal pole\n2\tArea 17\n3 Area 18\n4 Area 19\n")))
        .isEqualTo(Map.of(1, "Frontal pole", 2, "Area 17", 3, "Area 18", 4, "Area 19"));
  }

  @Test
  void refusesLabelsThatCannotBeTrusted() {
    Map.of(
            "1 A\nB 2\n", "line 2: expected a region's number",
            "1 A\n1 B\n", "line 2: region 1 is already named 'A'",
            "# nothing\n", "names no region",
            "index\tname\n1.5\tA\n", "line 2: a region's number must be a whole number",
            "index\tlabel\n1\tA\n", "name",
            "1 Frontal pole\n2 Temporal pole\n3 A\0", "line 3: this is binary data")
        .forEach(
            (text, message) ->
                assertThatThrownBy(() -> names(write(text)))
                    .isInstanceOf(InputException.class)
                    .hasMessageContainingAll("labels.txt", message));
  }

  @Test
  void resamplesAsNibabelDoes() throws Exception {
    Python.run(
        """
        import sys, nibabel as nib, numpy as np
        from nibabel.processing import resample_from_to
        regions = np.pad(np.random.default_rng(1).integers(1, 999, (20, 16, 18)), 1).astype('i2')
        affine = np.array([[0, -1.3, 0, 12], [1.1, 0, 0, -9], [0, 0, 0.9, -8], [0, 0, 0, 1]])
        atlas = nib.Nifti1Image(regions, affine)
        onto = np.array([[2.03, 0.21, 0, -14.017], [-0.19, 1.97, 0.1, -9.313], [0, -0.13, 2.51, -9.7], [0, 0, 0, 1]])
        nib.save(atlas, sys.argv[1] + '/atlas.nii')
        nib.save(resample_from_to(atlas, ((14, 13, 9), onto), order=0), sys.argv[1] + '/wanted.nii')
        """,
        folder);
    Volume wanted = Volume.read(STORAGE, STORAGE.resolve(folder + "/wanted.nii"));
    assertThat(on(wanted.grid(), folder.resolve("atlas.nii")).atlas().regions())
        .isEqualTo(Arrays.stream(wanted.values()).mapToInt(value -> (int) value).toArray());
  }

  @Test
  void aVoxelHalfWayBetweenTwoRegionsGetsTheSameOneHoweverTheAtlasIsStored() throws IOException {
    Grid middle = row(1, 1, 1);
    assertThat(on(middle, image(row(2, 2, 0), 1, 2)).atlas().regions()).containsExactly(2);
    assertThat(on(middle, image(row(2, -2, 2), 2, 1)).atlas().regions()).containsExactly(2);
  }

  @Test
  void warnsOfUnnamedRegionsAndOfAnotherSpace() throws IOException {
    Options options =
        Options.DEFAULTS
            .with(Option.ATLAS, image(row(2, 1, 0), 1, 2).toString())
            .with(Option.ATLAS_LABELS, write("1 A\n").toString());
    Anatomy anatomy = AnatomyFiles.read(STORAGE, options).on(new Voxels(row(2, 1, 50), i -> true));
    assertThat(anatomy.warnings())
        .satisfiesExactly(
            first -> assertThat(first).contains("no name for 1 of the 2 regions"),
            second -> assertThat(second).contains("covers none of the analysed voxels"));
    assertThat(anatomy.atlas().name(2)).isEqualTo("Region 2");
  }

  @Test
  void theCommandLineRefusesBadFilesBeforeItReadsAnyValue() throws IOException {
    Grid grid = row(2, 1, 0);
    // One subject is too few, so these refusals come before the subjects are even chosen.
    Files.move(image(grid, 1, 2), folder.resolve("s.nii.gz"));
    Path subjects =
        Files.writeString(folder.resolve("s.csv"), "subject,group,path\ns,a,s.nii.gz\n");
    String run =
        "run --case a --control b --subjects " + subjects + " --out " + folder.resolve("out");
    assertThat(Cli.refusal(run, "--atlas-labels", write("1 A\n"))).contains("Add it as --atlas");
    assertThat(Cli.refusal(run, "--background gone.nii")).contains("gone.nii does not exist");
    assertThat(Cli.refusal(run, "--atlas", image(grid, 1, 0.4))).contains("holds the value 0.4");
    assertThat(Cli.refusal(run, "--atlas", image(grid, 0, 0))).contains("holds no region");
    assertThat(Cli.refusal(run, "--atlas", image(grid, 5, 6), "--atlas-labels", write("1 A\n")))
        .contains("no name for 2 of the 2 regions");
  }

  @Test
  void theCommandLineRefusesAnatomyForTables() throws IOException {
    Path image = image(row(2, 1, 0), 1, 2);
    Path table =
        Files.writeString(folder.resolve("t.csv"), "subject,group,1,2\ns,a,1,2\nt,b,3,4\n");
    Path out = folder.resolve("out");
    assertThat(
            Cli.refusal("run --case a --control b --table", table, "--atlas", image, "--out", out))
        .contains("--atlas does not apply to a table");
    Path tests = Files.writeString(folder.resolve("z.csv"), "x,statistic,auxiliary\n1,2,3\n");
    assertThat(Cli.refusal("run --statistics", tests, "--background", image, "--out", out))
        .contains("--background does not apply to a table");
  }

  private static Grid row(int length, double step, double start) {
    return new Grid(
        new int[] {length, 1, 1}, new double[][] {{step, 0, 0, start}, {0, 1, 0, 0}, {0, 0, 1, 0}});
  }

  private Path image(Grid grid, double... values) throws IOException {
    Path file = folder.resolve("atlas.nii.gz");
    Nifti.write(Files.newOutputStream(file), grid, values, NiftiType.FLOAT32);
    return file;
  }

  private Path write(String labels) throws IOException {
    return Files.writeString(folder.resolve("labels.txt"), labels);
  }

  private static Anatomy on(Grid grid, Path atlas) {
    return AnatomyFiles.read(STORAGE, Options.DEFAULTS.with(Option.ATLAS, atlas.toString()))
        .on(new Voxels(grid, offset -> true));
  }

  private static Map<Integer, String> names(Path file) {
    return RegionNames.read(STORAGE, STORAGE.resolve(file.toString()));
  }
}
