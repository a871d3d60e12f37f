package napa.model;

import static napa.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.math.Vectors;
import napa.options.Options;
import napa.procedure.Decision;
import napa.procedure.Procedure;
import napa.procedure.calibrated.Calibrated;
import napa.shard.Column;
import napa.shard.Shards;
import napa.shard.Tile;
import napa.testing.MadeCohort;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.inference.TestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.FieldSource;

/** What holds for every kind of design. */
class ModelTest {
  /**
   * Location k has an estimate of k + 1 standard errors, in the same normal or skewed noise. The
   * pooling is that of a map of noise, as if the effect were rare.
   */
  @ParameterizedTest
  @EnumSource
  void theScoreDoesNotFallAsAnEffectGrows(Designs design) {
    for (int seed = 0; seed < 40; seed++) {
      Model model = design.model(seed);
      boolean skewed = seed % 2 == 1;
      MadeCohort noise =
          MadeCohort.draw(MadeCohort.plane(200, 1), 18, 30, 0, seed)
              .map(x -> skewed ? (Math.exp(0.6 * x) - Math.exp(0.18)) / 0.79 : x);
      Variance variance = model.variance();
      VarianceSums sums =
          VarianceSums.of(variance, model.observe(noise.block(), MissingDataRule.HALF).fit());
      double[] own = withoutEffect(model, noise.block().column(0));
      double[] exposure = model.tested().get(model.tested().size() - 1).values();
      double error = Math.sqrt(StatUtils.sumSq(model.weights()));
      for (int sign : new int[] {1, -1}) {
        MadeCohort growing = MadeCohort.draw(MadeCohort.plane(30, 1), 18, 30, 0, 0);
        IntStream.range(0, own.length)
            .forEach(
                row ->
                    Arrays.setAll(
                        growing.values()[row],
                        k -> own[row] + sign * (k + 1) * error * exposure[row]));
        Fit fit = model.observe(growing.block(), MissingDataRule.HALF).fit();
        for (double c : new double[] {0, 0.5, 1}) {
          double[] z = variance.z(fit, new Pooling(sums, c, UnitSkew.of(model, noise.block())));
          double direction = model.isSigned() ? sign : 1;
          // The limit that docs/method.md names: a few cases, whose effect runs against the skew.
          double upTo =
              design == Designs.RARE_CASES && skewed && sign < 0 && c < 1
                  ? 4.5
                  : Double.POSITIVE_INFINITY;
          for (int k = 1; k < 30; k++) {
            assertThat(direction * z[k])
                .as("seed %d, c %s, %d standard errors", seed, c, sign * (k + 1))
                .isGreaterThanOrEqualTo(Math.min(upTo, direction * z[k - 1]) - 1e-9);
          }
        }
      }
    }
  }

  /** The values less what the tested columns' estimates explain. */
  private static double[] withoutEffect(Model model, double[] values) {
    PlainFit plain = new PlainFit(model, values);
    double[] estimates = plain.estimates(plain.nullResiduals);
    return Vectors.of(
        values.length,
        row ->
            values[row]
                - Vectors.dot(
                    estimates,
                    Vectors.of(estimates.length, s -> model.tested().get(s).values()[row])));
  }

  /** Any other columns with the same span, and the contrasts that then ask the same. */
  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = ".*(PAIRS|BETWEEN_UNITS)")
  void howAQuestionIsWrittenChangesNothing(Designs design) {
    Random random = new Random(4);
    Model model = design.model(2);
    List<Regressor> columns = model.matrix().columns();
    int p = columns.size();
    int q = model.tested().size();
    RealMatrix mixing = MatrixUtils.createRealMatrix(p, p);
    IntStream.range(0, p).forEach(j -> mixing.setRow(j, random.doubles(p, -1, 1).toArray()));
    RealMatrix mixed =
        mixing.multiply(
            MatrixUtils.createRealMatrix(
                columns.stream().map(Regressor::values).toArray(double[][]::new)));
    List<Regressor> other =
        IntStream.range(0, p).mapToObj(j -> new Regressor("", mixed.getRow(j))).toList();
    Model rewritten =
        new Model(
            new ModelMatrix(other, model.matrix().strata(), model.units()),
            new Contrast(
                IntStream.range(0, q).mapToObj(s -> mixing.getColumn(q - 1 - s)).toList(),
                model.contrast().cells()));
    MadeCohort sample =
        MadeCohort.draw(MadeCohort.plane(12, 10), 18, 30, 1.5, 5)
            .map(x -> Math.exp(0.4 * x))
            .map(x -> random.nextDouble() < 0.02 ? Double.NaN : x);
    List<Decision> decisions =
        Stream.of(model, rewritten)
            .map(one -> new Calibrated().decide(sample.problem(one, Options.DEFAULTS, 39, 50, 1)))
            .toList();
    assertThat(rewritten.labellings()).isEqualTo(model.labellings());
    for (Column column : List.of(Column.STATISTIC, Column.Z, Column.AUXILIARY, Column.DISCOVERY)) {
      assertClose(
          column.name(),
          MadeCohort.column(decisions.get(0), column),
          MadeCohort.column(decisions.get(1), column),
          1e-5);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"GROUPS", "ADJUSTED_GROUPS", "INTERACTION", "LEVELS", "BETWEEN_UNITS"})
  void aLocationNeedsHalfOfEachCellAndSomeNoise(Designs design) {
    MadeCohort sample = MadeCohort.draw(MadeCohort.plane(5, 1), 18, 30, 0, 2);
    Model model = design.model(1);
    double[][] values = sample.values();
    IntStream.range(0, 9).forEach(row -> values[row][0] = Double.NaN);
    IntStream.range(0, 10).forEach(row -> values[row][1] = Double.NaN);
    IntStream.range(18, 34).forEach(row -> values[row][2] = Double.NaN);
    IntStream.range(0, 48).forEach(row -> values[row][3] = 0.1);
    IntStream.range(0, 48)
        .forEach(row -> values[row][4] = 0.1 + 0.6 * model.tested().get(0).values()[row]);
    Observed observed = model.observe(sample.block(), MissingDataRule.HALF);
    assertThat(observed.tile().sites().locations()).containsExactly(0);
    assertThat(observed.untested().get(Untested.TOO_FEW_VALUES)).containsExactlyInAnyOrder(1, 2);
    assertThat(observed.untested().get(Untested.CONSTANT)).containsExactly(3);
    assertThat(observed.untested().get(Untested.EXACT_FIT)).containsExactly(4);
  }

  @Test
  void permutationsAreUniform() {
    Map<String, Long> counts =
        Arrays.stream(Permutations.random(new int[4], new Shuffles(24_000, 1)))
            .collect(Collectors.groupingBy(Arrays::toString, Collectors.counting()));
    assertThat(counts).hasSize(24);
    assertThat(
            TestUtils.chiSquareTest(
                Vectors.filled(24, 1000),
                counts.values().stream().mapToLong(Long::longValue).toArray()))
        .isGreaterThan(0.001);
  }

  @Test
  void fewLabellingsAreEachUsedOnceWithinTheirStrata() {
    int[] strata = {0, 1, 0, 1, 0, 1, 0};
    double[] level = {0, 0, 1, 1, 1, 2, 2};
    Permutations permutations = Permutations.of(strata, List.of(level));
    int[][] orders = permutations.shuffles(new Shuffles(199, 1));
    // 4!/2! in the first stratum, and 3! in the second.
    assertThat(permutations.labellings()).isEqualTo(72);
    assertThat(
            Arrays.stream(orders)
                .map(order -> Arrays.toString(Vectors.select(level, Vectors.inverse(order, 7)))))
        .hasSize(71)
        .doesNotHaveDuplicates()
        .doesNotContain(Arrays.toString(level));
    assertThat(
            Arrays.stream(orders).map(order -> Arrays.stream(order).map(g -> strata[g]).toArray()))
        .containsOnly(strata);
  }

  @ParameterizedTest
  @FieldSource("napa.pipeline.Procedures#ALL")
  void everyMethodFindsAnFsSignalWhateverTheTiles(Procedure method) {
    MadeCohort sample = MadeCohort.draw(MadeCohort.plane(20, 10), 18, 30, 2.2, 4);
    IntStream.range(0, 200)
        .forEach(
            i -> sample.values()[i % 48][i] = i % 3 == 0 ? Double.NaN : sample.values()[i % 48][i]);
    Model design = Designs.LEVELS.model(1);
    double[] found =
        MadeCohort.column(
            method.decide(sample.problem(design, Options.DEFAULTS, 39, 200, 1)), Column.DISCOVERY);
    assertThat(StatUtils.sum(found, 0, 50)).isGreaterThan(35);
    assertThat(StatUtils.sum(found, 50, 150)).isLessThan(15);
    assertThat(
            MadeCohort.column(
                method.decide(sample.problem(design, Options.DEFAULTS, 39, 17, 3)),
                Column.DISCOVERY))
        .isEqualTo(found);
  }

  @Test
  void skewedValuesGiveNoExcessOfLowMeans() {
    MadeCohort skewed =
        MadeCohort.draw(MadeCohort.plane(300, 200), 20, 20, 0, 1)
            .map(x -> Math.exp(0.4 * x) - Math.exp(0.08));
    Shards<Tile> tiles =
        skewed
            .problem(Models.ofMean(List.of(), new int[40]), Options.DEFAULTS, 0, 60_000, 1)
            .scoreMaps()
            .observed();
    // 60 are expected below −3.09, and Student's t has about five times as many.
    assertThat(Arrays.stream(MadeCohort.column(tiles, Column.Z)).filter(z -> z < -3.09).count())
        .isBetween(30L, 120L);
  }
}
