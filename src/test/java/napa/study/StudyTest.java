package napa.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import napa.io.Session;
import napa.io.cohort.CohortSource;
import napa.math.Moments;
import napa.options.Option;
import napa.options.Options;
import napa.pipeline.Sources;
import napa.pipeline.Workspace;
import napa.shard.Column;
import napa.subjects.Sample;
import napa.testing.Cli;
import napa.testing.Csv;
import napa.testing.MadeCohort;
import napa.testing.Needs;
import napa.testing.Results;
import napa.testing.TestSpark;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StudyTest {
  @TempDir Path temp;

  @Test
  void onRealNullSplitsCalibratedHoldsItsRateAndNapaDoesNot() {
    Path out = temp.resolve("check");
    Cli call =
        Cli.succeed(
            "null-check --table",
            Needs.shared("data/dti/rcst.csv"),
            "--group ms --splits 300 --permutations 39 --methods calibrated,napa --out",
            out);
    double[] rates = Csv.read(out.resolve("study.csv")).numbers("any_discovery");
    double limit = new BinomialDistribution(300, 0.05).inverseCumulativeProbability(0.999) / 300.0;
    assertThat(rates[0]).isLessThanOrEqualTo(limit);
    assertThat(rates[1]).isGreaterThan(3 * limit);
    assertThat(call.out().lines().filter(line -> line.endsWith("too often")))
        .singleElement()
        .asString()
        .startsWith("napa");
  }

  @Test
  void replicatesInTasksEqualThoseThroughThePipeline() throws Exception {
    Path table =
        MadeCohort.draw(MadeCohort.plane(20, 10), 16, 3, 0, 1).write(temp.resolve("values.csv"));
    Options options = Options.DEFAULTS.with(Option.PERMUTATIONS, "19").with(Option.TILE_SIZE, "60");
    ReplicatePlan trial = ReplicatePlan.of(options, List.of("calibrated", "laws"));
    try (Workspace workspace = new Workspace(Session.of(TestSpark.session()), message -> {});
        CohortSource source =
            Sources.open(
                workspace.session(), Options.DEFAULTS.with(Option.TABLE, table.toString()))) {
      RealCohort cohort = new RealCohort(workspace, source, Sample.ofGroup(source, options, "a"));
      Split split = cohort.plan("planted", 2, 0.15);
      List<Scorecard> scores = cohort.inTasks(split, trial, 3, (name, done, total) -> {});
      assertThat(scores)
          .hasSize(6)
          .allMatch(score -> score.signals() == 30 && score.correct() > 15);
      assertThat(cohort.inTurn(split, trial, 3, (name, done, total) -> {})).isEqualTo(scores);
    }
  }

  @Test
  @Tag("trial")
  void thePapersStudyGivesTablesAndWellFormedPlots() throws Exception {
    Path out = temp.resolve("paper");
    Cli.succeed("study --scenarios paper,irregular --replicates 2 --methods bh,oracle --out", out);
    Csv table = Csv.read(out.resolve("study.csv"));
    assertThat(table.rows()).hasSize(2 * 37);
    double[] power = table.numbers("power");
    assertThat(IntStream.range(0, 37))
        .allMatch(scenario -> power[2 * scenario + 1] > power[2 * scenario]);
    try (var files = Files.list(out)) {
      List<Path> plots = files.filter(file -> file.toString().endsWith(".svg")).toList();
      assertThat(plots).hasSize(7);
      for (Path plot : plots) {
        assertThat(
                DocumentBuilderFactory.newInstance()
                    .newDocumentBuilder()
                    .parse(plot.toFile())
                    .getElementsByTagName("*")
                    .getLength())
            .isGreaterThan(10);
        assertThat(plot).content().doesNotContainPattern("\\bNaN");
      }
    }
    assertThat(Cli.refusal("study --scenarios dti-null --out", temp.resolve("x")))
        .contains("--reference-data");
  }

  @Test
  void aTestWithoutADirectionHasNoRateForEither() {
    Path out = temp.resolve("directions");
    Cli.succeed("study --scenarios three-groups,slope --replicates 2 --methods bh --out", out);
    Csv table = Csv.read(out.resolve("study.csv"));
    int f = table.text("scenario").indexOf("three-groups");
    for (String column : List.of("fdr_increases", "fdr_decreases", "fdr_decreases_se")) {
      assertThat(table.numbers(column)[f]).isNaN();
      assertThat(table.numbers(column)[1 - f]).isBetween(0.0, 1.0);
    }
    assertThat(table.numbers("fdr")[f]).isBetween(0.0, 1.0);
  }

  @Test
  void theOraclesPosteriorIsTheShareOfSignal() {
    Simulation simulation =
        Simulation.of(
            Scenarios.paper(3, 0.5), 1, ReplicatePlan.of(Options.DEFAULTS, List.of("bh")));
    double[] posterior = MadeCohort.column(simulation.oracle(), Column.PRIOR);
    double[] truth = simulation.population().truth();
    for (double low = 0; low < 1; low += 0.25) {
      double from = low;
      Moments error =
          Moments.of(
              IntStream.range(0, truth.length)
                  .filter(i -> posterior[i] >= from && posterior[i] < from + 0.25)
                  .mapToDouble(i -> (truth[i] != 0 ? 1 : 0) - posterior[i])
                  .toArray());
      assertThat(error.mean()).isCloseTo(0, within(4 * error.standardError()));
    }
  }

  @Test
  void noiseHasItsStatedSpreadAndSmoothness() {
    Population population =
        new Population(Scenarios.paper(2, 0).withoutSignal().with(Noise.PAPER.smoothed(1.5)), 1);
    double[] controls =
        IntStream.range(100, 200)
            .mapToObj(population::values)
            .flatMapToDouble(Arrays::stream)
            .toArray();
    assertThat(Moments.of(controls).standardDeviation()).isCloseTo(2, within(0.04));
    double neighbours =
        IntStream.range(50, controls.length)
            .mapToDouble(i -> controls[i] * controls[i - 50] / 4)
            .average()
            .orElseThrow();
    assertThat(neighbours).isCloseTo(Math.exp(-1 / (4 * 1.5 * 1.5)), within(0.04));
    assertThat(SyntheticSpace.brain(2).voxels().size()).isEqualTo(228_917);
  }

  @Test
  void theIntervalIsClopperAndPearsons() {
    // scipy.stats.binomtest(9, 200).proportion_ci()
    Moments replicates = Moments.of(new double[200]);
    assertThat(
            new Estimate("", "", replicates, replicates, replicates, Moments.NONE, replicates, 9)
                .findingsInterval())
        .containsExactly(new double[] {0.020780422, 0.083702688}, within(1e-7));
  }

  @Test
  void aSimulatedTableAndItsImagesAreOneCohort() throws Exception {
    String simulate = "simulate --voxel-size 14 --group-size 5 --out";
    Cli.succeed(simulate, temp.resolve("images"));
    Cli.succeed(simulate, temp.resolve("table"), "--format table");
    String run = "--case patient --control control --method bh";
    Csv images =
        Results.run(temp, run, "--subjects", temp.resolve("images/subjects.csv")).locations();
    Csv table = Results.run(temp, run, "--table", temp.resolve("table/values.csv")).locations();
    assertThat(table.numbers("x")).isEqualTo(images.numbers("x"));
    assertThat(table.numbers("difference"))
        .containsExactly(images.numbers("difference"), within(1e-7));
  }
}
