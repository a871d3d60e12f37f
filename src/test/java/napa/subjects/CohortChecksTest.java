package napa.subjects;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.geometry.Locations;
import napa.geometry.Points;
import napa.math.Vectors;
import napa.model.Block;
import org.junit.jupiter.api.Test;

class CohortChecksTest {
  private static final Map<String, ToDoubleFunction<Random>> CLEAN =
      Map.of(
          "anisotropy", random -> 0.5 + 0.05 * random.nextGaussian(),
          "contrast", Random::nextGaussian,
          "rounded contrast", random -> Math.rint(10 * random.nextGaussian()) / 10,
          "skewed", random -> Math.exp(random.nextGaussian()),
          "probability", random -> Math.max(0, Math.min(1, 0.1 + 0.3 * random.nextGaussian())),
          "binary", random -> random.nextInt(10) < 8 ? 255 : 0,
          "count", random -> random.nextInt(12));

  @Test
  void cleanCohortsGetNoWarning() {
    Random random = new Random(1);
    CLEAN.forEach(
        (kind, value) -> {
          for (int trial = 0; trial < 40; trial++) {
            assertThat(
                    checks(draw(kind, 12 + 2 * trial, 50 + 10 * trial, random)).warnings(Map::of))
                .as(kind)
                .isEmpty();
          }
        });
  }

  @Test
  void aCopyIsFoundInAnyKindOfData() {
    for (String kind : CLEAN.keySet()) {
      double[][] values = draw(kind, 12, 200, new Random(2));
      values[9] = values[3];
      assertThat(checks(values).warnings(Map::of))
          .as(kind)
          .singleElement()
          .asString()
          .contains("identical values: s3 = s9.");
    }
  }

  @Test
  void anotherUnitIsFound() {
    double[][] values = draw("anisotropy", 20, 200, new Random(3));
    Stream.of(values[4], values[11]).forEach(row -> Arrays.setAll(row, i -> 1000 * row[i]));
    assertThat(checks(values).warnings(Map::of))
        .anyMatch(text -> text.contains("2 subjects (s11, s4) lie far"));
  }

  @Test
  void aMeanLeavesOutGapsAndTheBackground() {
    double[][] values = {{0, 1, 5}, {0, 2, Double.NaN}, {0, 4, 8}};
    assertThat(checks(values).members(subject -> ""))
        .extracting(Participants.Member::mean)
        .containsExactly(3.0, 2.0, 6.0);
  }

  private static double[][] draw(String kind, int subjects, int locations, Random random) {
    return Stream.generate(() -> Vectors.of(locations, i -> CLEAN.get(kind).applyAsDouble(random)))
        .limit(subjects)
        .toArray(double[][]::new);
  }

  /** From two tiles, whose sums must add up. */
  private static CohortChecks checks(double[][] values) {
    int size = values[0].length;
    Block all =
        new Block(
            Locations.of(Points.of(Vectors.of(size, i -> i)), IntStream.range(0, size).toArray()),
            values);
    ScanSums sums =
        ScanSums.of(Block.of(all, IntStream.range(0, size / 2).toArray()))
            .plus(ScanSums.of(Block.of(all, IntStream.range(size / 2, size).toArray())));
    return new CohortChecks(
        sums,
        IntStream.range(0, values.length)
            .mapToObj(row -> new Observation("s" + row, row % 2 == 0, List.of(row)))
            .toList());
  }
}
