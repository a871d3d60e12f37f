package napa.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import napa.testing.Needs;
import napa.testing.Python;
import napa.testing.Results;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The pages of real cohorts, as an author uses them in each browser. */
class RealPageTest {
  private static final Path ATLAS = Path.of("/usr/share/mricron/templates/aal.nii.gz");
  private static final String ENTER = "\uE007";
  private static final String ESCAPE = "\uE00C";

  @TempDir static Path temp;
  private static Results heat;
  private static Results sites;

  @BeforeAll
  static void analyse() throws Exception {
    Needs.present(Files.exists(ATLAS), "MRIcron's templates");
    Path data = Needs.shared("data/heat");
    heat =
        Results.run(
            temp,
            "--subjects",
            data.resolve("scans.csv"),
            "--images",
            data.resolve("contrasts.nii.gz"),
            "--mask",
            data.resolve("mask.nii.gz"),
            "--atlas",
            ATLAS,
            "--group-column condition --paired --case heat --control warmth --method bh --slices z=-10,7,38 --colour-range 3,8");
    sites =
        Results.ofCordSites(temp, "--model sex+age --test sex,age --strata site --permutations 79");
  }

  @ParameterizedTest
  @ValueSource(strings = {"chromium", "firefox"})
  void anAuthorGetsATableAMontageAndTheMethods(String name) throws Exception {
    Path folder = Files.createDirectory(temp.resolve(name));
    Browser browser = name.equals("firefox") ? Browser.firefox(folder) : new Browser(folder);
    try {
      browser.open(heat.folder().resolve("report.html"));
      copiesAndSortsThePeaks(browser);
      followsTheKeyboard(browser);
      savesTheMontage(browser, folder);
      assertThat(browser.text("#methods"))
          .contains("mask mask.nii.gz", "27,228 voxels", "59 subjects");
      linksTheTests(browser);
    } finally {
      browser.quit();
    }
  }

  @Test
  void eachStratumHasStatsmodelsEstimate() throws Exception {
    Python.run(
        """
        import sys, numpy, pandas, statsmodels.formula.api as smf
        people = pandas.read_csv(sys.argv[2], sep="\\t").rename(columns={"participant_id": "subject"})
        scans = pandas.read_csv(sys.argv[1] + "/cluster_means.csv").merge(people, on="subject")
        strata = pandas.read_csv(sys.argv[1] + "/strata.csv").query("cluster == 1")
        assert strata.n.sum() == len(scans) and strata.estimate.count() > 20
        for row in strata.dropna().itertuples():
            fit = smf.ols("cluster_1 ~ sex + age", scans[scans.site == row.stratum]).fit(cov_type="HC2")
            numpy.testing.assert_allclose([row.estimate, row.standard_error], [fit.params["sex[T.M]"], fit.bse["sex[T.M]"]], rtol=1e-6)
        """,
        sites.folder().resolve("sex"),
        Needs.shared("data/cord-sites/participants.tsv"));
  }

  @Test
  void theSummaryHasTheLeastP() throws Exception {
    assertThat(heat.summary().at("/strongest/p").doubleValue())
        .isEqualTo(StatUtils.min(heat.locations().numbers("p")));
  }

  private static void copiesAndSortsThePeaks(Browser browser) throws Exception {
    browser.run(
        "addEventListener('copy', event => document.body.dataset.copied = event.clipboardData.getData('text/plain'))");
    browser.click("#peaks .copy");
    List<String> copied =
        browser.run("return document.body.dataset.copied").asText().lines().toList();
    assertThat(copied)
        .hasSize(31)
        .first()
        .asString()
        .startsWith("Region\tPeak (mm)\tCluster\tt-value\tdf\tq\tShrunken d\tIts interval");
    assertThat(copied.get(1)).startsWith("Insula_R\t34, 12, 6\t1\t8.90\t58\t");
    assertThat(browser.text("#readout"))
        .contains("t-value = 8.90", "(95% interval ", "q = " + copied.get(1).split("\t", -1)[5]);
    Browser.await(() -> browser.text("#peaks .copy").equals("Copy"));

    browser.click("#peaks th:nth-child(4)");
    assertThat(browser.text("#peaks tbody tr:last-child td:nth-child(4)")).isEqualTo("8.90");
    assertThat(browser.count("#clusters tbody tr.folded")).isPositive();
    assertThat(browser.count("#cluster-means .fit"))
        .isEqualTo(browser.count("#clusters tbody tr:not(.folded)"));
  }

  private static void followsTheKeyboard(Browser browser) throws Exception {
    String focusIsSeen =
        "const box = document.activeElement.getBoundingClientRect(); return box.bottom > 0 && box.top < innerHeight";
    browser.press("#regions tbody tr:nth-child(3)", ENTER);
    assertThat(browser.text("#readout"))
        .endsWith(browser.text("#regions tbody tr:nth-child(3) td"));
    assertThat(browser.run(focusIsSeen).asBoolean()).isTrue();
    browser.press("#readout", ESCAPE);
    assertThat(browser.count("#regions tr:focus")).isEqualTo(1);
    assertThat(
            browser
                .run(
                    "const box = document.querySelector('#regions .scroll'); return box.scrollWidth - box.clientWidth")
                .asInt())
        .isZero();
  }

  private static void savesTheMontage(Browser browser, Path folder) throws Exception {
    browser.click("#slices [data-save=svg]");
    Path saved = folder.resolve("heat-vs-warmth_slices.svg");
    Browser.await(() -> Files.exists(saved) && Files.size(saved) > 0);
    assertThat(saved).content().contains(">z = −10<", ">z = 6<", ">z = 38<");
    Python.run(
        """
        import sys, re, io, base64, subprocess, numpy, nibabel
        from PIL import Image
        found = nibabel.as_closest_canonical(nibabel.load(sys.argv[2] + "/maps/discovery.nii.gz"))
        def coloured(picture):
            return numpy.ptp(numpy.array(Image.open(io.BytesIO(picture)).convert("RGB")), axis=2) > 0
        pictures = re.findall('base64,([^"]+)', open(sys.argv[1], encoding="utf-8").read())
        for z, picture in zip([-10, 6, 38], pictures, strict=True):
            plane = found.get_fdata()[:, :, round((z - found.affine[2, 3]) / 4)]
            numpy.testing.assert_array_equal(coloured(base64.b64decode(picture)), abs(plane.T[::-1]) == 1)
        assert coloured(subprocess.run([sys.argv[3], sys.argv[1]], check=True, capture_output=True).stdout)[:250].mean() > 0.05
        """,
        saved,
        heat.folder(),
        Browser.onPath("rsvg-convert"));
  }

  private static void linksTheTests(Browser browser) throws Exception {
    browser.open(sites.folder().resolve("report.html"));
    assertThat(browser.text("#methods"))
        .contains(
            "two-sided t-tests",
            "HC2",
            "Freedman–Lane permutations within site",
            "203 subjects",
            "positions")
        .doesNotContain("sign flips");
    browser.click("#tests a");
    assertThat(browser.count("#strata circle")).isGreaterThan(20);
    browser.click("nav a[href$=html]");
    assertThat(browser.text("h1")).contains("of the 2 tests");
  }
}
