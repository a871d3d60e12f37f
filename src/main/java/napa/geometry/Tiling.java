package napa.geometry;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A domain cut into compact tiles, none of which crosses a series.
 *
 * <p>Tiles are runs of one Z-order curve that does not depend on the tile size, so consecutive
 * tiles lie close together, and locations keep their order however they are cut.
 */
@DefaultSerializer(JavaSerializer.class)
public final class Tiling implements Serializable {
  private static final int KEY_BITS = 30;

  private final Domain domain;
  private final int[] curve;
  private final int[] starts;

  /** Cuts a domain into tiles of at most {@code tileSize} locations. */
  public Tiling(Domain domain, int tileSize) {
    this.domain = domain;
    long[] keyed = keyedLocations(domain);
    IntStream.Builder cuts = IntStream.builder();
    int from = 0;
    for (int to = 1; to <= keyed.length; to++) {
      if (to == keyed.length || domain.series(to) != domain.series(from)) {
        Arrays.sort(keyed, from, to);
        cut(keyed, from, to, tileSize, cuts);
        from = to;
      }
    }
    this.starts = cuts.add(keyed.length).build().toArray();
    this.curve = Arrays.stream(keyed).mapToInt(key -> (int) key).toArray();
  }

  public Domain domain() {
    return domain;
  }

  public int tileCount() {
    return starts.length - 1;
  }

  public int size(int tile) {
    return starts[tile + 1] - starts[tile];
  }

  /** The locations of a tile, in the order in which its records hold their values. */
  public int[] locations(int tile) {
    return Arrays.copyOfRange(curve, starts[tile], starts[tile + 1]);
  }

  /** Each location's number, below its place on the curve. */
  private static long[] keyedLocations(Domain domain) {
    int dimensions = Math.max(1, domain.dimensions());
    int bits = KEY_BITS / dimensions;
    double[] lowest = new double[dimensions];
    double extent = Double.MIN_NORMAL;
    for (int axis = 0; axis < dimensions; axis++) {
      int along = axis;
      var range =
          IntStream.range(0, domain.size())
              .mapToDouble(location -> domain.coordinate(location, along))
              .summaryStatistics();
      lowest[axis] = range.getMin();
      extent = Math.max(extent, range.getMax() - range.getMin());
    }
    long[] keyed = new long[domain.size()];
    for (int location = 0; location < keyed.length; location++) {
      long key = 0;
      for (int axis = 0; axis < dimensions; axis++) {
        double share = (domain.coordinate(location, axis) - lowest[axis]) / extent;
        long cell = (long) (share * ((1 << bits) - 1));
        for (int bit = 0; bit < bits; bit++) {
          key |= ((cell >> bit) & 1) << (bit * dimensions + axis);
        }
      }
      keyed[location] = (key << Integer.SIZE) | location;
    }
    return keyed;
  }

  /** Halves a run where its highest differing bit changes, which keeps both halves box-shaped. */
  private static void cut(long[] keyed, int from, int to, int tileSize, IntStream.Builder cuts) {
    if (to - from <= tileSize) {
      cuts.add(from);
      return;
    }
    long bit = Long.highestOneBit(keyed[from] ^ keyed[to - 1]);
    int found = Arrays.binarySearch(keyed, from, to, keyed[to - 1] & -bit);
    int middle = found >= 0 ? found : -found - 1;
    cut(keyed, from, middle, tileSize, cuts);
    cut(keyed, middle, to, tileSize, cuts);
  }
}
