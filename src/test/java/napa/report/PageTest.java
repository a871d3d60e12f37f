package napa.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import napa.geometry.Domain;
import napa.geometry.Grid;
import napa.geometry.Points;
import napa.geometry.Voxels;
import napa.io.atlas.Anatomy;
import napa.io.atlas.Atlas;
import napa.io.atlas.Background;
import napa.math.Vectors;
import napa.options.Option;
import napa.report.findings.Clusters;
import napa.report.findings.Findings;
import napa.report.findings.Gain;
import napa.report.text.Headline;
import napa.report.text.MethodsParagraph;
import org.junit.jupiter.api.Test;

class PageTest {
  private static final int FIVE_MEGABYTES = 5_000_000;

  @Test
  void theHeadlineGivesTheDirectionInTheUsersLabels() {
    assertThat(finding(Made.tract(-4, -5, 0, 4)))
        .isEqualTo(
            "Values were lower in patient than in control at 2 positions, and higher at 1 position.");
    assertThat(finding(Made.tract(4, 0).with(Option.CASE, "1").with(Option.CONTROL, "0")))
        .isEqualTo("Values were higher in group 1 than in group 0 at 1 position.");
    assertThat(finding(Made.tract(1, 0)))
        .isEqualTo("No difference between patient and control was found.");
    assertThat(finding(Made.tract(1, 0).with(Option.ALTERNATIVE, "less")))
        .isEqualTo("Nowhere were values found to be lower in patient than in control.");
    assertThat(finding(Made.tract(-4, 0).readyMade(true)))
        .isEqualTo("A negative effect was found at 1 position.");
    assertThat(finding(Made.tract(-4, 4).readyMade(false)))
        .isEqualTo("An effect was found at 2 positions.");
  }

  @Test
  void calibratedIsNotPassedOffAsThePapersMethod() {
    MethodsParagraph methods =
        new MethodsParagraph(Made.tract(4, 0).with(Option.SEED, "7").findings());
    assertThat(methods.paragraph())
        .contains(
            "patient (n = 20) with control (n = 18) at 2 positions",
            "two-sided two-sample t-tests",
            "corrected for skewness",
            "within each direction",
            "revision 4",
            "not the published NAPA procedure",
            "199 permutations of the group labels (seed 7)",
            "6.34",
            "not by proof")
        .doesNotContain("Repeated scans");
    assertThat(
            methods.design().split(" ").length
                + methods.procedure("199 permutations", false).split(" ").length)
        .isLessThan(150);
    assertThat(methods.references()).singleElement().asString().startsWith("Ma, L., Xia, Y.");
  }

  @Test
  void theMethodsFollowTheDesign() {
    assertThat(
            methods(Made.tract(4).with(Option.COVARIATES, "age,sex").with(Option.STRATA, "site")))
        .contains(
            "adjusted for age, sex and site", "HC2", "Freedman–Lane permutations within site");
    assertThat(methods(Made.tract(4).with(Option.PAIRED, "true")))
        .contains("in 20 subjects", "paired t-tests", "sign flips");
    assertThat(methods(Made.tract(4).with(Option.ALTERNATIVE, "greater")))
        .contains("one-sided (patient > control)");
    assertThat(methods(Made.tract(4).with(Option.PERMUTATIONS, "0")))
        .contains("No labels were shuffled")
        .doesNotContain("permutation");
    assertThat(methods(Made.tract(4).readyMade(true)))
        .contains("computed beforehand", "No labels were shuffled")
        .doesNotContain("Welch", "patient");
    assertThat(methods(Made.tract(4).readyMade(false)))
        .contains("No auxiliary statistic was supplied")
        .doesNotContain("directions");
    assertThat(methods(Made.tract(4).with(Option.METHOD, "napa")))
        .contains("z-tests", "We applied the NAPA procedure", "τ = 0.825")
        .doesNotContain("calibrated", "permutation");
    assertThat(methods(Made.tract(4).with(Option.METHOD, "napa").with(Option.PAIRED, "true")))
        .contains("paired t-tests", "in place of the published statistics");
  }

  @Test
  void eachMethodCitesItsOwnSource() {
    Map.of("bh", "Benjamini", "laws", "Cai", "gap", "Xia", "gap-laws", "Cai Xia", "napa", "Ma")
        .forEach(
            (method, authors) ->
                assertThat(
                        new MethodsParagraph(Made.tract(4).with(Option.METHOD, method).findings())
                            .references())
                    .map(work -> work.substring(0, work.indexOf(',')))
                    .containsExactly(authors.split(" ")));
  }

  @Test
  void theGainIsCountedAgainstBenjaminiHochberg() {
    // By hand: p is 6.3e-5, 0.0019, 0.037, 0.039 and 1, against 0.01, 0.02, 0.03, 0.04 and 0.05.
    assertThat(Gain.of(Made.tract(4, 3.1, 2.09, -2.06, 0).findings())).isEqualTo(new Gain(2, 0, 2));
    Made sparse = Made.tract(Vectors.of(100, i -> i == 0 ? 4 : i == 1 ? 3.1 : 0));
    assertThat(Gain.of(sparse.findings())).isEqualTo(new Gain(1, 1, 0));
  }

  @Test
  void thePageSaysWhoAndWhatWasLeftOut() {
    Points points = new Points(new double[][] {{1, 1}}, new int[] {0, 1}, List.of("arc", "cst"));
    Made made = new Made(points, i -> i == 0 ? 4 : Double.NaN);
    made.who = Made.participants(List.of(), Map.of("without a group", List.of("s7", "s9")));
    assertThat(made.page())
        .contains("2 subjects without a group: s7, s9", "<dt>Series left out</dt><dd>cst</dd>");
  }

  @Test
  void tinyAndFlatInputsDrawFiniteFigures() {
    List<Domain> domains =
        List.of(
            Points.of(new double[] {5}),
            Points.of(new double[] {1e-9, 3e-9, 1e12}),
            Points.of(new double[] {0}, new double[] {0}),
            Points.of(new double[] {1, 2, 3}, new double[] {7, 7, 7}, new double[] {1, 2, 9}),
            Made.plane(1, 6, 1),
            new Voxels(Made.grid(2, 1, 1, 1), offset -> true),
            new Voxels(Made.grid(2, 6, 1, 4), offset -> true));
    for (Domain domain : domains) {
      for (double statistic : new double[] {0, -4, 1e30}) {
        Made made = new Made(domain, i -> statistic);
        assertThat(markup(made)).doesNotContain("NaN", "Infinity", "null", "=\"-0.0");
        if (domain instanceof Points) {
          assertThat(markup(made.readyMade(false))).doesNotContain("NaN", "Infinity", "null");
        }
      }
    }
  }

  @Test
  void aNoisyMillimetreBrainWithThousandsOfClustersStaysUnderFiveMegabytes() {
    Grid grid = Made.grid(1, 182, 218, 182);
    Random random = new Random(1);
    Made made =
        new Made(new Voxels(grid, offset -> offset % 7 == 0), i -> 1.2 * random.nextGaussian());
    byte[] greys = new byte[grid.voxelCount()];
    random.nextBytes(greys);
    int[] regions = IntStream.range(0, greys.length).map(offset -> offset / 9000).toArray();
    made.anatomy =
        new Anatomy(new Atlas("a", regions, Map.of()), new Background("b", greys), List.of());
    String page = made.page();
    assertThat(page.getBytes(UTF_8).length).isLessThan(FIVE_MEGABYTES);
    assertThat(page)
        .contains("block of 2 × 2 × 2 voxels")
        .containsPattern("has all \\d+,\\d{3}\\.");
  }

  @Test
  void manySeriesAndLargePlanesStayUnderFiveMegabytes() {
    Random random = new Random(2);
    int size = 300_000;
    var tracts =
        new Points(
            new double[][] {Vectors.of(size, i -> i % 1000)},
            IntStream.range(0, size).map(i -> i / 1000).toArray(),
            IntStream.range(0, 300).mapToObj(i -> "tract " + i).toList());
    String page = new Made(tracts, i -> 2 * random.nextGaussian()).page();
    assertThat(page.getBytes(UTF_8).length).isLessThan(FIVE_MEGABYTES);
    assertThat(page).contains("Of 300 series, the 48");
    String plane = new Made(Made.plane(500, 500, 1), i -> 2 * random.nextGaussian()).page();
    assertThat(plane.getBytes(UTF_8).length).isLessThan(FIVE_MEGABYTES);
  }

  @Test
  void testsGetSafeAndDistinctFolders() {
    assertThat(
            Reports.folders(
                List.of(
                    "../a",
                    "A",
                    "a:b",
                    "größe: within(age)",
                    "年",
                    "report.html",
                    "con",
                    "_SUCCESS")))
        .containsExactly(
            "a", "A-2", "a-x-b", "gro-e_within-age", "test", "report-html", "con-2", "SUCCESS");
  }

  private static String markup(Made made) {
    String page = made.page();
    return page.substring(0, page.indexOf("</main>")).replaceAll("base64,[^\"]*", "");
  }

  private static String finding(Made made) {
    Findings findings = made.findings();
    return Headline.of(findings, Clusters.of(findings)).finding();
  }

  private static String methods(Made made) {
    return new MethodsParagraph(made.findings()).paragraph();
  }
}
