package napa.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import napa.testing.Cli;
import napa.testing.Csv;
import napa.testing.Needs;
import napa.testing.Python;
import napa.testing.Results;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The steps between a pipeline's files and the test, against SciPy and Workbench. */
class PreparationTest {
  /** The images are oblique and anisotropic. One is stored flipped, and one has a gap. */
  private static final String COMMON =
      """
      import os, sys, numpy as np, nibabel as nb, csv, subprocess
      from scipy import ndimage
      os.chdir(sys.argv[1])
      random = np.random.default_rng(1)
      affine = nb.affines.from_matvec(nb.eulerangles.euler2mat(0.2, 0.1, -0.1) * [2, 3, 4], [-10, -15, -16])
      data = 10 + random.normal(size=(10, 12, 11, 9)) + random.normal(size=(10, 1, 1, 1))
      data[3, 4:6, 5, 4] = np.nan
      def save(name, values, affine=affine):
          nb.save(nb.Nifti1Image(np.asarray(values, "f4"), affine), name)
      def cohort(name, images):
          for k, image in enumerate(images):
              save(f"{name}{k}.nii.gz", *image)
          open(name + ".csv", "w").write("subject,path\\n" + "".join(f"s{k},{name}{k}.nii.gz\\n" for k in range(10)))
      def smooth(values, fwhm):
          blur = lambda x: ndimage.gaussian_filter(x, fwhm / 2.354820045 / np.array([2, 3, 4]), mode="constant")
          return np.where(np.isnan(values), np.nan, blur(np.nan_to_num(values)) / blur(1.0 * ~np.isnan(values)))
      def onto(values, own, grid, shape, order):
          indices = nb.affines.apply_affine(np.linalg.inv(own) @ grid, np.indices(shape).reshape(3, -1).T).T
          return ndimage.map_coordinates(values, indices if order else indices.round(), order=order, cval=np.nan).reshape(shape)
      upright = nb.affines.from_matvec(np.diag([-2.5, 2.5, 2.5]), [9, -11, -12])
      regions = 1 + np.indices((9, 9, 9))[0] // 3
      atlas = np.nan_to_num(onto(1.0 * regions, upright, affine, data.shape[1:], 0))
      def check(expected, name="estimate"):
          found = nb.load(f"{sys.argv[2]}/maps/{name}.nii.gz").get_fdata()
          assert np.isfinite(expected).sum() > 20
          np.testing.assert_allclose(found, expected, rtol=1e-5, atol=1e-5)
      def mean(scans):
          return np.where(np.isfinite(scans).sum(0) >= 5, np.nanmean(scans, 0), np.nan)
      """;

  @TempDir static Path temp;

  @BeforeAll
  static void write() throws Exception {
    Python.run(
        COMMON
            + """
        flip = nb.affines.from_matvec(np.diag([-1, 1, 1]), [11, 0, 0])
        cohort("plain", [(data[k, ::-1], affine @ flip) if k == 5 else (data[k],) for k in range(10)])
        cohort("short", [(data[k, :, :, 1:], affine @ nb.affines.from_matvec(np.eye(3), [0, 0, 1])) if k < 4 else (data[k, :, :-1],) if k < 7 else (data[k],) for k in range(10)])
        cohort("odd", [(data[k], affine @ nb.affines.from_matvec(np.eye(3), [0.5 * (k in (0, 7)), 0, 0])) for k in range(10)])
        cohort("cut", [(data[k] * ((k != 2) | (np.arange(9) < 6)),) for k in range(10)])
        save("atlas.nii.gz", regions, upright)
        save("away.nii.gz", regions, nb.affines.from_matvec(np.eye(3), [500, 0, 0]))
        open("atlas.nii.txt", "w").write("1 Hippocampus_L 4101\\n2 Hippocampus_R 4102\\n3 Amygdala_L 4201\\n4 Vermis_3 9110\\n")
        for k in range(10):
            save(f"mask-s{k}.nii.gz", np.indices(data.shape[1:])[0] != k)
        """,
        temp);
  }

  @Test
  void smoothingIsSciPysAndLeavesGapsAndOwnMasksOut() throws Exception {
    Results results = run("plain", "--smooth 6 --mask", temp.resolve("mask-{subject}.nii.gz"));
    check(
        results,
        "check(mean(np.array([smooth(np.where(np.indices(data.shape[1:])[0] != k, data[k], np.nan), 6) for k in range(10)])))");
    assertThat(results.summary().get("preparation").fieldNames())
        .toIterable()
        .containsExactly("own_masks", "smooth");
    assertThat(results.call().out()).contains("6 mm FWHM");
    assertThat(results.folder().resolve("report.html"))
        .content()
        .contains("outside its own mask (mask-{subject}.nii.gz)");
  }

  @Test
  void zerosBeyondAFieldOfViewDoNotSpread() throws Exception {
    check(
        run("cut", "--smooth 6"),
        "data[2, :, :, 6:] = np.nan\ncheck(mean(np.array([smooth(scan, 6) for scan in data])))");
  }

  @Test
  void resamplingIsSciPys() throws Exception {
    check(
        run("plain", "--resample", temp.resolve("atlas.nii.gz")),
        "check(mean(np.array([onto(scan, affine, upright, (9, 9, 9), 1) for scan in data])))");
  }

  @Test
  void theGridCoversEveryFieldOfViewOnItsLattice() throws Exception {
    Results results = run("short", "--zero-is-value");
    check(results, "data[:4, :, :, 0] = data[4:7, :, -1] = np.nan\ncheck(mean(data))");
    assertThat(results.call().out()).contains("different fields of view");
  }

  @Test
  void theThresholdTheGlobalMeanTheScaleAndTheRegionsComeInTheirOrder() throws Exception {
    Results results =
        Results.run(
            temp,
            "--subjects",
            temp.resolve("plain.csv"),
            "--method bh --mask-threshold 7 --scale mean --model global() --regions hippo* --tile-size 300 --atlas",
            temp.resolve("atlas.nii.gz"));
    check(
        results,
        """
        mask = (data > 7).all(0)
        means = data[:, mask].mean(1)
        slopes = np.polyfit(means, np.nan_to_num(data).reshape(10, -1) / means[:, None], 1)[0].reshape(mask.shape)
        check(np.where(mask & (atlas > 0) & (atlas < 3), slopes, np.nan))
        """);
    assertThat(results.summary().get("preparation").fieldNames())
        .toIterable()
        .containsExactly("mask_threshold", "global", "scale", "regions");
  }

  @Test
  void regionsAreAveragedWithinAMaskOnAnotherGrid() throws Exception {
    Path atlas = temp.resolve("atlas.nii.gz");
    Results results = run("plain", "--region-means --tile-size 40 --mask", atlas, "--atlas", atlas);
    assertThat(results.locations().text("region"))
        .containsExactly("Hippocampus_L", "Hippocampus_R", "Amygdala_L");
    check(
        results,
        """
        expected = np.array([np.nanmean(data[:, atlas == k], 1) for k in (1, 2, 3)]).T
        rows = list(csv.reader(open(sys.argv[2] + "/region_means.csv")))
        np.testing.assert_allclose(np.array([row[2:] for row in rows[1:]], float), expected, rtol=1e-6)
        np.testing.assert_allclose([float(row["estimate"]) for row in csv.DictReader(open(sys.argv[2] + "/locations.csv"))], expected.mean(0), rtol=1e-6)
        """);
  }

  @Test
  void whatLeavesNothingOrLiesElsewhereIsRefused() {
    Path atlas = temp.resolve("atlas.nii.gz");
    assertThat(refusal("odd"))
        .contains("These 2 images", "odd0.nii.gz", "odd7.nii.gz", "--resample");
    assertThat(refusal("plain", "--resample", temp.resolve("away.nii.gz")))
        .contains("another space");
    assertThat(refusal("plain", "--mask", temp.resolve("away.nii.gz"))).contains("covers none");
    assertThat(refusal("plain", "--mask-threshold 99")).contains("leaves nothing");
    assertThat(refusal("plain", "--regions Amigdala_L --atlas", atlas))
        .contains("nearest names are: Amygdala_L");
    assertThat(refusal("plain", "--regions Vermis_3 --atlas", atlas))
        .contains("nothing of 'Vermis_3'");
    assertThat(refusal("plain", "--region-means")).contains("--atlas");
  }

  @Test
  void aStoreKeepsWhatWasPreparedAndRefusesToMix() throws Exception {
    Path store = temp.resolve("store");
    Cli.succeed("cohort add --smooth 6 --store", store, "--subjects", temp.resolve("plain.csv"));
    assertThat(
            Cli.refusal(
                "cohort add --smooth 4 --store", store, "--subjects", temp.resolve("plain.csv")))
        .contains("made with --smooth 6", "has --smooth 4");
    Results results = Results.run(temp, "--one-sample --method bh --store", store);
    check(results, "check(mean(np.array([smooth(scan, 6) for scan in data])))");
    assertThat(results.summary().get("smooth_fwhm").doubleValue()).isEqualTo(6);
  }

  @Test
  void nullCheckTakesTheSameSteps() {
    assertThat(
            Cli.succeed(
                    "null-check --one-sample --covariates global() --smooth 6 --region-means --splits 4 --methods bh --subjects",
                    temp.resolve("plain.csv"),
                    "--atlas",
                    temp.resolve("atlas.nii.gz"))
                .err())
        .contains("Adjusted for global()");
  }

  @Test
  void smoothingOnAMeshIsCloseToWorkbenchs() throws Exception {
    Path mesh = Needs.shared("data/fsaverage5/white_left.gii.gz");
    Needs.present(Files.exists(Path.of("/usr/bin/wb_command")), "Connectome Workbench");
    Python.run(
        COMMON
            + """
        nb.save(nb.load(sys.argv[2]), "mesh.surf.gii")
        noise = random.normal(size=(4, 10242)).astype("f4")
        for name, maps in ("noise", noise), ("mean", [noise.mean(0)]):
            nb.save(nb.GiftiImage(darrays=[nb.gifti.GiftiDataArray(one) for one in maps]), name + ".func.gii")
        subprocess.run("wb_command -metric-smoothing mesh.surf.gii mean.func.gii 15 smooth.func.gii -fwhm".split(), check=True, capture_output=True)
        """,
        temp,
        mesh);
    check(
        Results.run(
            temp,
            "--one-sample --method bh --smooth 15 --surface",
            mesh,
            "--images",
            temp.resolve("noise.func.gii")),
        """
        expected = nb.load("smooth.func.gii").agg_data()
        found = np.array([float(row["estimate"]) for row in csv.DictReader(open(sys.argv[2] + "/locations.csv"))])
        assert np.corrcoef(found, expected)[0, 1] > 0.98 and abs(found.std() / expected.std() - 1) < 0.1, (np.corrcoef(found, expected), found.std(), expected.std())
        """);
  }

  @Test
  void impossibleValuesOutsideASubjectsOwnMaskAreMissing() throws Exception {
    Csv all = Results.run(temp, CaseFolder.arguments("mask-per-subject", 0).toArray()).locations();
    assertThat(all.rows())
        .filteredOn(
            row -> String.join(" ", row.subList(0, 3)).matches("(-6|-3|0) (-6|-3|0) (-3|0)"))
        .hasSize(18)
        .allMatch(row -> row.contains("true"));
  }

  private static Results run(String cohort, Object... more) throws IOException {
    return Results.run(
        temp,
        ArrayUtils.addAll(
            more, "--one-sample --method bh --subjects", temp.resolve(cohort + ".csv")));
  }

  private static String refusal(String cohort, Object... more) {
    return Cli.refusal(
        ArrayUtils.addAll(
            new Object[] {
              "run --one-sample --out",
              temp.resolve("none"),
              "--subjects",
              temp.resolve(cohort + ".csv")
            },
            more));
  }

  private static void check(Results results, String script) throws Exception {
    Python.run(COMMON + script, temp, results.folder());
  }
}
