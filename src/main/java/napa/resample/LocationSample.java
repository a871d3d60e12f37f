package napa.resample;

import java.util.Arrays;
import java.util.stream.IntStream;
import napa.math.Groups;
import napa.math.Vectors;
import napa.model.Block;
import napa.model.Values;
import napa.shard.Shards;
import napa.shard.TestedLocations;

/** The values at an even sample of the locations, which is the same for any tiling. */
public final class LocationSample {
  static final int SIZE = 5000;
  private static final int WIDEST_PART = 512;

  private LocationSample() {}

  /** The part of one tile in the sample of all of a domain's locations, tested or not. */
  public static Block within(Values tile, int domainSize) {
    return within(tile, TestedLocations.samplePlaces(domainSize, SIZE));
  }

  /** Takes the sampled locations in ascending order. The parts do not depend on the tiles. */
  static Shards<Block> of(Shards<? extends Values> values, int rows, int[] sampled) {
    int width = Math.min(WIDEST_PART, Block.stripWidth(rows));
    return values.<Block, Block>exchange(
        (sampled.length + width - 1) / width,
        (tile, own) -> {
          Block block = within(own, sampled);
          int[] locations = block.sites().locations();
          return Groups.of(
                  Vectors.indices(locations.length),
                  k -> Arrays.binarySearch(sampled, locations[k]) / width)
              .entrySet()
              .stream()
              .map(part -> new Shards.Parcel<>(part.getKey(), Block.of(block, part.getValue())))
              .toList();
        },
        (part, blocks) -> {
          Block all = Block.concat(blocks);
          return Block.of(all, Vectors.order(all.sites().locations()));
        });
  }

  private static Block within(Values tile, int[] sampled) {
    int[] locations = tile.sites().locations();
    return Block.of(
        tile,
        IntStream.range(0, locations.length)
            .filter(i -> Arrays.binarySearch(sampled, locations[i]) >= 0)
            .toArray());
  }
}
