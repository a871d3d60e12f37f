package napa.resample;

import static napa.testing.Close.assertClose;
import static napa.testing.MadeCohort.column;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import napa.math.Vectors;
import napa.model.MissingDataRule;
import napa.model.Model;
import napa.model.Models;
import napa.model.Observed;
import napa.model.Pooling;
import napa.model.Regressor;
import napa.model.Shuffles;
import napa.model.Variance;
import napa.model.VarianceSums;
import napa.options.KernelAccuracy;
import napa.options.Options;
import napa.procedure.TestProblem;
import napa.shard.Column;
import napa.testing.Csv;
import napa.testing.MadeCohort;
import napa.testing.Needs;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.inference.TestUtils;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.junit.jupiter.api.Test;

/** Step 1: one formula for every labelling. */
class ScoreMapsTest {
  private static final Options EXACT = MadeCohort.kernel(KernelAccuracy.EXACT);

  /** What a z loses on its way between tasks, and the rounding of floats before that. */
  private static final double JOURNEY = 0.5 / 2048 + 1e-5;

  @Test
  void zAndUMatchTheEegReference() {
    Csv expected = Csv.read(Needs.shared("expected/eeg-default.csv"));
    Csv scores = Csv.read(Needs.shared("expected/eeg-score.csv"));
    MadeCohort eeg = MadeCohort.eeg();
    Model model = Models.twoSample(eeg.isCase());
    Observed observed = model.observe(eeg.block(), MissingDataRule.HALF);
    Variance variance = model.variance();
    VarianceSums sums = VarianceSums.of(variance, observed.fit());
    Map.of("z_c0", 0.0, "z_c0.5", 0.5, "z_c1", 1.0)
        .forEach(
            (name, c) ->
                assertClose(
                    name,
                    scores.numbers(name),
                    variance.z(observed.fit(), new Pooling(sums, c)),
                    1e-9));
    assertClose(
        "U",
        expected.numbers("U"),
        variance.auxiliary(observed, new Pooling(sums, 0), false),
        1e-9);
  }

  @Test
  void aShuffleGivesTheMapThatItsLabelsWouldGiveIfTheyHadBeenObserved() {
    for (double gaps : new double[] {0, 0.03}) {
      Random random = new Random(1);
      MadeCohort sample =
          MadeCohort.draw(MadeCohort.plane(20, 15), 4, 7, 0, 2)
              .map(x -> Math.exp(0.7 * x))
              .map(x -> random.nextDouble() < gaps ? Double.NaN : x);
      // Each location keeps enough values for every labelling to test it.
      for (int i = 0; i < 300; i++) {
        for (int row = 0, missing = 0; row < 11; row++) {
          missing += Double.isNaN(sample.values()[row][i]) ? 1 : 0;
          sample.values()[row][i] = missing > 1 ? random.nextDouble() : sample.values()[row][i];
        }
      }
      ScoreMaps maps = sample.problem(EXACT, 999).scoreMaps();
      List<double[]> z = MadeCohort.scores(maps);
      assertThat(z).hasSize(330);
      assertThat(maps.variancePrior().orElseThrow().poolings())
          .anyMatch(pooling -> pooling.shrinkage() > 0.3);
      // All other labellings are used, in the order of their case rows.
      List<int[]> subsets = new ArrayList<>();
      CombinatoricsUtils.combinationsIterator(11, 4).forEachRemaining(subsets::add);
      for (int labelling = 0; labelling < 330; labelling += 47) {
        boolean[] isCase = new boolean[11];
        Arrays.stream(subsets.get(labelling)).forEach(row -> isCase[row] = true);
        var other = new MadeCohort(sample.domain(), sample.values(), isCase).problem(EXACT, 999);
        assertClose("z", column(other.scoreMaps().observed(), Column.Z), z.get(labelling), JOURNEY);
      }
    }
  }

  @Test
  void aFlipGivesTheMapOfTheSwappedPairs() {
    MadeCohort sample = MadeCohort.draw(MadeCohort.plane(10, 5), 6, 6, 0.5, 3);
    List<double[]> z =
        MadeCohort.scores(sample.problem(Models.ofPairs(6), EXACT, 999, 50, 1).scoreMaps());
    for (int bits = 9; bits < 64; bits += 9) {
      double[][] values = new double[12][];
      for (int row = 0; row < 12; row++) {
        values[row] = sample.values()[row ^ ((bits >> (row / 2)) & 1)];
      }
      // Flipped signs are symmetric, so their score is Wallace's, with no correction for skew.
      double[] expected =
          Vectors.of(
              50,
              i -> {
                double t =
                    TestUtils.t(0, Vectors.of(6, k -> values[2 * k][i] - values[2 * k + 1][i]));
                return Math.signum(t) * Math.sqrt(5 * Math.log1p(t * t / 5)) * 41 / 43;
              });
      assertClose("z", expected, z.get(bits), JOURNEY);
    }
  }

  @Test
  void cKeepsWhatShufflingDoesNotExplainOfRho() {
    MadeCohort sample = MadeCohort.draw(MadeCohort.plane(20, 15), 4, 7, 0, 4);
    for (int row = 0; row < 4; row++) {
      double[] values = sample.values()[row];
      Arrays.setAll(values, i -> values[i] * (i < 150 ? 2 : 0.5));
    }
    List<Double> rho = new ArrayList<>();
    CombinatoricsUtils.combinationsIterator(11, 4)
        .forEachRemaining(
            rows -> {
              boolean[] isCase = new boolean[11];
              Arrays.stream(rows).forEach(row -> isCase[row] = true);
              MadeCohort other = new MadeCohort(sample.domain(), sample.values(), isCase);
              double[] g =
                  Vectors.of(
                      300,
                      i ->
                          1
                              / (1
                                  + 2
                                      * StatUtils.variance(other.group(i, false))
                                      / StatUtils.variance(other.group(i, true))));
              double mean = StatUtils.mean(g);
              rho.add(StatUtils.populationVariance(g) / Math.pow(mean * (1 - mean), 2));
            });
    double median = StatUtils.percentile(rho.stream().mapToDouble(x -> x).toArray(), 50);
    VariancePrior variancePrior =
        sample.problem(EXACT, 999).scoreMaps().variancePrior().orElseThrow();
    assertClose(
        "c",
        rho.stream().mapToDouble(own -> 1 - Math.pow(Math.min(1, median / own), 3)).toArray(),
        variancePrior.poolings().stream().mapToDouble(Pooling::shrinkage).toArray(),
        1e-5);
    assertThat(variancePrior.patchy()).isTrue();
  }

  @Test
  void skewedValuesInLopsidedGroupsBringNoExcessOfSmallPValues() {
    Random random = new Random(2);
    double[] age = Vectors.of(115, row -> random.nextGaussian() + (row < 15 ? 1 : 0));
    MadeCohort skewed =
        MadeCohort.draw(MadeCohort.plane(300, 200), 15, 100, 0, 1).map(x -> Math.exp(0.6 * x));
    MadeCohort gappy = skewed.map(x -> random.nextDouble() < 0.1 ? Double.NaN : x);

    for (TestProblem problem :
        List.of(
            skewed.problem(EXACT, 19),
            gappy.problem(EXACT, 19),
            skewed.problem(
                Models.twoSample(skewed.isCase(), List.of(new Regressor("age", age)), new int[115]),
                EXACT,
                19,
                60_000,
                1))) {
      double[] z = column(problem.scoreMaps().observed(), Column.Z);
      double[] t = column(problem.scoreMaps().observed(), Column.STATISTIC);
      // 30 are expected in each tail, and 47 is three standard errors more.
      assertThat(Arrays.stream(z).filter(value -> value > 3.2905).count()).isLessThanOrEqualTo(47);
      assertThat(Arrays.stream(z).filter(value -> value < -3.2905).count()).isLessThanOrEqualTo(47);
      assertThat(Arrays.stream(t).filter(value -> value < -3.2905).count()).isGreaterThan(200);
    }
  }

  @Test
  void fewLocationsGetMoreShufflesByDefault() {
    Shuffles usual = new Shuffles(199, 1, true);
    assertThat(IntStream.of(55, 20_000, 228_917).map(m -> usual.forLocations(m).wanted()))
        .containsExactly(1999, 500, 199);
    assertThat(new Shuffles(99, 1).forLocations(55).wanted()).isEqualTo(99);
  }
}
