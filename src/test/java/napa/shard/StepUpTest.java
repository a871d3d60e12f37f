package napa.shard;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import napa.io.Session;
import napa.math.Vectors;
import napa.pipeline.SparkShards;
import napa.pipeline.Workspace;
import napa.testing.TestSpark;
import org.junit.jupiter.api.Test;

class StepUpTest {
  private static final double ALPHA = 0.05;

  @Test
  void equalsAPlainSortOnAnyTilesAndRanges() {
    Random random = new Random(1);
    for (int trial = 0; trial < 300; trial++) {
      List<double[]> tiles = tiles(random);
      check(new ListShards<>(tiles, 1 + random.nextInt(9)), tiles);
    }
  }

  @Test
  void equalsAPlainSortOnSpark() {
    double[] none = {};
    List<List<double[]>> cases =
        List.of(
            tiles(new Random(2)),
            List.of(
                new double[] {0.01, 0.5},
                none,
                new double[] {0.01, 0.01},
                new double[] {0.01, 0.9},
                none),
            List.of(new double[] {0.9, 0.8}, new double[] {0.7}),
            List.of(new double[] {1e-9, 1e-8}, new double[] {1e-7, 1e-9}),
            List.of(none, new double[] {Double.POSITIVE_INFINITY}));
    try (Workspace workspace = new Workspace(Session.of(TestSpark.session()), message -> {})) {
      assertThat(
              cases.stream().map(tiles -> check(SparkShards.of(workspace, tiles), tiles)).skip(1))
          .containsExactly(4L, 0L, 4L, 0L);
    }
  }

  /** Coarse values, so that ties abound, with empty tiles and values that cannot be rejected. */
  private static List<double[]> tiles(Random random) {
    List<double[]> tiles = new ArrayList<>();
    double power = 1 + random.nextInt(6);
    for (int tile = random.nextInt(8); tile >= 0; tile--) {
      tiles.add(
          Vectors.of(
              random.nextInt(3) * 15,
              i ->
                  random.nextInt(10) == 0
                      ? Double.POSITIVE_INFINITY
                      : Math.pow(random.nextInt(1, 25) / 25.0, power)));
    }
    return tiles;
  }

  private static long check(Shards<double[]> shards, List<double[]> tiles) {
    double[] all = Vectors.concat(tiles);
    int m = all.length;
    double[] expected =
        Arrays.stream(all)
            .map(
                x ->
                    Arrays.stream(all)
                        .filter(y -> y >= x)
                        .map(y -> m * y / Arrays.stream(all).filter(z -> z <= y).count())
                        .reduce(1, Math::min))
            .toArray();
    StepUp stepUp = new StepUp(shards, x -> m * x, ALPHA);
    assertThat(Vectors.concat(stepUp.q().collect(tile -> tile))).isEqualTo(expected);
    long found = Arrays.stream(expected).filter(q -> q <= ALPHA).count();
    assertThat(Arrays.stream(all).filter(x -> x <= stepUp.threshold()).count()).isEqualTo(found);
    return found;
  }
}
