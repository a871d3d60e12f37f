package napa.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import napa.math.PlugInBandwidth;
import napa.math.Vectors;
import napa.testing.MadeCohort;
import org.junit.jupiter.api.Test;

class GaussianTest {
  private static final List<Domain> DOMAINS =
      List.of(
          MadeCohort.maskedVolume(24, 18, 7),
          MadeCohort.plane(40, 25),
          MadeCohort.scattered(600, 1),
          Points.of(Vectors.of(300, i -> i + 0.3 * (i % 3))));

  @Test
  void binningRemovesALocationsOwnValueExactly() {
    for (Domain domain : DOMAINS) {
      Locations sites = Locations.of(domain, IntStream.range(0, domain.size()).toArray());
      Smoother smoother =
          Gaussian.of(5, 1.5, Axes.of(sites.distinct(), sites.size(), false)).over(sites, 1);
      for (int site = 0; site < sites.size(); site += 37) {
        double[] values = new double[sites.size()];
        values[site] = 1;
        double[] sums = KernelSums.ofOthers(smoother, values);
        assertThat(sums[site]).isCloseTo(0, within(1e-14));
        assertThat(Arrays.stream(sums).sum()).isPositive();
      }
    }
  }

  @Test
  void noBandwidthMakesMoreThan64MegabytesOfCellsForAFewPoints() {
    Random random = new Random(1);
    Domain cloud =
        Points.of(
            random.doubles(3000, 0, 30).toArray(),
            random.doubles(3000, 0, 30).toArray(),
            random.doubles(3000, 0, 30).toArray());
    Locations sites = Locations.of(cloud, IntStream.range(0, cloud.size()).toArray());
    Axes axes = Axes.of(sites.distinct(), sites.size(), false);
    for (double width = 0.001; width < 30; width *= 1.5) {
      assertThat(Gaussian.of(width, 1.5, axes).over(sites, 28).nodes() * 28L * Double.BYTES)
          .as("width %s", width)
          .isLessThanOrEqualTo(64 << 20);
    }
  }

  @Test
  void tilesHoldEachLocationOnceAndNeverCrossASeries() {
    for (Domain domain : DOMAINS) {
      Tiling tiling = new Tiling(domain, 23);
      List<int[]> tiles =
          IntStream.range(0, tiling.tileCount()).mapToObj(tiling::locations).toList();
      assertThat(tiles.stream().flatMapToInt(Arrays::stream).sorted().toArray())
          .isEqualTo(IntStream.range(0, domain.size()).toArray());
      assertThat(tiles)
          .allMatch(
              tile ->
                  tile.length <= 23
                      && Arrays.stream(tile).map(domain::series).distinct().count() == 1);
    }
  }

  @Test
  void scatteredPointsTakeTheirScalesFromEvenlySpacedValues() {
    double[][] distinct = {
      Vectors.of(900, i -> Math.pow(i / 899.0, 2) * 58), Vectors.of(900, i -> i / 899.0 * 58), {7}
    };
    Axes axes = Axes.of(distinct, 900, false);
    assertThat(axes.scattered()).isTrue();
    assertThat(axes.spacing()).isCloseTo(2, within(1e-12));
    assertThat(axes.bandwidth())
        .isCloseTo(PlugInBandwidth.of(Vectors.of(30, i -> 2 * i)), within(1e-9));
  }
}
