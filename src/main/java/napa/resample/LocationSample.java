package napa.resample;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import napa.geometry.Domain;
import napa.math.Groups;
import napa.math.Vectors;
import napa.model.Block;
import napa.model.Values;
import napa.shard.Column;
import napa.shard.Shards;
import napa.shard.TestedLocations;

/** The values at an even sample of the locations, which is the same for any tiling. */
public final class LocationSample {
  static final int SIZE = 5000;
  private static final int WIDEST_PART = 512;

  private LocationSample() {}

  /**
   * A tile's part in the sample of all locations, tested or not. Without an order to go by, all
   * count.
   */
  public static Shards.Task<Values, Block> inTile(Domain domain) {
    int size = domain.size();
    return domain.isSpatial()
        ? tile -> within(tile, TestedLocations.samplePlaces(size, SIZE))
        : Block::of;
  }

  /**
   * The sample of the tested locations. Those without coordinates are taken in the order of their
   * means.
   */
  static int[] tested(LocationStatistics statistics) {
    TestedLocations tested = statistics.tested();
    if (tested.domain().isSpatial() || tested.size() <= SIZE) {
      return tested.sample(SIZE);
    }
    List<double[][]> keys =
        statistics
            .tiles()
            .collect(tile -> new double[][] {tile.get(Column.MEAN), tile.get(Column.STATISTIC)});
    int[] byStatistic =
        Vectors.order(Arrays.stream(tested.whole(keys, 1)).map(Math::abs).toArray());
    int[] byMean = Vectors.order(Vectors.select(tested.whole(keys, 0), byStatistic));
    return Arrays.stream(TestedLocations.samplePlaces(tested.size(), SIZE))
        .map(rank -> tested.locations()[byStatistic[byMean[rank]]])
        .sorted()
        .toArray();
  }

  /** Takes the sampled locations in ascending order. The parts do not depend on the tiles. */
  static <T> Shards.Route<T, Block, Block> route(
      Shards.Task<T, Values> values, int rows, int[] sampled) {
    int width = Math.min(WIDEST_PART, Block.stripWidth(rows));
    return new Shards.Route<>(
        (sampled.length + width - 1) / width,
        (tile, own) -> {
          Block block = within(values.apply(own), sampled);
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
