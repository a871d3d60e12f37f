package napa.shard;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import napa.geometry.Span;
import napa.math.Vectors;
import napa.shard.Shards.Parcel;

/**
 * Brings each patch of tiles together with its halo: the tiles of its series within a kernel's
 * reach.
 *
 * <p>Tiles are kept small enough for every subject's values to fit in memory. A patch joins
 * adjacent ones, since a larger unit wastes less on its halo.
 */
public final class HaloExchange implements Serializable {
  private final int[] sizes;
  private final int[] patchOf;
  private final int[][] neededBy;
  private final int patches;

  /**
   * What one unit of work has received.
   *
   * @param tiles the numbers of the patch's tiles and its halo's, in ascending order
   * @param parts what each of them sent
   * @param own which of them belong to the patch
   */
  public record Neighbourhood<P>(int[] tiles, List<P> parts, boolean[] own, int[] sizes)
      implements Serializable {

    /** The patch's own locations among those of all the tiles. Its tiles are consecutive. */
    public Span targets() {
      int[] mine = IntStream.range(0, own.length).filter(part -> own[part]).toArray();
      return new Span(
          Arrays.stream(sizes, 0, mine[0]).sum(),
          Arrays.stream(sizes, 0, mine[mine.length - 1] + 1).sum());
    }

    /** Addresses values that follow {@link #targets} to the tiles that they belong to. */
    public List<Parcel<double[]>> reply(double[] values) {
      List<Parcel<double[]>> parcels = new ArrayList<>();
      for (int part = 0, from = 0; part < own.length; part++) {
        if (own[part]) {
          parcels.add(
              new Parcel<>(tiles[part], Arrays.copyOfRange(values, from, from + sizes[part])));
          from += sizes[part];
        }
      }
      return parcels;
    }
  }

  private record Sent<P>(int tile, P part) implements Serializable {}

  /** Plans patches of at most {@code patchSize} locations, or of one tile. */
  public HaloExchange(Layout layout, double reach, int patchSize) {
    List<Layout.Extent> tiles = layout.tiles();
    sizes = tiles.stream().mapToInt(Layout.Extent::size).toArray();
    Patches planned = new Patches(tiles, patchSize);
    patchOf = planned.ofTile;
    patches = planned.extents.size();
    neededBy =
        tiles.stream().map(tile -> patchesNear(tile, planned.extents, reach)).toArray(int[][]::new);
  }

  private static int[] patchesNear(Layout.Extent tile, List<Layout.Extent> patches, double reach) {
    return IntStream.range(0, tile.size() == 0 ? 0 : patches.size())
        .filter(patch -> patches.get(patch).series() == tile.series())
        .filter(patch -> patches.get(patch).box().isNear(tile.box(), reach))
        .toArray();
  }

  private HaloExchange(HaloExchange plan, IntFunction<int[]> receivers) {
    sizes = plan.sizes;
    patchOf = plan.patchOf;
    patches = plan.patches;
    neededBy = IntStream.range(0, sizes.length).mapToObj(receivers).toArray(int[][]::new);
  }

  /** The same patches, each of which receives only its own tiles. */
  public HaloExchange withoutHalos() {
    return new HaloExchange(this, tile -> new int[] {patchOf[tile]});
  }

  /** Sends a part of every tile to each patch that needs it. */
  public <T, P> Shards<Neighbourhood<P>> send(Shards<T> tiles, Shards.Task<T, P> part) {
    return tiles.<Sent<P>, Neighbourhood<P>>exchangeLarge(
        patches,
        (tile, content) -> {
          if (sizes[tile] == 0) {
            return List.of();
          }
          Sent<P> sent = new Sent<>(tile, part.apply(content));
          return Arrays.stream(neededBy[tile])
              .mapToObj(patch -> new Parcel<>(patch, sent))
              .toList();
        },
        (patch, received) -> {
          int[] numbers = received.stream().mapToInt(Sent::tile).toArray();
          boolean[] own = new boolean[numbers.length];
          for (int i = 0; i < own.length; i++) {
            own[i] = patchOf[numbers[i]] == patch;
          }
          return new Neighbourhood<>(
              numbers,
              received.stream().map(Sent::part).toList(),
              own,
              Arrays.stream(numbers).map(tile -> sizes[tile]).toArray());
        });
  }

  /** Delivers the patches' replies back to the tiles. */
  public Shards<double[]> deliver(Shards<List<Parcel<double[]>>> replies) {
    return replies.<double[], double[]>exchange(
        sizes.length, (patch, parcels) -> parcels, (tile, received) -> Vectors.concat(received));
  }
}
