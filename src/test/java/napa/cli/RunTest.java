package napa.cli;

import static napa.testing.Cli.refusal;
import static napa.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.testing.Cli;
import napa.testing.Csv;
import napa.testing.MadeCohort;
import napa.testing.Results;
import napa.testing.TestSpark;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunTest {
  private static final MadeCohort SAMPLE = MadeCohort.draw(MadeCohort.plane(40, 6), 10, 12, 1.6, 1);
  private static final String GROUPS = "--case a --control b";

  @TempDir Path temp;
  private Path table;

  @BeforeEach
  void writeTable() throws Exception {
    table = SAMPLE.write(temp.resolve("values.csv"));
  }

  @Test
  void tileSizePartitionsAndRowOrderChangeNothing() throws Exception {
    List<String> lines = new ArrayList<>(SAMPLE.lines());
    Collections.shuffle(lines.subList(1, lines.size()), new Random(1));
    Path shuffled = Files.write(temp.resolve("shuffled.csv"), lines);
    Path parquet = temp.resolve("values.parquet");
    TestSpark.session()
        .read()
        .option("header", true)
        .option("inferSchema", true)
        .csv(shuffled.toString())
        .repartition(7)
        .write()
        .parquet(parquet.toString());
    for (String method : List.of("calibrated --permutations 99", "napa")) {
      Csv expected = Results.run(temp, "--table", table, GROUPS, "--method", method).locations();
      assertSame(
          expected,
          Results.run(temp, "--table", shuffled, GROUPS, "--tile-size 1 --method", method)
              .locations());
      assertSame(
          expected,
          Results.run(temp, "--table", parquet, GROUPS, "--tile-size 50 --method", method)
              .locations());
    }
  }

  @Test
  void aKernelThatSpansManyPatchesGivesTheResultOfOne() throws Exception {
    Path line =
        MadeCohort.draw(MadeCohort.plane(200, 2), 10, 10, 1.5, 3).write(temp.resolve("line.csv"));
    String wide = "--kernel fast --spatial-bandwidth 40 --permutations 39";
    assertSame(
        Results.run(temp, "--table", line, GROUPS, wide).locations(),
        Results.run(temp, "--table", line, GROUPS, wide, "--tile-size 1").locations());
  }

  @Test
  void runConfRepeatsTheRunAndTheCommandLineWins() throws Exception {
    Path awkward =
        Files.copy(
            table, Files.createDirectory(temp.resolve("a b, [c] #1 100%")).resolve("é=.csv"));
    Results first =
        Results.run(temp, "--table", awkward, GROUPS, "--seed 7 --alpha 0.1 --permutations 49");
    Path conf = first.folder().resolve("run.conf");
    assertThat(Results.run(temp, "--config", conf).locations()).isEqualTo(first.locations());
    assertThat(Results.run(temp, "--config", conf, "--seed 8").locations())
        .isNotEqualTo(first.locations());
    var parquet =
        TestSpark.session().read().parquet(first.folder().resolve("locations.parquet").toString());
    assertThat(parquet.columns()).containsExactlyElementsOf(first.locations().header());
    assertThat(
            parquet.orderBy("x", "y").collectAsList().stream()
                .mapToDouble(row -> row.<Double>getAs("q"))
                .toArray())
        .isEqualTo(first.locations().numbers("q"));
  }

  @Test
  void aConfigFilesPathsAreRelativeToItAndItsMistakesNamed() throws Exception {
    Path conf =
        Files.writeString(
            temp.resolve("job.conf"),
            "\uFEFF# a job\r\ntable = values.csv\r\ncase = \"a\"\r\ncontrol=b\r\nmethod = bh\r\n");
    assertThat(Results.run(temp, "--config", conf).summary().get("method").asText())
        .isEqualTo("bh");
    assertThat(refusal("run --config", Files.writeString(conf, "case = a\nalhpa = 1")))
        .contains("job.conf, line 2", "alhpa");
    assertThat(refusal("run --config", Files.writeString(conf, "alpha = 5")))
        .contains("job.conf, line 1", "--alpha is '5'");
    assertThat(refusal("run --config", Files.writeString(conf, "format_version = 2")))
        .contains("newer release");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --case a --control c | no subject in .*values.csv has that label. The labels there are: a, b
          --case a --control A | both name the group
          --case a | --case and --control. The labels are: a, b
          --case a --control b --alhpa 0.1 | Unknown option.*--alhpa
          --case a --control b --alpha NaN | --alpha is 'NaN', but must be a number above 0 and below 1
          --case a --control b --alpha 1e-9 | needs more than the 100000 shuffles
          --case a --control b --permutations -1 | must be a whole number from 0
          --case a --control b --method lisa | must be one of: calibrated, napa
          --case a --control b --tau 0.5 | --tau does not apply to --method calibrated
          --case a --control b --method laws --auxiliary-bandwidth 1 | does not apply to --method laws
          --case a --control b --method bh --kernel fast | --kernel does not apply
          --case a --control b --mask m.nii | --mask does not apply
          --case a --control b --covariates age | age
          --case a --control b --paired | in both groups, and there are none
          """)
  void badUsageIsRefusedByName(String arguments, String message) {
    assertThat(refusal("run --table", table, arguments, "--out", temp.resolve("out")))
        .containsPattern(message);
    assertThat(temp.resolve("out")).doesNotExist();
  }

  @Test
  void badInputLeavesEarlierResultsAsTheyWere() throws Exception {
    Results earlier = Results.run(temp, "--table", table, GROUPS, "--method bh");
    Csv before = earlier.locations();
    List<String> lines = new ArrayList<>(SAMPLE.lines());
    lines.set(700, "s02,a,36.0,3.0,high");
    assertThat(
            refusal(
                "run --table",
                Files.write(temp.resolve("bad.csv"), lines),
                GROUPS,
                "--overwrite --out",
                earlier.folder()))
        .contains("bad.csv", "line 701", "high");
    assertThat(
            refusal(
                "run --table",
                temp.resolve("gone.csv"),
                GROUPS,
                "--overwrite --out",
                earlier.folder()))
        .contains("gone.csv does not exist");
    assertThat(refusal("run --table", table, GROUPS, "--out", earlier.folder()))
        .contains("--overwrite");
    assertThat(earlier.locations()).isEqualTo(before);
  }

  @Test
  void oneLocationAndThreeSubjectsAGroupGiveAResultAndAWarning() throws Exception {
    Path tiny = MadeCohort.draw(MadeCohort.plane(1, 1), 3, 3, 0, 2).write(temp.resolve("tiny.csv"));
    Results results = Results.run(temp, "--table", tiny, GROUPS, "--compare");
    assertThat(results.summary().at("/parameters/permutations").intValue()).isEqualTo(19);
    assertThat(results.call().err()).contains("too few arrangements of the labels (20)");
    assertThat(results.locations().numbers("q")[0]).isBetween(0.05, 1.0);
  }

  @Test
  void readyMadeStatisticsAreAnalysedAsWithoutShuffles() throws Exception {
    Results direct = Results.run(temp, "--table", table, GROUPS, "--permutations 0");
    assertThat(direct.call().err()).contains("independent");
    Results readyMade = Results.run(temp, "--statistics", direct.folder().resolve("locations.csv"));
    assertSame(direct.locations(), readyMade.locations());
    assertThat(readyMade.summary().get("weighting").asText()).isEqualTo("joint");

    Csv all = direct.locations();
    Path onlyP =
        Files.write(
            temp.resolve("p.csv"),
            Stream.concat(
                    Stream.of("x,y,p"),
                    all.rows().stream()
                        .map(
                            row ->
                                row.get(0)
                                    + ","
                                    + row.get(1)
                                    + ","
                                    + row.get(all.header().indexOf("p"))))
                .toList());
    Csv unsigned = Results.run(temp, "--statistics", onlyP).locations();
    assertThat(unsigned.text("statistic")).containsOnly("");
    assertThat(IntStream.range(0, 60).mapToDouble(i -> unsigned.numbers("discovery")[i]).sum())
        .isGreaterThan(40);
    assertThat(refusal("run --statistics", onlyP, "--alternative less --out", temp.resolve("out")))
        .contains("direction");
  }

  @Test
  @Tag("trial")
  void theDemoFindsMostOfItsTruth() {
    String out = Cli.succeed("demo --out", temp.resolve("demo")).out();
    double[] shares =
        Arrays.stream(
                out.replaceAll("(?s).*differ \\((\\d+)%.*false \\(([\\d.]+)%.*", "$1 $2")
                    .split(" "))
            .mapToDouble(Double::parseDouble)
            .toArray();
    assertThat(shares[0]).isGreaterThan(80);
    assertThat(shares[1]).isLessThan(15);
    assertThat(temp.resolve("demo/results/report.html")).isNotEmptyFile();
    assertThat(Cli.succeed("inspect", temp.resolve("demo/cohort/mask.nii.gz")).out())
        .contains("28616");
  }

  private static void assertSame(Csv expected, Csv actual) {
    assertThat(actual.numbers("discovery")).contains(1).isEqualTo(expected.numbers("discovery"));
    for (String column : List.of("x", "y", "statistic", "auxiliary", "p", "prior", "weight", "q")) {
      assertClose(column, expected.numbers(column), actual.numbers(column), 1e-10);
    }
  }
}
