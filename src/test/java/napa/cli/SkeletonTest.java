package napa.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.stream.IntStream;
import napa.testing.Csv;
import napa.testing.Needs;
import napa.testing.Python;
import napa.testing.Results;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** TFCE's settings, on the shared cases. */
class SkeletonTest {
  @TempDir Path temp;

  @Test
  void aSkeletonIsWarnedOfAndThenGetsTheFieldsSettings() throws Exception {
    Path folder = Needs.shared("cases/tbss-skeleton");
    Object[] options = {
      "--method tfce --alternative greater --images",
      folder.resolve("all.nii.gz"),
      "--mask",
      folder.resolve("skeleton.nii.gz"),
      "--design",
      folder.resolve("design.mat"),
      "--contrasts",
      folder.resolve("design.con"),
      "--permutations 499"
    };
    assertThat(Results.run(temp, options).warnings())
        .anyMatch(warning -> warning.contains("Add --skeleton"));
    Results skeleton = Results.run(temp, ArrayUtils.add(options, "--skeleton"));
    assertThat(skeleton.warnings()).noneMatch(warning -> warning.contains("--skeleton"));
    // An independent TFCE finds 113 of the 121 true voxels.
    String found =
        Python.run(
            "import sys, nibabel; truth, found = (nibabel.load(f).get_fdata() > 0 for f in sys.argv[1:]); print((truth & found).sum())",
            folder.resolve("truth.nii.gz"),
            skeleton.folder().resolve("maps/discovery.nii.gz"));
    assertThat(Integer.parseInt(found)).isBetween(105, 121);
    assertThat(
            Results.run(
                    temp,
                    ArrayUtils.add(options, "--connectivity 26 --tfce-extent 1 --tfce-height 2"))
                .locations())
        .isEqualTo(skeleton.locations());
  }

  @Test
  void theVoxelsOfCiftiAreEnhancedAsThoseOfAVolume() throws Exception {
    Path folder = Needs.shared("cases/cifti-subcortical-tfce");
    String options = "--case patient --control control --method tfce --permutations 19 --subjects";
    Csv volume =
        Results.run(
                temp,
                options,
                folder.resolve("subjects.csv"),
                "--images",
                folder.resolve("voxels.nii.gz"))
            .locations();
    Csv cifti =
        Results.run(
                temp,
                options,
                folder.resolve("subjects.csv"),
                "--images",
                folder.resolve("all.dscalar.nii"),
                "--surface",
                folder.resolve("L.surf.gii"))
            .locations();
    double largest =
        IntStream.range(0, cifti.rows().size())
            .filter(row -> cifti.text("vertex").get(row).isEmpty())
            .mapToDouble(row -> cifti.numbers("enhanced")[row])
            .max()
            .orElseThrow();
    // The variances are pooled over the vertices too.
    assertThat(largest / StatUtils.max(volume.numbers("enhanced"))).isCloseTo(1, within(0.01));
  }

  @ParameterizedTest
  @ValueSource(strings = {"iso.surf.gii", "zero.surf.gii"})
  void verticesWithoutAreaAreWarnedOf(String mesh) throws Exception {
    Path folder = Needs.shared("cases/tfce-no-area");
    assertThat(
            Results.run(
                    temp,
                    "--case a --control b --method tfce --permutations 19 --subjects",
                    folder.resolve("s.csv"),
                    "--images",
                    folder.resolve("y.mgh"),
                    "--surface",
                    folder.resolve(mesh))
                .warnings())
        .anyMatch(warning -> warning.contains("have no area"));
  }
}
