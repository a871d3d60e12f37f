package napa.resample;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import napa.math.Groups;
import napa.math.Vectors;
import napa.model.Block;
import napa.model.Values;
import napa.shard.Shards;

/** The values at an even sample of the locations, which is the same for any tiling. */
final class LocationSample {
  static final int SIZE = 5000;
  private static final int WIDEST_PART = 512;

  private LocationSample() {}

  /**
   * Takes the sampled locations in ascending order. The parts do not depend on the tiles. Each is
   * one block, or none if the values lack all of its locations.
   */
  static Shards<List<Block>> of(Shards<? extends Values> values, int rows, int[] sampled) {
    int width = Math.min(WIDEST_PART, Block.stripWidth(rows));
    return values.<Block, List<Block>>exchange(
        (sampled.length + width - 1) / width,
        (tile, own) -> {
          int[] locations = own.sites().locations();
          int[] positions =
              IntStream.range(0, locations.length)
                  .filter(i -> Arrays.binarySearch(sampled, locations[i]) >= 0)
                  .toArray();
          if (positions.length == 0) {
            return List.of();
          }
          Block block = Block.of(own, positions);
          return Groups.of(
                  IntStream.range(0, positions.length).toArray(),
                  k -> Arrays.binarySearch(sampled, locations[positions[k]]) / width)
              .entrySet()
              .stream()
              .map(part -> new Shards.Parcel<>(part.getKey(), Block.of(block, part.getValue())))
              .toList();
        },
        (part, blocks) -> {
          if (blocks.isEmpty()) {
            return List.of();
          }
          Block all = Block.concat(blocks);
          return List.of(Block.of(all, Vectors.order(all.sites().locations())));
        });
  }
}
