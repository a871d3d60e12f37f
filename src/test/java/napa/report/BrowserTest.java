package napa.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import napa.Cohort;
import napa.Napa;
import napa.Result;
import napa.geometry.Grid;
import napa.geometry.Points;
import napa.geometry.Voxels;
import napa.io.atlas.Anatomy;
import napa.io.atlas.Atlas;
import napa.io.atlas.Background;
import napa.options.Option;
import napa.report.files.AreaSheets;
import napa.report.findings.Findings;
import napa.report.findings.Region;
import napa.subjects.Covariate;
import napa.testing.Cli;
import napa.testing.Needs;
import napa.testing.Python;
import napa.testing.TestSpark;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The page in a real browser. No test may leave a console error or a request behind. */
class BrowserTest {
  private static final Path TEMPLATES = Path.of("/usr/share/mricron/templates");
  private static final String MARKUP = "<i id=\"x\">a&amp;b</i></script></svg>";

  /** How far across a picture, from 0 to 1, its strongly orange pixels lie on average. */
  private static final String ORANGE =
      """
      const image = new Image();
      image.src = document.querySelectorAll(arguments[0])[arguments[1]].getAttribute('href');
      return image.decode().then(() => {
        const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
        context.drawImage(image, 0, 0);
        const {data} = context.getImageData(0, 0, image.width, image.height);
        const places = [];
        for (let i = 0; i < data.length; i += 4) {
          if (data[i] > data[i + 2] + 60) places.push([i / 4 % image.width / image.width, i / data.length]);
        }
        return [0, 1].map(axis => places.reduce((sum, at) => sum + at[axis], 0) / places.length);
      });
      """;

  @TempDir static Path folder;
  private static Browser browser;

  @BeforeAll
  static void start() throws Exception {
    browser = new Browser(folder);
  }

  @AfterAll
  static void stop() throws Exception {
    if (browser != null) {
      browser.quit();
    }
  }

  @AfterEach
  void nothingWentWrong() throws Exception {
    assertThat(browser.faults()).isEmpty();
  }

  @Test
  void faultsAreNoticed() throws Exception {
    open("<link rel=icon href=data:,><img src=absent.png><script>undefined.field</script>");
    assertThat(browser.faults())
        .anyMatch(fault -> fault.contains("TypeError"))
        .anyMatch(fault -> fault.matches("Requested .*absent.png"));
  }

  @Test
  void signalInALeftRegionIsNamedAndDrawnOnTheLeftHoweverTheImagesAreStored() throws Exception {
    Needs.present(Files.exists(TEMPLATES.resolve("aal.nii.gz")), "MRIcron's templates");
    Python.run(
        """
        import os, sys, nibabel as nib, numpy as np
        aal = nib.load(sys.argv[2] + '/aal.nii.gz').slicer[::6, ::6, ::6]
        regions = np.asarray(aal.dataobj)
        random = np.random.default_rng(1)
        for name, turn in ('ras', [[0, 1], [1, 1], [2, 1]]), ('las', [[0, -1], [1, 1], [2, 1]]):
            os.mkdir(f'{sys.argv[1]}/{name}')
            with open(f'{sys.argv[1]}/{name}/subjects.csv', 'w') as table:
                print('subject,group,path', file=table)
                for i in range(24):
                    # Region 1 is Precentral_L.
                    values = (regions > 0) * (20 + random.normal(size=regions.shape)) + 6 * (regions == 1) * (i % 2)
                    image = nib.Nifti1Image(values.astype('f4'), aal.affine).as_reoriented(np.array(turn))
                    nib.save(image, f'{sys.argv[1]}/{name}/{i}.nii')
                    print(i, 'ab'[i % 2], f'{i}.nii', sep=',', file=table)
        """,
        folder, TEMPLATES);
    for (String storage : List.of("ras", "las")) {
      Path out = folder.resolve(storage + "/out");
      Cli run =
          Cli.succeed(
              "run --case b --control a --method bh --subjects",
              folder.resolve(storage + "/subjects.csv"),
              "--atlas",
              TEMPLATES.resolve("aal.nii.gz"),
              "--atlas-labels",
              TEMPLATES.resolve("aal.nii.txt"),
              "--background",
              TEMPLATES.resolve("ch2bet.nii.gz"),
              "--out",
              out);
      assertThat(run.out()).contains("Report: " + out.resolve("report.html"));
      assertThat(Files.readAllLines(out.resolve("clusters.csv")).get(1))
          .matches("1,1,b > a,\\d+,\\d+,-\\d+,.*,Precentral_L,\"?Precentral_L \\(.*");
      assertThat(Files.readAllLines(out.resolve("regions.csv")).get(1))
          .matches("1,Precentral_L,(\\d+),\\1,\\1,0,1,.*");

      browser.open(out.resolve("report.html"));
      assertThat(browser.text("#readout")).startsWith("−").endsWith("· discovery · Precentral_L");
      for (String pictures : List.of("#viewer .overlay", "#projections image")) {
        JsonNode coronal = browser.run(ORANGE, pictures, 1);
        assertThat(coronal.get(0).asDouble()).as("from the left").isBetween(0.1, 0.45);
        assertThat(coronal.get(1).asDouble()).as("from the top").isBetween(0.1, 0.45);
        assertThat(browser.run(ORANGE, pictures, 2).get(0).asDouble()).isBetween(0.1, 0.45);
      }
      String leftmostLetter =
          """
          return [...document.querySelectorAll('#viewer .slice[data-axis="2"] text:not(.level)')]
            .sort((a, b) => a.getBBox().x - b.getBBox().x)[0].textContent
          """;
      assertThat(browser.run(leftmostLetter).asText()).isEqualTo("L");
    }
  }

  @Test
  void theViewerFollowsRowsAndClicks() throws Exception {
    open(volume().page());
    assertThat(browser.text("#readout"))
        .isEqualTo("−80, −116, −62 mm · t-value = 6.25 · p = 4.1e−10 · q = 0.016 · discovery");
    String picture = "return document.querySelector('#viewer .overlay').getAttribute('href')";
    JsonNode before = browser.run(picture);

    browser.click("#clusters tbody tr:nth-child(2)");
    assertThat(browser.text("#readout"))
        .isEqualTo("−72, −112, −64 mm · t-value = −4.50 · p = 6.8e−6 · q = 0.022 · discovery");
    assertThat(browser.text("#viewer .level")).isEqualTo("x = −72");
    assertThat(browser.run(picture)).isNotEqualTo(before);

    browser.click("#viewer .slice[data-axis='2'] .overlay");
    assertThat(browser.text("#readout"))
        .isEqualTo("−80, −116, −64 mm · t-value = 4.00 · p = 6.3e−5 · q = 0.025 · discovery");
  }

  @Test
  void figuresCanBeSaved() throws Exception {
    open(volume().page());
    browser.click("#viewer [data-save=svg]");
    Browser.await(() -> Files.exists(folder.resolve("patient-vs-control_viewer.svg")));
    var svg =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(folder.resolve("patient-vs-control_viewer.svg").toFile());
    assertThat(svg.getElementsByTagName("image").getLength()).isEqualTo(6);
    assertThat(svg.getDocumentElement().getTextContent())
        .contains("Discoveries on the mean image")
        .doesNotContain("Click");
    browser.click("#projections [data-save=png]");
    Browser.await(() -> Files.exists(folder.resolve("patient-vs-control_projections.png")));
    assertThat(
            ImageIO.read(folder.resolve("patient-vs-control_projections.png").toFile()).getWidth())
        .isEqualTo(2700);
  }

  @Test
  void everyKindOfResultHasItsFigure() throws Exception {
    open(Made.tract(0, 4, 5, Double.NaN, -4, 1).page());
    assertThat(browser.count("#profiles .found")).isEqualTo(2);

    open(new Made(Made.plane(10, 10, 4), i -> i == 81 ? 4 : 0).page());
    JsonNode cell = browser.run(ORANGE, "#heat-map image", 0);
    assertThat(cell.get(0).asDouble()).isEqualTo(0.8);
    assertThat(cell.get(1).asDouble()).isBetween(0.8, 0.9);

    Random random = new Random(1);
    double[][] axes = {
      random.doubles(50).toArray(), random.doubles(50).toArray(), random.doubles(50).toArray()
    };
    open(new Made(Points.of(axes), i -> i / 10.0).readyMade(false).page());
    assertThat(browser.count("#projections circle")).isEqualTo(150);

    open(new Made(new Voxels(Made.grid(2, 5, 5, 5), offset -> true), i -> 1).page());
    assertThat(browser.text("h1")).startsWith("No difference");
    assertThat(browser.text("#readout")).endsWith("no discovery");
    assertThat(browser.count("#clusters")).isZero();
  }

  @Test
  void usersTextStaysText() throws Exception {
    Made made =
        volume()
            .with(Option.CASE, "=1+1")
            .with(Option.CONTROL, MARKUP)
            .with(Option.COVARIATES, MARKUP);
    int[] regions = new int[11 * 11 * 11];
    Arrays.fill(regions, 1);
    Atlas atlas = new Atlas(MARKUP, regions, Map.of(1, "=" + MARKUP));
    made.anatomy = new Anatomy(atlas, new Background(MARKUP, new byte[regions.length]), List.of());
    made.who =
        Made.participants(
            List.of(
                new Covariate(MARKUP, Covariate.Kind.CATEGORICAL, new double[38], List.of(MARKUP))),
            Map.of(MARKUP, List.of(MARKUP)));
    made.warnings.add(MARKUP);
    open(made.page());
    assertThat(browser.count("#x, i")).isZero();
    for (String place :
        List.of(
            "h1",
            ".warning",
            "#readout",
            "#viewer svg",
            "#clusters td.higher",
            "#regions td",
            "#who",
            "#methods")) {
      assertThat(browser.text(place)).as(place).contains(MARKUP);
    }

    Findings findings = made.findings();
    AreaSheets.regions(findings, Region.all(findings))
        .writeCsv(Files.newOutputStream(folder.resolve("regions.csv")));
    assertThat(Files.readString(folder.resolve("regions.csv")) + ClustersTest.csv(made))
        .contains("\"'=1+1 > <i", "\"'=<i")
        .doesNotContainPattern("(?m)(^|,)\"?=");

    Points tract = new Points(new double[][] {{1, 2}}, new int[2], List.of("=" + MARKUP));
    Made series = new Made(tract, i -> 4);
    open(series.page());
    assertThat(browser.count("#x, i")).isZero();
    assertThat(browser.text("#profiles svg")).contains(MARKUP);
    assertThat(ClustersTest.csv(series)).contains("1,\"'=<i");
  }

  @Test
  void aNotebookCanShowSeveralResults() throws Exception {
    StringBuilder rows = new StringBuilder("x,statistic\n");
    double[] statistics = {0, 0.5, 7, 8, 0, -6, 1, 0};
    for (int x = 0; x < statistics.length; x++) {
      rows.append(x).append(',').append(statistics[x]).append('\n');
    }
    Path table = Files.writeString(folder.resolve("tests.csv"), rows);
    Cohort cohort = Cohort.fromStatistics(TestSpark.session(), table.toString());
    try (Result result = Napa.defaults().withMethod("bh").run(cohort)) {
      assertThat(
              result
                  .clusters()
                  .select("size", "peak_x", "direction", "effect_size")
                  .collectAsList())
          .map(Row::toString)
          .containsExactly("[2,3.0,positive,null]", "[1,5.0,negative,null]");
      open(
          "<meta charset=utf-8><link rel=icon href=data:,>"
              + result.toHtml()
              + Page.framed(volume().page()));
    }
    assertThat(browser.count("h1")).isZero();
    browser.enterFrame(0);
    assertThat(browser.text("h1")).startsWith("A positive effect was found at 2 positions");
    browser.enterFrame(1);
    assertThat(browser.text("#readout")).startsWith("−80, −116, −62 mm");
  }

  /**
   * Two voxels that are higher in the middle of an 11³ grid, and one that is lower at (9, 7, 4).
   */
  private static Made volume() {
    Grid grid = Made.grid(2, 11, 11, 11);
    Voxels voxels = new Voxels(grid, offset -> true);
    Map<Integer, Double> planted =
        Map.of(5 + 55 + 605, 6.25, 5 + 55 + 484, 4.0, 9 + 77 + 484, -4.5);
    return new Made(voxels, i -> planted.getOrDefault(voxels.offset(i), 0.5));
  }

  private static void open(String page) throws Exception {
    browser.open(Files.writeString(Files.createTempFile(folder, "page", ".html"), page));
  }
}
