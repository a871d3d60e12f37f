package napa.shard;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import napa.math.Vectors;
import napa.shard.Shards.Parcel;

/**
 * A distributed sort of one value for each location. Ranges are cut by value, so ties never
 * straddle two of them. Values that are not finite take no part.
 */
public final class RangeSort {
  private static final int SAMPLES_PER_TILE = 8;
  private static final int LARGEST_RANGE = 1 << 20;

  private final int tiles;
  private final Shards<Range> ranges;

  /**
   * The values in one range, in ascending order.
   *
   * @param offset how many values lie in lower ranges
   */
  public record Range(long offset, double[] sorted, List<Piece> pieces) implements Serializable {}

  /** A tile's values in one range, their rows in the tile, and how many it has in lower ones. */
  public record Piece(int tileSize, int below, int[] rows, double[] values)
      implements Serializable {}

  private record Sample(int size, double[] values) implements Serializable {}

  /** Sorts each tile's values, which are read twice. */
  public RangeSort(Shards<double[]> values) {
    double[] bounds = bounds(values.collect(RangeSort::sample), values.parallelism());
    this.tiles = values.count();
    this.ranges =
        values
            .<Piece, Range>exchange(
                bounds.length + 1,
                (tile, own) -> split(own, bounds),
                (range, pieces) -> merge(pieces))
            .keep();
  }

  public Shards<Range> ranges() {
    return ranges;
  }

  /**
   * Gives each location the answer at its value's place in the sort.
   *
   * @param unsorted the answer for a value that took no part
   */
  public Shards<double[]> sendBack(double unsorted, Shards.Numbered<Range, double[]> answers) {
    return ranges.<Piece, double[]>exchange(
        tiles,
        (number, range) -> address(range, answers.apply(number, range)),
        (tile, pieces) -> {
          double[] column = Vectors.filled(pieces.get(0).tileSize, unsorted);
          for (Piece piece : pieces) {
            for (int i = 0; i < piece.rows.length; i++) {
              column[piece.rows[i]] = piece.values[i];
            }
          }
          return column;
        });
  }

  private static Sample sample(double[] values) {
    double[] finite = Arrays.stream(values).filter(Double::isFinite).toArray();
    int count = Math.min(finite.length, SAMPLES_PER_TILE);
    return new Sample(
        finite.length, Vectors.of(count, i -> finite[(int) ((i + 0.5) * finite.length / count)]));
  }

  private static double[] bounds(List<Sample> samples, int parallelism) {
    double[] sampled = Vectors.concat(samples.stream().map(Sample::values).toList());
    Arrays.sort(sampled);
    int total = samples.stream().mapToInt(Sample::size).sum();
    int count = total == 0 ? 1 : Math.max(parallelism, total / LARGEST_RANGE);
    return Vectors.of(count - 1, i -> sampled[(int) ((i + 1L) * sampled.length / count)]);
  }

  /** Every range gets a piece, if only to learn its offset without a job of its own. */
  private static List<Parcel<Piece>> split(double[] values, double[] bounds) {
    IntStream.Builder[] members = new IntStream.Builder[bounds.length + 1];
    Arrays.setAll(members, range -> IntStream.builder());
    for (int row = 0; row < values.length; row++) {
      if (Double.isFinite(values[row])) {
        members[Vectors.countBelow(bounds, values[row])].add(row);
      }
    }
    List<Parcel<Piece>> parcels = new ArrayList<>();
    int below = 0;
    for (int range = 0; range < members.length; range++) {
      int[] rows = members[range].build().toArray();
      parcels.add(
          new Parcel<>(range, new Piece(values.length, below, rows, Vectors.select(values, rows))));
      below += rows.length;
    }
    return parcels;
  }

  private static Range merge(List<Piece> pieces) {
    double[] sorted = Vectors.concat(pieces.stream().map(Piece::values).toList());
    Arrays.sort(sorted);
    return new Range(pieces.stream().mapToLong(Piece::below).sum(), sorted, pieces);
  }

  private static List<Parcel<Piece>> address(Range range, double[] answers) {
    List<Parcel<Piece>> parcels = new ArrayList<>();
    for (Piece piece : range.pieces) {
      double[] found =
          Vectors.of(
              piece.rows.length, i -> answers[Vectors.countBelow(range.sorted, piece.values[i])]);
      parcels.add(new Parcel<>(parcels.size(), new Piece(piece.tileSize, 0, piece.rows, found)));
    }
    return parcels;
  }
}
