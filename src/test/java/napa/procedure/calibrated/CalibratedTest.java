package napa.procedure.calibrated;

import static napa.procedure.published.PublishedTest.differing;
import static napa.procedure.published.PublishedTest.parameter;
import static napa.testing.Close.assertClose;
import static napa.testing.MadeCohort.column;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.geometry.Domain;
import napa.geometry.KernelSums;
import napa.math.Vectors;
import napa.model.Model;
import napa.model.Models;
import napa.model.Regressor;
import napa.options.Alternative;
import napa.options.KernelAccuracy;
import napa.options.Names;
import napa.options.Option;
import napa.options.Options;
import napa.procedure.Decision;
import napa.procedure.TestProblem;
import napa.procedure.VarianceCheck;
import napa.resample.ScoreMap;
import napa.shard.Column;
import napa.shard.TestedLocations;
import napa.testing.Csv;
import napa.testing.MadeCohort;
import napa.testing.Needs;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class CalibratedTest {
  private static final Options EXACT = MadeCohort.kernel(KernelAccuracy.EXACT);

  @Test
  void aCovariateThatDiffersBetweenTheGroupsBringsNoExcessOfSmallPValues() {
    MadeCohort noise = MadeCohort.draw(MadeCohort.plane(300, 200), 20, 20, 0, 1);
    Random random = new Random(2);
    double[] age = Vectors.of(40, row -> random.nextGaussian() + (row < 20 ? 2 : 0));
    double[] mostlyCases = Vectors.of(40, row -> row < 16 || row >= 36 ? 1 : 0);
    for (double[] covariate : List.of(age, mostlyCases)) {
      var tests = adjusted(noise, covariate);
      double[] p = MadeCohort.column(tests.tiles(), Column.P);
      // 60 are expected, and 83 is three standard errors more.
      assertThat(Arrays.stream(p).filter(value -> value < 0.001).count()).isBetween(15L, 83L);
    }
  }

  @Test
  void aCovariateDoesNotTieTheAuxiliaryStatisticToT() {
    Random random = new Random(2);
    double[] age = Vectors.of(120, row -> random.nextGaussian() + (row < 40 ? 2 : 0));
    Map<String, IntToDoubleFunction> deviations =
        Map.of(
            "equal",
            row -> 1,
            "by group",
            row -> row < 40 ? 1 : 2,
            "by age",
            row -> Math.exp(age[row] / 4));
    deviations.forEach(
        (name, deviation) -> {
          MadeCohort noise = MadeCohort.draw(MadeCohort.plane(200, 100), 40, 80, 0, 1);
          Arrays.setAll(
              noise.values(),
              row ->
                  Arrays.stream(noise.values()[row])
                      .map(x -> x * deviation.applyAsDouble(row))
                      .toArray());
          assertThat(correlationWithU(adjusted(noise, age), t -> t))
              .as(name)
              .isBetween(-0.03, 0.03);
        });
    // Over a baseline, U varies through the spread that divides it.
    MadeCohort raised = MadeCohort.draw(MadeCohort.plane(200, 100), 40, 80, 0, 1).map(x -> x + 10);
    assertThat(correlationWithU(adjusted(raised, age), t -> t * t)).isBetween(-0.03, 0.03);
  }

  private static Decision adjusted(MadeCohort sample, double[] covariate) {
    var design =
        Models.twoSample(
            sample.isCase(), List.of(new Regressor("x", covariate)), new int[covariate.length]);
    return new Calibrated()
        .decide(
            sample.problem(
                design, MadeCohort.kernel(KernelAccuracy.FAST), 0, sample.domain().size(), 1));
  }

  private static double correlationWithU(Decision tests, DoubleUnaryOperator ofT) {
    return new PearsonsCorrelation()
        .correlation(
            MadeCohort.column(tests.tiles(), Column.AUXILIARY),
            Arrays.stream(MadeCohort.column(tests.tiles(), Column.STATISTIC)).map(ofT).toArray());
  }

  @Test
  void stepsTwoAndThreeMatchTheEegReference() {
    Csv expected = Csv.read(Needs.shared("expected/eeg-calibrated.csv"));
    TestProblem eeg = MadeCohort.eeg().problem(EXACT, 0);
    Kernels kernels = Kernels.of(Scale.of(eeg), 4096, KernelAccuracy.EXACT, 1);
    TestedLocations tested = eeg.statistics().tested();
    ScoreMap map = new ScoreMap(expected.numbers("t"), expected.numbers("p"));
    int[] all = IntStream.range(0, 4096).toArray();
    double[][] weights =
        new SpatialWeights(tested, kernels, expected.numbers("U"), Alternative.TWO_SIDED)
            .of(map, new Weights.Sigmas(3, 3, 3))
            .at(all)
            .weights();
    Map.of("auxiliary_up", 2, "auxiliary_down", 3, "joint_up", 4, "joint_down", 5)
        .forEach((name, slot) -> assertClose(name, expected.numbers(name), weights[slot], 1e-6));
    var close = new CloseEvidence(kernels.lay(tested).get(Kernels.Kind.CLOSE), 4096);
    assertClose(
        "e", expected.numbers("e"), close.of(SpatialWeights.clipped(map.z())).apply(all), 1e-6);

    // The reference takes the largest weight of both directions together.
    Map.of(Weighting.JOINT, 1519.698, Weighting.AUXILIARY, 2074.168, Weighting.LOCAL, 124.8411)
        .forEach(
            (weighting, mass) -> {
              double[] both =
                  Vectors.of(
                      4096,
                      i ->
                          weights[2 * weighting.ordinal()][i]
                              + weights[2 * weighting.ordinal() + 1][i]);
              assertThat(
                      StatUtils.max(both)
                          + Vectors.dot(both, Vectors.of(4096, i -> map.p()[i] > 0.5 ? 1 : 0)))
                  .isCloseTo(mass, withinPercentage(1e-4));
            });
  }

  @Test
  void theRegionFactorsMatchTheEegReference() {
    Csv expected = Csv.read(Needs.shared("expected/eeg-default.csv"));
    TestProblem eeg = MadeCohort.eeg().problem(EXACT, 0);
    Kernels kernels = Kernels.of(Scale.of(eeg), 4096, KernelAccuracy.EXACT, 1);
    double[] z = SpatialWeights.clipped(expected.numbers("z_c0"));
    Map.of("region", Kernels.Kind.REGION, "wide", Kernels.Kind.WIDE_REGION)
        .forEach(
            (name, kernel) -> {
              var region =
                  new RegionEvidence(kernels.lay(eeg.statistics().tested()).get(kernel), 4096);
              KernelSums s = region.evidence(z);
              KernelSums factors = region.factors(z, 3);
              assertClose(
                  name, expected.numbers(name + "_s"), Vectors.of(4096, i -> s.at(i, 0)), 1e-4);
              double[] up = expected.numbers(name + "_up");
              double[] down = expected.numbers(name + "_down");
              assertClose(
                  name + " up",
                  Vectors.filled(4096, 1),
                  Vectors.of(4096, i -> factors.at(i, 0) / up[i]),
                  1e-4);
              assertClose(
                  name + " down",
                  Vectors.filled(4096, 1),
                  Vectors.of(4096, i -> factors.at(i, 1) / down[i]),
                  1e-4);
            });
  }

  @Test
  void tilesAndBatchesEqualTheWholeProcedureOverAllPairs() {
    Set<String> kept = new HashSet<>();
    Set<Double> globalPs = new HashSet<>();
    int seed = 0;
    for (Domain domain :
        List.of(
            MadeCohort.maskedVolume(9, 8, 4),
            MadeCohort.scattered(160, 2),
            MadeCohort.plane(50, 4))) {
      for (Alternative alternative : List.of(Alternative.TWO_SIDED, Alternative.GREATER)) {
        for (double effect : new double[] {0, 1.1}) {
          MadeCohort sample = MadeCohort.draw(domain, 11, 14, effect, seed++);
          TestProblem problem =
              sample.problem(
                  MadeCohort.kernel(KernelAccuracy.EXACT)
                      .with(Option.ALTERNATIVE, Names.of(alternative)),
                  19,
                  7,
                  4);
          Decision actual = new Calibrated().decide(problem);
          var expected =
              new PlainCalibrated(
                  domain,
                  MadeCohort.scores(problem.scoreMaps()),
                  column(actual, Column.Z),
                  column(actual, Column.AUXILIARY),
                  parameter(actual, "h_s"),
                  parameter(actual, "spacing"),
                  new double[] {1, alternative.seeks(-1) ? 1 : 0});
          assertThat(actual.report().globalTest().orElseThrow().p()).isEqualTo(expected.globalP);
          assertThat(actual.report().weighting().orElseThrow()).isEqualTo(expected.weighting);
          assertClose("q", expected.q, column(actual, Column.Q), 1e-7);
          kept.add(expected.weighting);
          globalPs.add(expected.globalP);
        }
      }
    }
    assertThat(kept).hasSizeGreaterThan(2);
    assertThat(globalPs).hasSizeGreaterThan(2);
  }

  @Test
  @Tag("trial")
  void fastKernelsChangeAtMostOnePercentOfAWeightingsDiscoveries() {

    MadeCohort volume = MadeCohort.draw(MadeCohort.maskedVolume(34, 28, 12), 20, 20, 0.7, 4);
    for (MadeCohort sample :
        List.of(
            MadeCohort.eeg(),
            volume,
            MadeCohort.draw(MadeCohort.scattered(3000, 5), 20, 20, 0.9, 6),
            discs())) {
      Decision expected = new Calibrated().decide(sample.problem(EXACT, 39));
      Decision fast =
          new Calibrated().decide(sample.problem(MadeCohort.kernel(KernelAccuracy.FAST), 39));
      long found = (long) Arrays.stream(column(expected, Column.DISCOVERY)).sum();
      assertThat(found).isGreaterThan(300);
      // Where two weightings all but tie, as on the EEG data, any small change can tip the choice
      // between them. The count then stays, but the locations are those of the other weighting.
      long changed =
          fast.report().weighting().equals(expected.report().weighting())
              ? differing(expected, fast, Column.DISCOVERY, 0)
              : Math.abs(found - (long) Arrays.stream(column(fast, Column.DISCOVERY)).sum());
      assertThat(changed).isLessThanOrEqualTo(found / 100);
    }
  }

  @Test
  void aLargeAreaThatIsHigherBringsNoDecreases() {
    int runsWithDecreases = 0;
    for (int seed = 0; seed < 20; seed++) {
      MadeCohort sample = MadeCohort.draw(MadeCohort.plane(40, 30), 20, 20, 0, seed);
      IntStream.range(0, 20)
          .forEach(row -> IntStream.range(0, 720).forEach(i -> sample.values()[row][i] += 1.3));
      Decision decision = new Calibrated().decide(sample.problem(EXACT, 39));
      double[] z = column(decision, Column.Z);
      double[] found = column(decision, Column.DISCOVERY);
      assertThat(StatUtils.sum(found)).isGreaterThan(600);
      runsWithDecreases +=
          IntStream.range(0, 1200).anyMatch(i -> found[i] == 1 && z[i] < 0) ? 1 : 0;
    }
    // One is expected, and five or more have a chance of 0.3%.
    assertThat(runsWithDecreases).isLessThan(5);
  }

  @Test
  void aHitWithoutASignCountsHalfEachWay() {
    TestProblem line = MadeCohort.draw(MadeCohort.plane(40, 1), 3, 3, 0, 1).problem(EXACT, 0);
    Kernels kernels =
        Kernels.of(new Scale(4, 1, false, line.layout().axes(), 4), 40, KernelAccuracy.EXACT, 0);
    var rates =
        new HitRates(
            kernels.lay(line.statistics().tested()).get(Kernels.Kind.WIDE),
            Knots.of(new double[40]));
    double[] p = Vectors.of(40, i -> i < 10 ? 0.1 : 0.11);
    ByDirection unsigned =
        rates.new Sums(new ScoreMap(Vectors.filled(40, Double.NaN), p))
            .at(new int[] {4})[0].joint();
    ByDirection signed =
        rates.new Sums(new ScoreMap(Vectors.filled(40, 1), p)).at(new int[] {4})[0].joint();
    assertThat(unsigned.up()).isEqualTo(unsigned.down()).isBetween(10 * signed.down(), signed.up());
  }

  @Test
  void levelsAreEighthsOfADoubling() {
    Random random = new Random(1);
    for (int trial = 0; trial < 20_000; trial++) {
      int level = random.nextInt(1, Levels.COUNT);
      double top = Levels.value(level);
      assertThat(top).isCloseTo(Math.pow(2, level / 8.0 - 64), withinPercentage(1e-12));
      for (double x :
          new double[] {
            top, Math.nextUp(Levels.value(level - 1)), top * random.nextDouble(0.92, 1)
          }) {
        assertThat(Levels.above(x)).isEqualTo(level);
      }
    }
    assertThat(Levels.above(0)).isZero();
    assertThat(Levels.above(Double.POSITIVE_INFINITY)).isEqualTo(Levels.COUNT);
  }

  @Test
  void warnsOfSmallGroupsWhoseVariancesDiffer() {
    assertThat(decide(12, i -> 1).warnings()).isEmpty();
    assertThat(decide(60, i -> 3).warnings()).isEmpty();
    Decision unequal = decide(12, i -> 3);
    assertThat(unequal.warnings()).singleElement().asString().contains("variances differ");
    assertThat(unequal.report().parameters()).containsEntry("auxiliary", "used");
    Decision patchy = decide(12, i -> i < 300 ? 3 : 1 / 3.0);
    assertThat(patchy.warnings()).isEqualTo(unequal.warnings());
    assertThat(patchy.report().parameters()).containsEntry("auxiliary", "unused");
  }

  private static Decision decide(int size, IntToDoubleFunction controlSpread) {
    MadeCohort sample = MadeCohort.draw(MadeCohort.plane(30, 20), size, size, 0, 7);
    for (int row = size; row < 2 * size; row++) {
      double[] values = sample.values()[row];
      sample.values()[row] =
          Vectors.of(values.length, i -> values[i] * controlSpread.applyAsDouble(i));
    }
    return new Calibrated().decide(sample.problem(EXACT, 39));
  }

  /** Nine discs. */
  private static MadeCohort discs() {
    MadeCohort sample = MadeCohort.draw(MadeCohort.plane(90, 90), 20, 20, 0, 8);
    IntStream.range(0, 20)
        .forEach(
            row ->
                IntStream.range(0, 8100)
                    .filter(i -> Math.hypot(Math.floorDiv(i, 90) % 30 - 15, i % 30 - 15) < 7)
                    .forEach(i -> sample.values()[row][i] += 0.7));
    return sample;
  }

  @Test
  void aStrongEffectIsNoInequalityOfVariances() {
    MadeCohort noise = MadeCohort.draw(MadeCohort.plane(30, 20), 30, 30, 0, 1);
    double[] age = new Random(2).doubles(60).toArray();
    for (double deviation : new double[] {1, 3}) {
      double[][] values = new double[60][];
      Arrays.setAll(
          values,
          row ->
              Arrays.stream(noise.values()[row])
                  .map(row < 30 ? x -> 50 + deviation * x : x -> x)
                  .toArray());
      MadeCohort strong = new MadeCohort(noise.domain(), values, noise.isCase());
      for (Model model :
          List.of(
              Models.twoSample(noise.isCase()),
              Models.twoSample(noise.isCase(), List.of(new Regressor("age", age)), new int[60]))) {
        assertThat(VarianceCheck.of(strong.problem(model, EXACT, 199, 600, 1)).smallAndUnequal())
            .isEqualTo(deviation > 1);
      }
    }
  }

  @Test
  void weightsThatFewRowsCarryBringNoExcessOfSmallPValues() {
    MadeCohort noise = MadeCohort.draw(MadeCohort.plane(100, 100), 100, 100, 0, 1);
    Random random = new Random(2);
    Regressor age = new Regressor("age", random.doubles(200).toArray());
    for (double[] weights :
        List.of(
            Vectors.of(200, row -> row % 25 == 0 ? 1e6 : 1),
            Vectors.of(200, row -> Math.exp(2 * random.nextGaussian())))) {
      for (Model model :
          List.of(
              Models.twoSample(noise.isCase()),
              Models.ofColumns(List.of(age), List.of(), new int[200], new int[200]))) {
        double[] p =
            MadeCohort.column(
                noise.problem(model.weighted(weights), EXACT, 19, 10_000, 1).scoreMaps().observed(),
                Column.P);
        // Each bound is three standard errors above what is expected.
        assertThat(Arrays.stream(p).filter(value -> value < 0.05).count()).isLessThan(566);
        assertThat(Arrays.stream(p).filter(value -> value < 0.001).count()).isLessThan(20);
      }
    }
  }

  @Test
  @Tag("trial")
  void smallGroupsWithPatchyVariancesSeldomReportAnything() {
    int reporting = 0;
    for (int seed = 0; seed < 100; seed++) {
      MadeCohort sample = MadeCohort.draw(MadeCohort.plane(40, 24), 10, 10, 0, seed);
      IntStream.range(0, 10)
          .forEach(
              row ->
                  Arrays.setAll(
                      sample.values()[row],
                      i -> sample.values()[row][i] * (i < 480 ? 3 : 1 / 3.0)));
      Decision decision =
          new Calibrated().decide(sample.problem(MadeCohort.kernel(KernelAccuracy.FAST), 39));
      reporting += StatUtils.sum(column(decision, Column.DISCOVERY)) > 0 ? 1 : 0;
    }
    // At a rate of 0.05, more than 11 have a chance of 0.4%.
    assertThat(reporting).isLessThanOrEqualTo(11);
  }

  @Test
  void onBinaryPairsTheAuxiliaryStatisticIsTheSameAfterSwaps() {
    MadeCohort sample =
        MadeCohort.draw(MadeCohort.plane(30, 20), 20, 20, 0, 1).map(x -> x > 0.8 ? 1 : 0);
    double[][] values = new double[40][];
    Arrays.setAll(values, row -> sample.values()[row < 20 ? row ^ 1 : row]);
    List<double[]> u =
        Stream.of(sample, new MadeCohort(sample.domain(), values, sample.isCase()))
            .map(one -> one.problem(Models.ofPairs(20), EXACT, 199, 600, 1).scoreMaps().observed())
            .map(tiles -> column(tiles, Column.AUXILIARY))
            .toList();
    assertClose("U", u.get(0), u.get(1), 1e-12);
  }
}
