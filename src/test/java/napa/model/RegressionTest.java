package napa.model;

import static napa.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.math.Vectors;
import napa.options.Options;
import napa.procedure.Procedure;
import napa.shard.Column;
import napa.shard.Shards;
import napa.shard.Tile;
import napa.testing.Sample;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

class RegressionTest {
  private static final int N = 24;

  /** With strata. A shuffle's test is the observed test of the shuffled residuals. */
  @ParameterizedTest
  @CsvSource({"1, false", "3, false", "1, true"})
  void aShuffleIsMeasuredAsTheObservedDataAre(int columns, boolean ofMean) {
    Random random = new Random(columns);
    Sample sample = Sample.draw(Sample.plane(7, 1), N / 2, N / 2, 1, 2).map(Math::exp);
    List<double[]> others =
        List.of(Vectors.of(N, row -> random.nextGaussian()), Vectors.of(N, row -> row % 2));
    Regression design =
        ofMean
            ? Regression.ofMean(N, others)
            : new Regression(
                Stream.generate(() -> Vectors.of(N, row -> random.nextGaussian()))
                    .limit(columns)
                    .toList(),
                others,
                IntStream.range(0, N).map(row -> row % 2).toArray(),
                false);
    Shuffles shuffles = new Shuffles(5, 3);
    int[][] moves = ofMean ? shuffles.flips(N) : shuffles.permutations(design.strata());
    new Measurement(design, false)
        .relabel(
            sample.block(),
            design.relabelling(shuffles),
            (labelling, first, tests) -> {
              if (labelling > 0) {
                int[] move = moves[labelling - 1];
                double[][] values = new double[N][7];
                for (int i = 0; i < 7; i++) {
                  var fit = new OLSMultipleLinearRegression();
                  fit.setNoIntercept(ofMean);
                  fit.newSampleData(
                      sample.block().column(i),
                      IntStream.range(0, N)
                          .mapToObj(
                              row ->
                                  design.nuisance().stream()
                                      .mapToDouble(column -> column[row])
                                      .toArray())
                          .toArray(double[][]::new));
                  double[] residuals = fit.estimateResiduals();
                  for (int row = 0; row < N; row++) {
                    values[row][i] =
                        ofMean
                            ? residuals[row] * (Arrays.binarySearch(move, row) >= 0 ? -1 : 1)
                            : residuals[move[row]];
                  }
                }
                Tile expected =
                    new Sample(sample.domain(), values, sample.isCase()).measure(design).tile();
                for (Column column : List.of(Column.PLAIN_STATISTIC, Column.VARIANCE_RATIO)) {
                  assertClose(column.name(), expected.get(column), tests.get(column), 1e-4);
                }
              }
            });
  }

  @ParameterizedTest
  @FieldSource("napa.pipeline.Procedures#ALL")
  void everyMethodFindsAnFsSignalWhateverTheTiles(Procedure method) {
    Sample sample = Sample.draw(Sample.plane(20, 10), 12, 24, 2.5, 4);
    IntStream.range(0, 200)
        .forEach(
            i -> sample.values()[i % 36][i] = i % 3 == 0 ? Double.NaN : sample.values()[i % 36][i]);
    var design =
        new Regression(
            List.of(
                Vectors.of(36, row -> row < 12 ? 1 : 0), Vectors.of(36, row -> row >= 24 ? 1 : 0)),
            List.of(),
            new int[36],
            false);
    double[] found =
        Sample.column(
            method.decide(sample.question(design, Options.DEFAULTS, 39, 200, 1)), Column.DISCOVERY);
    assertThat(StatUtils.sum(found, 0, 50)).isGreaterThan(35);
    assertThat(StatUtils.sum(found, 50, 150)).isLessThan(15);
    assertThat(
            Sample.column(
                method.decide(sample.question(design, Options.DEFAULTS, 39, 17, 3)),
                Column.DISCOVERY))
        .isEqualTo(found);
  }

  @Test
  void skewedValuesGiveNoExcessOfLowMeans() {
    Sample skewed =
        Sample.draw(Sample.plane(300, 200), 20, 20, 0, 1)
            .map(x -> Math.exp(0.4 * x) - Math.exp(0.08));
    Shards<Tile> tiles =
        skewed
            .question(Regression.ofMean(40, List.of()), Options.DEFAULTS, 0, 60_000, 1)
            .scoreMaps()
            .observed();
    // 60 are expected below −3.09, and Student's t has about five times as many.
    assertThat(Arrays.stream(Sample.column(tiles, Column.Z)).filter(z -> z < -3.09).count())
        .isBetween(30L, 120L);
  }
}
