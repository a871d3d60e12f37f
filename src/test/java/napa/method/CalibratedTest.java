package napa.method;

import static napa.method.PublishedTest.differing;
import static napa.method.PublishedTest.parameter;
import static napa.testing.Close.assertClose;
import static napa.testing.Sample.column;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import napa.design.AdjustedGroups;
import napa.design.ShuffledTest;
import napa.design.Shuffles;
import napa.design.TwoGroups;
import napa.math.Vectors;
import napa.space.Domain;
import napa.space.Sites;
import napa.space.Span;
import napa.stage.Column;
import napa.stage.Shards;
import napa.stage.Tile;
import napa.testing.Csv;
import napa.testing.Needs;
import napa.testing.Sample;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;

class CalibratedTest {
  private static final Settings EXACT = Settings.of(0.05, Kernel.EXACT);

  @Test
  void aCovariateThatDiffersBetweenTheGroupsBringsNoExcessOfSmallPValues() {
    Sample noise = Sample.draw(Sample.plane(300, 200), 20, 20, 0, 1);
    Random random = new Random(2);
    double[] age = Vectors.of(40, row -> random.nextGaussian() + (row < 20 ? 2 : 0));
    double[] mostlyCases = Vectors.of(40, row -> row < 16 || row >= 36 ? 1 : 0);
    for (double[] covariate : List.of(age, mostlyCases)) {
      var tests = adjusted(noise, covariate);
      double[] p = Sample.column(tests.tiles(), Column.P);
      // 60 are expected, and 83 is three standard errors more.
      assertThat(Arrays.stream(p).filter(value -> value < 0.001).count()).isBetween(15L, 83L);
      assertThat(tests.areSmallAndUnequal()).isFalse();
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
          Sample noise = Sample.draw(Sample.plane(200, 100), 40, 80, 0, 1);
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
    Sample raised = Sample.draw(Sample.plane(200, 100), 40, 80, 0, 1).map(x -> x + 10);
    assertThat(correlationWithU(adjusted(raised, age), t -> t * t)).isBetween(-0.03, 0.03);
  }

  private static StudentTests adjusted(Sample sample, double[] covariate) {
    var design =
        new AdjustedGroups(
            sample.isCase(), List.of(covariate), new int[covariate.length], Shuffles.NONE);
    return StudentTests.of(sample.evidence(design, EXACT, sample.domain().size(), 1));
  }

  private static double correlationWithU(StudentTests tests, DoubleUnaryOperator ofT) {
    return new PearsonsCorrelation()
        .correlation(
            Sample.column(tests.tiles(), Column.AUXILIARY),
            Arrays.stream(Sample.column(tests.tiles(), Column.STATISTIC)).map(ofT).toArray());
  }

  @Test
  void matchesTheEegReference() {
    Csv expected = Csv.read(Needs.shared("expected/eeg-calibrated.csv"));
    Evidence evidence = Sample.eeg().evidence(EXACT, 1);
    Tile tile =
        Tile.concat(
                Calibrated.scored(StudentTests.of(evidence).tiles(), 4096).collect(part -> part))
            .sortedByLocation();
    Patch patch = new Patch(tile, new Span(0, 4096), Calibrated.kernels(evidence));
    patch.useObserved();
    Weights weights =
        new Weights(patch, List.of(), Alternative.TWO_SIDED, 3, patch.locationsByKnot());
    weights.update(0, patch.hitsByKnot());
    double[] e = new double[4096];
    patch.evidence(e);
    Map.of(
            "t",
            tile.get(Column.STATISTIC),
            "df",
            tile.get(Column.DF),
            "p",
            tile.get(Column.P),
            "U",
            tile.get(Column.AUXILIARY),
            "e",
            e,
            "joint_up",
            weights.of(Weighting.JOINT).up(),
            "joint_down",
            weights.of(Weighting.JOINT).down(),
            "auxiliary_up",
            weights.of(Weighting.AUXILIARY).up(),
            "auxiliary_down",
            weights.of(Weighting.AUXILIARY).down())
        .forEach((name, values) -> assertClose(name, expected.numbers(name), values, 1e-6));
    assertClose(
        "score",
        Arrays.stream(expected.numbers("score")).map(Patch::clippedScore).toArray(),
        tile.get(Column.SCORE),
        1e-6);
    Tally[] tallies = new Tallying(patch, Alternative.TWO_SIDED).of(weights);
    assertThat(tallies[Weighting.JOINT.ordinal()].mass())
        .isCloseTo(1519.698, withinPercentage(1e-4));
    assertThat(tallies[Weighting.AUXILIARY.ordinal()].mass())
        .isCloseTo(2074.168, withinPercentage(1e-4));
    assertThat(tallies[Weighting.LOCAL.ordinal()].mass())
        .isCloseTo(124.8411, withinPercentage(1e-4));
  }

  @Test
  void tilesAndBatchesEqualTheWholeProcedureOverAllPairs() {
    Set<String> kept = new HashSet<>();
    Set<Double> globalPs = new HashSet<>();
    int seed = 0;
    for (Domain domain :
        List.of(Sample.maskedVolume(9, 8, 4), Sample.scattered(160, 2), Sample.plane(50, 4))) {
      for (Alternative alternative : List.of(Alternative.TWO_SIDED, Alternative.GREATER)) {
        for (double effect : new double[] {0, 1.1}) {
          Sample sample = Sample.draw(domain, 11, 14, effect, seed++);
          Decision tests = Method.CALIBRATED.decide(sample.evidence(EXACT, 0));
          Decision actual =
              Method.CALIBRATED.decide(
                  sample.evidence(
                      new Settings(0.05, alternative, Kernel.EXACT, Map.of(), 0), 19, 7, 40));
          List<double[]> t = new ArrayList<>(List.of(column(tests, Column.STATISTIC)));
          List<double[]> p = new ArrayList<>(List.of(column(tests, Column.P)));
          for (int[] shuffle :
              sample.measure(new TwoGroups(sample.isCase(), new Shuffles(19, 1))).shuffled()) {
            t.add(Arrays.stream(shuffle).mapToDouble(ShuffledTest::t).toArray());
            p.add(Arrays.stream(shuffle).mapToDouble(ShuffledTest::p).toArray());
          }
          var expected =
              new PlainCalibrated(
                  domain,
                  t,
                  p,
                  column(tests, Column.AUXILIARY),
                  parameter(actual, "h_s"),
                  parameter(actual, "spacing"),
                  new double[] {alternative.up, alternative.down});
          assertThat(actual.globalP()).isEqualTo(expected.globalP);
          assertThat(actual.weighting()).isEqualTo(expected.weighting);
          assertClose("q", expected.q, column(actual, Column.Q), 1e-7);
          kept.add(expected.weighting);
          globalPs.add(expected.globalP);
        }
      }
    }
    assertThat(kept).hasSizeGreaterThan(1);
    assertThat(globalPs).hasSizeGreaterThan(2);
  }

  @Test
  void fastKernelsChangeAtMostOnePercentOfAWeightingsDiscoveries() {
    Decision exact = Method.CALIBRATED.decide(Sample.eeg().evidence(EXACT, 199));
    assertThat(Arrays.stream(column(exact, Column.DISCOVERY)).sum()).isBetween(500.0, 570.0);
    Sample volume = Sample.draw(Sample.maskedVolume(34, 28, 12), 20, 20, 0.7, 4);
    for (Sample sample :
        List.of(Sample.eeg(), volume, Sample.draw(Sample.scattered(3000, 5), 20, 20, 0.9, 6))) {
      Decision expected = Method.CALIBRATED.decide(sample.evidence(EXACT, 39));
      Decision fast = Method.CALIBRATED.decide(sample.evidence(Settings.of(0.05, Kernel.FAST), 39));
      long found = (long) Arrays.stream(column(expected, Column.DISCOVERY)).sum();
      assertThat(found).isGreaterThan(300);
      // Where two weightings all but tie, as on the EEG data, any small change can tip the choice
      // between them. The count then stays, but the locations are those of the other weighting.
      long changed =
          fast.weighting().equals(expected.weighting())
              ? differing(expected, fast, Column.DISCOVERY, 0)
              : Math.abs(found - (long) Arrays.stream(column(fast, Column.DISCOVERY)).sum());
      assertThat(changed).isLessThanOrEqualTo(found / 100);
    }
  }

  @Test
  void outskirtsGiveWhatOnePatchOverEverythingGives() {
    Map<Tuning, Double> wide = Map.of(Tuning.SPATIAL_BANDWIDTH, 14.0);
    Settings fast = new Settings(0.05, Alternative.TWO_SIDED, Kernel.FAST, wide, 0);
    int seed = 0;
    for (Domain domain :
        List.of(Sample.maskedVolume(70, 30, 5), Sample.plane(90, 30), Sample.scattered(6000, 3))) {
      for (int shuffles : new int[] {0, 19}) {
        Sample sample = Sample.draw(domain, 12, 12, 1, seed++);
        Evidence inTiles = sample.evidence(fast, shuffles, 90, 200);
        Shards<Tile> scored = Calibrated.scored(StudentTests.of(inTiles).tiles(), domain.size());
        assertThat(
                new Batches(inTiles, scored, Calibrated.kernels(inTiles))
                    .outskirts()
                    .collect(List::size))
            .anyMatch(tiles -> tiles > 5);
        Decision expected = Method.CALIBRATED.decide(sample.evidence(fast, shuffles));
        Decision actual = Method.CALIBRATED.decide(inTiles);
        assertThat(actual.globalP()).isEqualTo(expected.globalP());
        for (Column name : List.of(Column.PRIOR, Column.WEIGHT, Column.Q)) {
          assertClose(name.name(), column(expected, name), column(actual, name), 1e-10);
        }
      }
    }
  }

  @Test
  void anOutskirtCountsAHitWithoutASignHalfEachWay() {
    Tile tile =
        Tile.of(Sites.of(Sample.plane(5, 1), new int[] {0, 1, 2, 3, 4}))
            .with(Column.STATISTIC, new double[] {2, -2, Double.NaN, 0, 1})
            .with(Column.P, new double[] {0.1, 0.05, 0.01, 0.01, 0.11})
            .with(Column.SCORE, i -> 0);
    double[] up = new double[5];
    double[] down = new double[5];
    Outskirt.of(tile, 0).addHits(0, true, (sites, knots, site, value) -> up[site] += value);
    Outskirt.of(tile, 0).addHits(0, false, (sites, knots, site, value) -> down[site] += value);
    assertThat(up).containsExactly(1, 0, 0.5, 0.5, 0);
    assertThat(down).containsExactly(0, 1, 0.5, 0.5, 0);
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
    assertThat(warnings(12, i -> 1)).isEmpty();
    assertThat(warnings(60, i -> 3)).isEmpty();
    assertThat(warnings(12, i -> 3)).singleElement().asString().contains("variances differ");
    assertThat(warnings(12, i -> i < 300 ? 3 : 1 / 3.0))
        .hasSize(2)
        .last()
        .asString()
        .contains("left out of the weights");
  }

  private static List<String> warnings(int size, IntToDoubleFunction controlSpread) {
    Sample sample = Sample.draw(Sample.plane(30, 20), size, size, 0, 7);
    for (int row = size; row < 2 * size; row++) {
      double[] values = sample.values()[row];
      sample.values()[row] =
          Vectors.of(values.length, i -> values[i] * controlSpread.applyAsDouble(i));
    }
    return Method.CALIBRATED.decide(sample.evidence(EXACT, 39)).warnings();
  }
}
