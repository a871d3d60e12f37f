package napa.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.geometry.Locations;
import napa.geometry.Points;
import napa.math.Vectors;
import napa.shard.Column;
import napa.shard.Tile;
import napa.testing.Python;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.random.Well19937c;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;

class ShrinkageTest {
  private static final EffectSize D = new EffectSize(EffectSize.Kind.D_OF_MEAN, 30, 1, 0);

  @Test
  void thePriorsFitIsThatOfAPlainVersion() throws Exception {
    Random random = new Random(1);
    double[] t =
        Vectors.of(3000, i -> random.nextGaussian() + (i % 10 == 0 ? 4 : i % 25 == 1 ? -2.5 : 0));
    double[] expected =
        Stream.of(
                Python.run(
                        """
        import sys, numpy as np
        t, df = np.array(sys.argv[1].split(","), float), 29
        a, b = (2 * df) ** .5, (1 - 1 / df) ** .5
        u = a * b * np.arcsinh(t / a)
        bins = np.arange(np.rint(u.min() * 10) - 1, np.rint(u.max() * 10) + 2)
        counts = (np.rint(u * 10)[:, None] == bins).sum(0)
        grid = np.arange(bins[1] - 10, bins[-2] + 11)
        bumps = np.exp(-((grid[:, None] - grid[grid % 3 == 0]) / 5) ** 2 / 2)
        bumps /= bumps.sum(0)
        noise = np.exp(-((bins[:, None] - grid) / 10) ** 2 / 2)
        both, shares = noise @ bumps, np.ones(bumps.shape[1])
        for _ in range(200):
            shares = shares * (both.T @ (counts / (both @ shares)))
        posterior = noise * (bumps @ shares)
        posterior /= posterior.sum(1, keepdims=True)
        mean = np.interp(u * 10, bins, posterior @ grid) / 10
        low = np.interp(u * 10, bins, [np.interp(.025, row.cumsum(), grid + .5) for row in posterior]) / 10
        v = np.r_[mean, mean - np.sqrt((mean - low) ** 2 + 1.96 ** 2 * .04)]
        print(*a * np.sinh(v / (a * b)) * (1 - 3 / (4 * df)))
        """,
                        StringUtils.join(t, ','))
                    .split(" ", -1))
            .mapToDouble(Double::parseDouble)
            .toArray();
    Tile shrunk = shrunk(t, 0.04).orElseThrow();
    assertThat(
            ArrayUtils.addAll(
                shrunk.get(Column.SHRUNKEN_EFFECT_SIZE), shrunk.get(Column.SHRUNKEN_LOW)))
        .containsExactly(expected, within(1e-6));
  }

  @Test
  void withoutSignalNearlyNothingIsLeft() {
    double[] t = new TDistribution(new Well19937c(2), 29).sample(20_000);
    assertThat(StatUtils.max(t)).isGreaterThan(4);
    assertThat(StatUtils.max(shrunk(t, 0).orElseThrow().get(Column.SHRUNKEN_ESTIMATE)))
        .isLessThan(1.5);
  }

  @Test
  void aHugeTStaysHugeAndChangesNoOther() {
    Random random = new Random(3);
    double[] t = Vectors.of(2000, i -> random.nextGaussian());
    double[] before = shrunk(t, 0).orElseThrow().get(Column.SHRUNKEN_ESTIMATE);
    for (double huge : new double[] {100, -100, 1e12}) {
      Tile after = shrunk(ArrayUtils.add(t, huge), 0).orElseThrow();
      assertThat(after.get(Column.SHRUNKEN_ESTIMATE)[2000] / huge).isBetween(0.9, 1.0);
      assertThat(huge)
          .isBetween(after.get(Column.SHRUNKEN_LOW)[2000], after.get(Column.SHRUNKEN_HIGH)[2000]);
      assertThat(Arrays.copyOf(after.get(Column.SHRUNKEN_ESTIMATE), 2000))
          .containsExactly(before, within(0.1));
    }
  }

  @Test
  void estimatesComeCloserToTheTruthWhetherEffectsAreWeakOrHuge() {
    Random random = new Random(5);
    for (double level : new double[] {0, 2, -4, 60, -500}) {
      double[] truth = Vectors.of(4000, i -> level + (i % 5 == 0 ? 3 : 0));
      double[] estimates = Vectors.of(truth.length, i -> truth[i] + random.nextGaussian());
      double[] errors =
          Vectors.of(
              truth.length,
              i -> Math.sqrt(StatUtils.sumSq(Vectors.of(29, k -> random.nextGaussian())) / 29));
      Tile tile =
          Tile.of(Locations.of(Points.of(truth), Vectors.indices(truth.length)))
              .with(Column.ESTIMATE, estimates)
              .with(Column.STANDARD_ERROR, errors)
              .with(Column.SCALE_OF_T, i -> 1)
              .with(Column.DF, i -> 29);
      double[] shrunk =
          Shrinkage.of(Shrinkage.Histogram.of(tile), 0)
              .orElseThrow()
              .addedTo(tile, D)
              .get(Column.SHRUNKEN_ESTIMATE);
      assertThat(MathArrays.distance(shrunk, truth))
          .isLessThan(MathArrays.distance(estimates, truth) * (Math.abs(level) < 10 ? 1 : 1.01));
    }
  }

  @Test
  void twentyLocationsAreEnoughAndSignsDoNotMatter() {
    Random random = new Random(4);
    for (int trial = 0; trial < 30; trial++) {
      double spread = 0.5 + trial;
      double[] t = Vectors.of(20, i -> spread * random.nextGaussian());
      Arrays.sort(t);
      Tile shrunk = shrunk(t, 0.05).orElseThrow();
      assertThat(shrunk.get(Column.SHRUNKEN_ESTIMATE)).isSorted();
      assertThat(
              Vectors.scaled(
                  shrunk(Vectors.scaled(t, -1), 0.05).orElseThrow().get(Column.SHRUNKEN_HIGH), -1))
          .containsExactly(shrunk.get(Column.SHRUNKEN_LOW), within(1e-6));
      assertThat(shrunk(Arrays.copyOf(t, 19), 0)).isEmpty();
    }
  }

  /**
   * With errors of 1, and a scale that makes an effect size of each t. The histogram is that of two
   * tiles.
   */
  private static Optional<Tile> shrunk(double[] t, double shared) {
    Tile tile =
        Tile.of(Locations.of(Points.of(t), Vectors.indices(t.length)))
            .with(Column.ESTIMATE, t)
            .with(Column.STANDARD_ERROR, i -> 1)
            .with(Column.SCALE_OF_T, i -> 1)
            .with(Column.DF, i -> 29);
    return Shrinkage.of(
            Shrinkage.Histogram.of(tile.select(Vectors.indices(7)))
                .plus(Shrinkage.Histogram.of(tile.select(IntStream.range(7, t.length).toArray()))),
            shared)
        .map(fit -> fit.addedTo(tile, D));
  }
}
