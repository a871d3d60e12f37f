package napa.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.geometry.Locations;
import napa.geometry.Points;
import napa.math.Vectors;
import napa.model.Block;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.Test;

/** The checks of the values themselves, on seeded cohorts. */
class CohortValuesTest {
  private static final Map<String, ToDoubleFunction<Random>> REAL_ZEROS =
      Map.of(
          "rounded contrast", random -> Math.rint(10 * random.nextGaussian()) / 10,
          "clipped", random -> Math.max(0, 0.1 + 0.3 * random.nextGaussian()),
          "binary", random -> random.nextInt(10) < 8 ? 255 : 0,
          "resampled binary", random -> Math.max(0, Math.min(1, 6 + 3 * random.nextGaussian())),
          "count", random -> random.nextInt(20) == 0 ? 0 : 30 + random.nextInt(5));

  @Test
  void realZerosAreKept() {
    Random random = new Random(1);
    REAL_ZEROS.forEach(
        (kind, value) -> {
          for (int trial = 0; trial < 20; trial++) {
            assertThat(
                    failed(draw(20 + 4 * trial, 50 + 10 * trial, () -> value.applyAsDouble(random)))
                        .any())
                .as(kind)
                .isFalse();
          }
        });
  }

  @Test
  void aSingleFarZeroIsMissingButAmidSignedValuesItTakesABlock() {
    Random random = new Random(2);
    for (double mean : new double[] {-10, 0, 10}) {
      double[][] values = draw(20, 400, () -> mean + random.nextGaussian());
      values[3][7] = 0;
      Arrays.fill(values[6], 100, 120, 0);
      FailedZeros failed = failed(values);
      assertThat(failed.includes(6, 110)).isTrue();
      assertThat(failed.includes(3, 7)).isEqualTo(mean != 0);
    }
  }

  @Test
  void onlyProfilesThatWereTurnedRoundAreNamed() {
    Random random = new Random(3);
    for (int trial = 0; trial < 200; trial++) {
      double[][] walks = draw(8 + trial % 30, 30, random::nextGaussian);
      Stream.of(walks).forEach(walk -> Arrays.parallelPrefix(walk, Double::sum));
      assertThat(ReversedProfiles.reversed(block(walks))).isEmpty();
    }
    double[][] ramps = draw(20, 30, random::nextGaussian);
    Stream.of(ramps)
        .forEach(ramp -> Arrays.setAll(ramp, i -> i < 2 ? Double.NaN : ramp[i] + 0.3 * i));
    Stream.of(ramps[2], ramps[9]).forEach(ArrayUtils::reverse);
    assertThat(ReversedProfiles.reversed(block(ramps))).containsExactly(2, 9);
  }

  private static double[][] draw(int scans, int locations, DoubleSupplier value) {
    return Stream.generate(() -> Vectors.of(locations, i -> value.getAsDouble()))
        .limit(scans)
        .toArray(double[][]::new);
  }

  private static Points line(double[][] values) {
    return Points.of(Vectors.of(values[0].length, i -> i));
  }

  private static Block block(double[][] values) {
    return new Block(Locations.of(line(values), Vectors.indices(values[0].length)), values);
  }

  /** From two tiles, whose surveys must add up. */
  private static FailedZeros failed(double[][] values) {
    int size = values[0].length;
    return new FailedZeros(
        ZeroSurvey.of(
                Block.of(block(values), IntStream.range(0, size / 2).toArray()), Optional.empty())
            .plus(
                ZeroSurvey.of(
                    Block.of(block(values), IntStream.range(size / 2, size).toArray()),
                    Optional.empty())),
        Vectors.indices(values.length),
        line(values));
  }
}
