package napa.pipeline;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.geometry.Domain;
import napa.geometry.Tiling;
import napa.io.cohort.TileRecord;
import napa.math.Groups;
import napa.math.Vectors;
import napa.options.Option;
import napa.shard.Shards;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * Moves the values into the tiles of another domain, each of whose locations is the mean of some of
 * the old ones: of a single one where a mask is narrowed, or of those of a region.
 *
 * @param targets by old location, its new one, or −1
 */
record Regrouping(Domain domain, int[] targets) {
  /** What one old tile has for a new one. Both arrays have a record for each of its records. */
  private record Piece(
      int[] positions,
      @Nullable TileRecord[] means,
      @Nullable TileRecord[] counts,
      int[][] scansByRow)
      implements Serializable {}

  /** By old location: its new tile, or −1, and its position there. */
  private record Places(int[] tiles, int[] positions) implements Serializable {}

  /** Keeps some locations. The option is the one that asks for it. */
  static Regrouping narrowing(Domain old, IntPredicate kept, Option<?> option) {
    Domain narrow =
        old.narrowed(kept)
            .orElseThrow(() -> new InputException(option.flag() + " needs volumes or surfaces."));
    return new Regrouping(
        narrow, Vectors.inverse(IntStream.range(0, old.size()).filter(kept).toArray(), old.size()));
  }

  /** Takes a tiling of the new domain. */
  Shards<TileValues> apply(Shards<TileValues> values, Broadcast<Tiling> tiling) {
    int[] tileOf = new int[domain.size()];
    int[] positionOf = new int[domain.size()];
    for (int tile = 0; tile < tiling.value().tileCount(); tile++) {
      int[] locations = tiling.value().locations(tile);
      for (int i = 0; i < locations.length; i++) {
        tileOf[locations[i]] = tile;
        positionOf[locations[i]] = i;
      }
    }
    Places places =
        new Places(
            IntStream.of(targets).map(to -> to < 0 ? -1 : tileOf[to]).toArray(),
            IntStream.of(targets).map(to -> to < 0 ? -1 : positionOf[to]).toArray());
    Shards.Shared<Places> shared = values.share(() -> places);
    return values.<Piece, TileValues>exchange(
        tiling.value().tileCount(),
        (number, tile) -> pieces(tile, shared.get()),
        (number, pieces) -> joined(tiling.value(), number, pieces));
  }

  private static List<Shards.Parcel<Piece>> pieces(TileValues tile, Places places) {
    int[] locations = tile.sites().locations();
    return Groups.of(Vectors.indices(locations.length), i -> places.tiles[locations[i]])
        .tailMap(0)
        .entrySet()
        .stream()
        .map(
            to ->
                new Shards.Parcel<>(
                    to.getKey(),
                    piece(tile, Groups.of(to.getValue(), i -> places.positions[locations[i]]))))
        .toList();
  }

  /** Takes, by new position, the old ones. */
  private static Piece piece(TileValues tile, SortedMap<Integer, int[]> sources) {
    int count = tile.records().length;
    var piece =
        new Piece(
            sources.keySet().stream().mapToInt(position -> position).toArray(),
            new TileRecord[count],
            new TileRecord[count],
            tile.scansByRow());
    int[][] sets = sources.values().toArray(int[][]::new);
    BiConsumer<Integer, double[]> reader = tile.byRecord();
    double[] values = new double[tile.sites().size()];
    for (int number = 0; number < count; number++) {
      if (tile.records()[number] != null) {
        reader.accept(number, values);
        double[] means = new double[sets.length];
        double[] counts = new double[sets.length];
        for (int k = 0; k < sets.length; k++) {
          for (int i : sets[k]) {
            add(means, counts, k, values[i], Double.isNaN(values[i]) ? 0 : 1);
          }
        }
        piece.means[number] = TileRecord.of(0, number, means);
        piece.counts[number] = TileRecord.of(0, number, counts);
      }
    }
    return piece;
  }

  private static TileValues joined(Tiling tiling, int tile, List<Piece> pieces) {
    Piece first = pieces.get(0);
    List<TileRecord> records = new ArrayList<>();
    for (int number = 0; number < first.means.length; number++) {
      double[] means = new double[tiling.size(tile)];
      double[] counts = new double[means.length];
      for (Piece piece : pieces) {
        double[] own = decoded(piece.means[number], piece.positions.length);
        double[] weights = decoded(piece.counts[number], own.length);
        for (int k = 0; k < own.length; k++) {
          add(means, counts, piece.positions[k], own[k], weights[k]);
        }
      }
      records.add(
          TileRecord.of(
              tile, number, Vectors.of(means.length, i -> counts[i] > 0 ? means[i] : Double.NaN)));
    }
    return TileValues.of(tiling, tile, records, first.scansByRow, first.means.length);
  }

  /** A running mean, which is exact for one value and for equal ones. */
  private static void add(double[] means, double[] counts, int k, double value, double weight) {
    if (weight > 0) {
      counts[k] += weight;
      means[k] += (value - means[k]) * (weight / counts[k]);
    }
  }

  private static double[] decoded(@Nullable TileRecord record, int size) {
    double[] values = new double[size];
    if (record != null) {
      record.read(0, values);
    }
    return values;
  }
}
