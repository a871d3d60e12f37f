package napa.model;

import static napa.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import napa.math.Tails;
import napa.math.Vectors;
import napa.shard.Column;
import napa.shard.Tile;
import napa.testing.Sample;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.inference.TestUtils;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;

/** Observed and shuffled statistics against Commons Math, one location and labelling at a time. */
class DesignTest {
  private static final Shuffles SHUFFLES = new Shuffles(25, 3);

  @Test
  void shuffledGroupsGiveWelchsTestDespiteGapsAndAnOffset() {
    Sample sample =
        withGaps(Sample.draw(Sample.plane(6, 5), 70, 90, 0.5, 1).map(x -> x + 1e6), 0.1);
    Design design = new TwoGroups(sample.isCase());
    var measured = sample.measure(design);
    List<Tile> shuffled = shuffled(sample, design, SHUFFLES);
    int[][] subsets = SHUFFLES.subsets(160, IntStream.range(0, 70).toArray());
    for (int s = 0; s < subsets.length; s++) {
      boolean[] labels = new boolean[160];
      Arrays.stream(subsets[s]).forEach(row -> labels[row] = true);
      Sample relabelled = new Sample(sample.domain(), sample.values(), labels);
      for (int i = 0; i < 30; i++) {
        double[] first = relabelled.group(i, true);
        double[] second = relabelled.group(i, false);
        assertTest(shuffled.get(s), i, TestUtils.t(first, second), TestUtils.tTest(first, second));
        assertThat(measured.tile().get(Column.N_CASE)[i]).isEqualTo(sample.group(i, true).length);
      }
    }
  }

  @Test
  void aShuffleThatMakesALocationUntestableGivesTZero() {
    double gap = Double.NaN;
    double[][] values = {{1, 0}, {2, 0}, {4, 0}, {gap, 1}, {3, 1}, {7, 1}, {5, 1}, {gap, 0}};
    boolean[] isCase = {true, true, true, true, false, false, false, false};
    Shuffles all = new Shuffles(199, 1);
    List<Tile> shuffled =
        shuffled(new Sample(Sample.plane(2, 1), values, isCase), new TwoGroups(isCase), all);
    IntFunction<double[]> z = s -> new GroupScore().z(shuffled.get(s), Pooling.NONE);
    List<List<Integer>> subsets =
        Arrays.stream(all.subsets(8, new int[] {0, 1, 2, 3}))
            .map(rows -> Arrays.stream(rows).boxed().toList())
            .toList();
    assertThat(subsets).hasSize(69).doesNotHaveDuplicates().doesNotContain(List.of(0, 1, 2, 3));
    assertThat(z.apply(subsets.indexOf(List.of(0, 1, 3, 7)))[0]).isZero();
    assertThat(z.apply(subsets.indexOf(List.of(0, 1, 2, 7)))[1]).isZero();
    assertThat(z.apply(subsets.indexOf(List.of(0, 1, 2, 7)))[0]).isNegative();
  }

  @Test
  void aLocationNeedsThreeValuesHalfOfEachGroupAndSomeSpread() {
    Sample sample = Sample.draw(Sample.plane(4, 1), 8, 4, 0, 2);
    IntStream.range(0, 4).forEach(row -> sample.values()[row][0] = Double.NaN);
    IntStream.range(0, 5).forEach(row -> sample.values()[row][1] = Double.NaN);
    IntStream.range(8, 10).forEach(row -> sample.values()[row][2] = Double.NaN);
    IntStream.range(0, 12).forEach(row -> sample.values()[row][3] = row < 8 ? 0.1 : 0.7);
    for (Design design :
        List.of(
            new TwoGroups(sample.isCase()),
            new AdjustedGroups(
                sample.isCase(), List.of(new Random(1).doubles(12).toArray()), new int[12]))) {
      var measured = sample.measure(design);
      assertThat(measured.tile().sites().locations()).containsExactly(0);
      assertThat(measured.untested()).containsExactly(2, 1, 0, 0);
    }
  }

  @Test
  void withoutCovariatesTheModelIsWelchs() {
    Sample sample = withGaps(Sample.draw(Sample.plane(6, 5), 15, 25, 1, 4), 0.1);
    var adjusted =
        sample.measure(new AdjustedGroups(sample.isCase(), List.of(), new int[40])).tile();
    sample
        .measure(new TwoGroups(sample.isCase()))
        .tile()
        .columns()
        .forEach(
            (column, values) -> assertClose(column.name(), values, adjusted.get(column), 1e-12));
  }

  @Test
  void covariatesAreShuffledByFreedmanAndLaneWithinStrata() {
    int n = 36;
    int[] strata = IntStream.range(0, n).map(row -> row % 2).toArray();
    double[] age = new Random(5).doubles(n, 20, 80).toArray();
    double[] site = Arrays.stream(strata).asDoubleStream().toArray();
    Sample sample = withGaps(Sample.draw(Sample.plane(5, 4), 16, 20, 1, 6), 0.03);
    Design design = new AdjustedGroups(sample.isCase(), List.of(age, site), strata);

    List<Tile> shuffled = shuffled(sample, design, SHUFFLES);
    int[][] permutations = SHUFFLES.permutations(strata);
    for (int location = 0; location < 20; location++) {
      int i = location;
      List<Integer> rows =
          IntStream.range(0, n)
              .filter(row -> !Double.isNaN(sample.values()[row][i]))
              .boxed()
              .toList();
      var reduced = new OLSMultipleLinearRegression();
      reduced.newSampleData(
          rows.stream().mapToDouble(row -> sample.values()[row][i]).toArray(),
          rows.stream().map(row -> new double[] {age[row], site[row]}).toArray(double[][]::new));
      double[] residuals = reduced.estimateResiduals();
      double[][] model =
          rows.stream()
              .map(row -> new double[] {sample.isCase()[row] ? 1 : 0, 1, age[row], site[row]})
              .toArray(double[][]::new);
      for (int s = 0; s < permutations.length; s++) {
        int[] order = permutations[s];
        assertThat(Arrays.stream(order).map(row -> strata[row]).toArray()).isEqualTo(strata);
        double[] permuted =
            rows.stream()
                .mapToDouble(
                    row ->
                        residuals[
                            rows.indexOf(
                                IntStream.iterate(order[row], next -> order[next])
                                    .filter(rows::contains)
                                    .findFirst()
                                    .orElseThrow())])
                .toArray();
        double[] test = hc2(model, permuted);
        assertTest(shuffled.get(s), i, test[0], test[1]);
      }
    }
  }

  @Test
  void pairsAreTestedByTheirDifferencesAndFlipped() {
    Sample sample = withGaps(Sample.draw(Sample.plane(5, 4), 15, 15, 1, 7), 0.05);
    Design design = new Pairs(15);
    var measured = sample.measure(design);
    List<Tile> shuffled = shuffled(sample, design, SHUFFLES);
    int[][] flips = SHUFFLES.flips(15);
    for (int location = 0; location < 20; location++) {
      int i = location;
      double[][] v = sample.values();
      int[] pairs =
          IntStream.range(0, 15)
              .filter(k -> !Double.isNaN(v[2 * k][i] + v[2 * k + 1][i]))
              .toArray();
      double[] d = Arrays.stream(pairs).mapToDouble(k -> v[2 * k][i] - v[2 * k + 1][i]).toArray();
      double[] sums =
          Arrays.stream(pairs).mapToDouble(k -> v[2 * k][i] + v[2 * k + 1][i]).toArray();
      SimpleRegression line = new SimpleRegression();
      IntStream.range(0, d.length).forEach(k -> line.addData(d[k], sums[k]));
      double[] rest = Vectors.of(d.length, k -> sums[k] - line.getSlope() * d[k]);
      assertThat(measured.tile().get(Column.STATISTIC)[i])
          .isCloseTo(TestUtils.t(0, d), within(1e-12));
      assertThat(measured.tile().get(Column.P)[i]).isCloseTo(TestUtils.tTest(0, d), within(1e-12));
      assertThat(measured.tile().get(Column.AUXILIARY)[i])
          .isCloseTo(StatUtils.mean(rest) / Math.sqrt(StatUtils.variance(rest)), within(1e-12));
      for (int s = 0; s < flips.length; s++) {
        int[] flipped = flips[s];
        double[] signed =
            Vectors.of(d.length, k -> Arrays.binarySearch(flipped, pairs[k]) >= 0 ? -d[k] : d[k]);
        assertTest(shuffled.get(s), i, TestUtils.t(0, signed), TestUtils.tTest(0, signed));
      }
    }
  }

  @Test
  void permutationsAreUniform() {
    Map<String, Long> counts =
        Arrays.stream(new Shuffles(24_000, 1).permutations(new int[4]))
            .collect(Collectors.groupingBy(Arrays::toString, Collectors.counting()));
    assertThat(counts).hasSize(24);
    assertThat(
            TestUtils.chiSquareTest(
                Vectors.filled(24, 1000),
                counts.values().stream().mapToLong(Long::longValue).toArray()))
        .isGreaterThan(0.001);
  }

  /** t and p of the first column's coefficient. */
  private static double[] hc2(double[][] model, double[] y) {
    RealMatrix x = MatrixUtils.createRealMatrix(model);
    RealMatrix solve = MatrixUtils.inverse(x.transpose().multiply(x)).multiply(x.transpose());
    RealMatrix hat = x.multiply(solve);
    double[] fitted = hat.operate(y);
    double[] parts = new double[2];
    double[] means = new double[2];
    double[] variances = new double[2];
    RealMatrix residual = MatrixUtils.createRealIdentityMatrix(y.length).subtract(hat);
    double[] weights =
        Vectors.of(y.length, i -> Math.pow(solve.getEntry(0, i), 2) / residual.getEntry(i, i));
    for (int i = 0; i < y.length; i++) {
      int group = (int) model[i][0];
      parts[group] += weights[i] * Math.pow(y[i] - fitted[i], 2);
      means[group] += weights[i] * residual.getEntry(i, i);
      for (int j = 0; j < y.length; j++) {
        variances[group] += weights[i] * weights[j] * Math.pow(residual.getEntry(i, j), 2);
      }
    }
    double t = solve.operate(y)[0] / Math.sqrt(parts[0] + parts[1]);
    double f = parts[0] / (parts[0] + parts[1]);
    double df =
        1
            / (Math.pow(f / means[0], 2) * variances[0]
                + Math.pow((1 - f) / means[1], 2) * variances[1]);
    return new double[] {t, 2 * new TDistribution(null, df).cumulativeProbability(-Math.abs(t))};
  }

  /** The columns of each shuffle. */
  private static List<Tile> shuffled(Sample sample, Design design, Shuffles shuffles) {
    List<Tile> tests = new ArrayList<>();
    new Measurement(design, false)
        .relabel(
            sample.block(),
            design.relabelling(shuffles),
            (labelling, first, tile) ->
                tests.add(tile.select(IntStream.range(0, tile.size()).toArray())));
    return tests.subList(1, tests.size());
  }

  /** Shuffles are summed in floats. Pairs give their t, and groups its parts. */
  private static void assertTest(Tile tests, int i, double t, double p) {
    double statistic = tests.get(Column.STATISTIC)[i];
    double df = tests.has(Column.DF) ? tests.get(Column.DF)[i] : Double.NaN;
    if (tests.has(Column.CASE_DF)) {
      double a = tests.get(Column.CASE_SQUARED_SE)[i];
      double b = tests.get(Column.CONTROL_SQUARED_SE)[i];
      statistic = tests.get(Column.DIFFERENCE)[i] / Math.sqrt(a + b);
      df =
          (a + b)
              * (a + b)
              / (a * a / tests.get(Column.CASE_DF)[i] + b * b / tests.get(Column.CONTROL_DF)[i]);
    }
    assertThat(statistic).isCloseTo(t, within(1e-4));
    assertThat(Tails.student(statistic, df)).isCloseTo(p, withinPercentage(0.01));
  }

  private static Sample withGaps(Sample sample, double share) {
    Random random = new Random(9);
    return sample.map(value -> random.nextDouble() < share ? Double.NaN : value);
  }
}
