package napa.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import napa.testing.Python;
import napa.testing.Results;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Whole runs on each kind of data, in a real browser. In half the locations the values rise with
 * the score, but fall with it once the size is adjusted for. Nothing follows the luck.
 */
class KindsOfPageTest {
  private static final String ENTER = "\uE007";
  private static final String END = "\uE010";
  private static final String MAKE =
      """
      import os, sys, numpy, pandas, nibabel
      from nibabel import cifti2
      from nibabel.gifti import GiftiDataArray, GiftiImage
      from scipy.spatial import ConvexHull
      os.chdir(sys.argv[1])
      random, n, m = numpy.random.default_rng(1), 40, 120
      size, own, luck = random.normal(size=(3, n))
      score = size + 0.5 * own
      values = 9 + random.normal(size=(n, m)) + numpy.outer(9 * size - 4 * score, numpy.arange(m) < m / 2)
      others = numpy.c_[numpy.ones(n), size]
      rest = luck - others @ numpy.linalg.lstsq(others, luck, rcond=None)[0]
      values -= 0.7 * numpy.outer(rest, rest @ values) / (rest @ rest)
      values = values.astype("f4")
      people = pandas.DataFrame({"subject": [f"s{k:02}" for k in range(n)], "size": size, "score": score, "luck": luck})
      people.to_csv("people.csv", index=False)
      people.merge(pandas.DataFrame({"hemi": ["lh", "rh"]}), how="cross").to_csv("hemispheres.csv", index=False)
      nibabel.save(nibabel.Nifti1Image(values.T.reshape(4, 5, 6, n), numpy.diag([20, 20, 20, 1])), "volume.nii")
      height, turn = numpy.linspace(0.98, -0.98, 60), 2.4 * numpy.arange(60)
      ball = numpy.c_[numpy.sqrt(1 - height ** 2) * numpy.cos(turn), height, numpy.sqrt(1 - height ** 2) * numpy.sin(turn)]
      faces = numpy.array([f if numpy.linalg.det(ball[f]) > 0 else f[::-1] for f in ConvexHull(ball).simplices], "i4")
      for half, hemi in enumerate(["lh", "rh"]):
          points = (ball * [30, 70, 45] + [70 * half - 35, 0, 0]).astype("f4")
          nibabel.save(GiftiImage(darrays=[GiftiDataArray(points, "pointset"), GiftiDataArray(faces, "triangle")]), hemi + ".surf.gii")
          for name, row in zip(people.subject, values):
              nibabel.save(nibabel.MGHImage(row[half::2].reshape(60, 1, 1), numpy.eye(4)), f"{name}.{hemi}.mgh")
      left, right = (cifti2.BrainModelAxis.from_surface(numpy.arange(48), 60, side) for side in ("CortexLeft", "CortexRight"))
      thalamus = cifti2.BrainModelAxis.from_mask(numpy.ones((2, 3, 4)), "ThalamusLeft", numpy.eye(4))
      nibabel.save(cifti2.Cifti2Image(values, (cifti2.ScalarAxis(people.subject), left + right + thalamus)), "all.dscalar.nii")
      long = pandas.DataFrame([(s, i % 3, i // 3, i // 10, i % 10, v) for s, row in zip(people.subject, values) for i, v in enumerate(row)], columns="subject tract node time channel value".split())
      long.to_csv("long.csv", index=False)
      pandas.DataFrame(values, people.subject, [f"r{i}_area" for i in range(m)]).to_csv("regions.csv")
      upper = numpy.zeros((n, 16, 16))
      upper[(slice(None), *numpy.triu_indices(16, 1))] = values
      numpy.save("network.npy", upper + upper.transpose(0, 2, 1))
      """;

  private static final Map<String, String> INPUTS =
      Map.of(
          "volume", "--images @volume.nii",
          "hemispheres", "--images @{subject}.{hemi}.mgh --series hemi --surface @{hemi}.surf.gii",
          "cifti", "--images @all.dscalar.nii --surface @lh.surf.gii,@rh.surf.gii",
          "profiles", "--table @long.csv --series tract --coordinates node",
          "plane", "--table @long.csv --coordinates time,channel",
          "network", "--matrices @network.npy",
          "regions", "--table @regions.csv --columns *_area");

  /** In the first plot: the sign of the line's slope, and that of the dots' covariance. */
  private static final String DIRECTIONS =
      """
      const line = document.querySelector('.fit');
      const [from, to] = [0, line.getTotalLength()].map(at => line.getPointAtLength(at));
      const dots = [...line.previousElementSibling.children].map(dot => dot.getBBox());
      const mean = of => dots.reduce((sum, dot) => sum + of(dot), 0) / dots.length;
      return [(from.y - to.y) * (to.x - from.x), mean(d => d.x) * mean(d => d.y) - mean(d => d.x * d.y)].map(Math.sign);
      """;

  private static final String LEAST_TEXT =
      """
      return Math.min(...[...document.querySelectorAll('figure svg text')].filter(text => text.textContent.trim())
        .map(text => parseFloat(getComputedStyle(text).fontSize) * Math.hypot(text.getScreenCTM().a, text.getScreenCTM().b)), 99);
      """;

  @TempDir static Path temp;
  private static Browser browser;

  @BeforeAll
  static void start() throws Exception {
    Python.run(MAKE, temp);
    browser = new Browser(temp);
    browser.setWidth(400);
  }

  @AfterAll
  static void stop() throws Exception {
    if (browser != null) {
      browser.quit();
    }
  }

  @AfterEach
  void thePageFitsAPhoneAndNothingWentWrong() throws Exception {
    assertThat(browser.run("return document.documentElement.scrollWidth").asInt())
        .isBetween(380, 400);
    assertThat(browser.faults()).isEmpty();
  }

  static Stream<String> kinds() {
    return INPUTS.keySet().stream().sorted();
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void theWordsAndPlotsHaveTheTablesDirection(String kind) throws Exception {
    Results results = open(kind, "--test score --covariates size");
    assertThat(results.clusters().numbers("sign")[0]).isEqualTo(-1);
    assertThat(browser.text("h1")).contains("fell with score");
    assertThat(browser.text("#detail")).contains("adjusted for size");
    assertThat(browser.run(DIRECTIONS).toString()).isEqualTo("[-1,-1]");
    assertThat(browser.run(LEAST_TEXT).asDouble()).isBetween(8.0, 30.0);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void aPageWithoutFindingsClaimsNone(String kind) throws Exception {
    assertThat(open(kind, "--test luck --covariates size").summary().get("discoveries").asInt())
        .isZero();
    assertThat(browser.text("h1")).startsWith("Nothing was found").doesNotContain("rose", "fell");
    assertThat(browser.count(".fit")).isZero();
    assertThat(browser.count("#where figure")).isPositive();
  }

  @ParameterizedTest
  @CsvSource({"score, 2", "luck, 1"})
  void severalTestsLeadToTheirPages(String term, int found) throws Exception {
    open("plane", "--test all --model %s+size".formatted(term));
    assertThat(browser.count(".card")).isEqualTo(2);
    assertThat(browser.count(".card.found")).isEqualTo(found);
    browser.press(".card", ENTER);
    Browser.await(() -> browser.count("#where") == 1);
    assertThat(browser.text("h1")).contains(term);
  }

  @Test
  void severalTestsWithoutFindingsClaimNone() throws Exception {
    // No global p from 99 shuffles can be as small as this.
    open("plane", "--test all --model luck+size --alpha 0.005");
    assertThat(browser.count(".card")).isEqualTo(2);
    assertThat(browser.count(".card.found")).isZero();
    assertThat(browser.text("h1")).contains("None of the 2 tests");
  }

  @Test
  void theKeyboardReachesTheSectionsRowsAndSlices() throws Exception {
    open("volume", "--test score --covariates size");
    browser.press("nav a[href='#who']", ENTER);
    assertThat(browser.run("return document.activeElement.id").asText()).isEqualTo("who");
    String atPeak = browser.text("#readout");
    browser.press("input[data-axis='1']", END);
    assertThat(browser.text("#readout")).isNotEqualTo(atPeak);
    assertThat(browser.run("return document.activeElement.getAttribute('aria-valuetext')").asText())
        .endsWith("mm");
    browser.press("tr[data-cell]", " ");
    assertThat(browser.text("#readout")).isEqualTo(atPeak);
  }

  private static Results open(String kind, String question) throws Exception {
    String subjects = kind.equals("hemispheres") ? "hemispheres" : "people";
    Results results =
        Results.run(
            temp,
            "%s --subjects @%s.csv".formatted(INPUTS.get(kind), subjects).replace("@", temp + "/"),
            question,
            "--permutations 99");
    browser.open(results.folder().resolve("report.html"));
    return results;
  }
}
