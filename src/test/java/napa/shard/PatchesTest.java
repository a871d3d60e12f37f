package napa.shard;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import napa.geometry.Domain;
import napa.geometry.Locations;
import napa.geometry.Tiling;
import napa.shard.Layout.Extent;
import napa.testing.MadeCohort;
import org.junit.jupiter.api.Test;

class PatchesTest {
  @Test
  void patchesAreRunsOfTilesWithinTheSizeWhoseBoundsDoNotOverlap() {
    Random random = new Random(1);
    for (int trial = 0; trial < 30; trial++) {
      Domain domain =
          trial % 2 == 0
              ? MadeCohort.maskedVolume(random.nextInt(10, 40), random.nextInt(10, 30), 9)
              : MadeCohort.scattered(random.nextInt(500, 3000), trial);
      int tileSize = random.nextInt(10, 60);
      int patchSize = tileSize * random.nextInt(1, 20);
      Tiling tiling = new Tiling(domain, tileSize);
      List<Layout.Outline> outlines =
          IntStream.range(0, tiling.tileCount())
              .mapToObj(tile -> Layout.Outline.of(Locations.of(domain, tiling.locations(tile))))
              .toList();
      Patches patches = new Patches(Layout.of(domain, outlines).tiles(), patchSize);

      assertThat(patches.ofTile).isSorted();
      assertThat(patches.extents.stream().mapToInt(Extent::size).sum()).isEqualTo(domain.size());
      for (int i = 0; i < patches.extents.size(); i++) {
        Extent patch = patches.extents.get(i);
        assertThat(patch.size()).isBetween(1, patchSize);
        assertThat(patches.extents.subList(0, i))
            .noneMatch(
                other -> other.series() == patch.series() && other.box().isNear(patch.box(), 0));
      }
    }
  }
}
