package napa.stage;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import napa.space.Span;
import napa.stage.Shards.Numbered;
import napa.stage.Shards.Parcel;

/**
 * Brings each patch of tiles together with its halo: the tiles of its series within a kernel's
 * reach.
 *
 * <p>Tiles are kept small enough for every subject's values to fit in memory. A patch joins
 * adjacent ones, since a larger unit wastes less on its halo. Work that is repeated for many
 * labellings is split further, into batches; a unit of work is one patch and one batch.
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
  public record Neighbourhood<P>(int batch, int[] tiles, List<P> parts, boolean[] own, int[] sizes)
      implements Serializable {

    /** The patch's own locations among those of all the tiles. Its tiles are consecutive. */
    public Span targets() {
      int from =
          IntStream.range(0, own.length)
              .takeWhile(part -> !own[part])
              .map(part -> sizes[part])
              .sum();
      return new Span(
          from,
          from
              + IntStream.range(0, own.length)
                  .filter(part -> own[part])
                  .map(part -> sizes[part])
                  .sum());
    }

    /** Addresses columns that follow {@link #targets} to the tiles that they belong to. */
    public List<Parcel<double[][]>> reply(double[]... columns) {
      List<Parcel<double[][]>> parcels = new ArrayList<>();
      int start = 0;
      for (int part = 0; part < own.length; part++) {
        if (own[part]) {
          int from = start;
          int to = start + sizes[part];
          double[][] slice = new double[columns.length][];
          Arrays.setAll(slice, column -> Arrays.copyOfRange(columns[column], from, to));
          parcels.add(new Parcel<>(tiles[part], slice));
          start = to;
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

  public int patches() {
    return patches;
  }

  /** Whether a tile belongs to the patch of a unit of work, and not only to its halo. */
  private boolean owns(int unit, int batches, int tile) {
    return patchOf[tile] == unit / batches;
  }

  /** Sends a part of every tile, chosen by batch, to each unit of work that needs it. */
  public <T, P> Shards<Neighbourhood<P>> send(Shards<T> tiles, int batches, Numbered<T, P> part) {
    return tiles.<Sent<P>, Neighbourhood<P>>exchange(
        patches * batches,
        (tile, content) -> {
          List<Parcel<Sent<P>>> parcels = new ArrayList<>();
          for (int batch = 0;
              batch < batches && sizes[tile] > 0 && neededBy[tile].length > 0;
              batch++) {
            Sent<P> sent = new Sent<>(tile, part.apply(batch, content));
            for (int patch : neededBy[tile]) {
              parcels.add(new Parcel<>(patch * batches + batch, sent));
            }
          }
          return parcels;
        },
        (unit, received) -> {
          int[] numbers = received.stream().mapToInt(Sent::tile).toArray();
          boolean[] own = new boolean[numbers.length];
          for (int i = 0; i < own.length; i++) {
            own[i] = owns(unit, batches, numbers[i]);
          }
          return new Neighbourhood<>(
              unit % batches,
              numbers,
              received.stream().map(Sent::part).toList(),
              own,
              Arrays.stream(numbers).map(tile -> sizes[tile]).toArray());
        });
  }

  /** Delivers the units' replies, of {@code columns} columns each, back to the tiles. */
  public <U> Shards<double[][]> deliver(
      Shards<U> units, int columns, Shards.Task<U, List<Parcel<double[][]>>> replies) {
    return units.<double[][], double[][]>exchange(
        sizes.length,
        (unit, content) -> replies.apply(content),
        (tile, received) -> received.isEmpty() ? new double[columns][0] : received.get(0));
  }
}
