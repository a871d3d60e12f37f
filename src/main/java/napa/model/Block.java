package napa.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import napa.geometry.Locations;
import napa.math.Vectors;

/** Values in memory, by row and then location. */
public record Block(Locations sites, double[][] values, List<Block> images)
    implements Values, Serializable {
  private static final int WIDEST_STRIP = 1024;
  private static final int MOST_STRIP_VALUES = 1 << 22;

  public Block(Locations sites, double[][] values) {
    this(sites, values, List.of());
  }

  public static Block of(Values source) {
    return of(source, Vectors.indices(source.sites().size()));
  }

  /** Some of the locations, by their positions. */
  public static Block of(Values source, int[] positions) {
    double[] whole = new double[source.sites().size()];
    double[][] values = new double[source.rows()][];
    for (int row = 0; row < values.length; row++) {
      source.read(row, 0, whole);
      values[row] = Vectors.select(whole, positions);
    }
    return new Block(
        source.sites().select(positions),
        values,
        source.images().stream().map(image -> of(image, positions)).toList());
  }

  /** Joins blocks of the same rows. */
  public static Block concat(List<Block> parts) {
    double[][] values = new double[parts.get(0).rows()][];
    Arrays.setAll(
        values, row -> Vectors.concat(parts.stream().map(part -> part.values[row]).toList()));
    return new Block(
        Locations.concat(parts.stream().map(Block::sites).toList()),
        values,
        IntStream.range(0, parts.get(0).images.size())
            .mapToObj(k -> concat(parts.stream().map(part -> part.images.get(k)).toList()))
            .toList());
  }

  /** How many locations of so many rows stay in the processor's cache. */
  public static int stripWidth(int rows) {
    return Math.max(16, Math.min(WIDEST_STRIP, MOST_STRIP_VALUES / rows));
  }

  /** Hands over a strip of locations at a time. The next one overwrites its values. */
  public static void forEachStrip(Values source, Consumer<Block> work) {
    int size = source.sites().size();
    int count = Math.max(1, (int) Math.ceil((double) size / stripWidth(source.rows())));
    int width = (size + count - 1) / count;
    double[][] rows = new double[source.rows()][width];
    for (int from = 0; from < size; from += width) {
      rows = size - from < width ? new double[rows.length][size - from] : rows;
      for (int row = 0; row < rows.length; row++) {
        source.read(row, from, rows[row]);
      }
      int[] positions = IntStream.range(from, from + rows[0].length).toArray();
      work.accept(
          new Block(
              source.sites().select(positions),
              rows,
              source.images().stream().map(image -> strip(image, positions)).toList()));
    }
  }

  private static Block strip(Values source, int[] consecutive) {
    double[][] rows = new double[source.rows()][consecutive.length];
    for (int row = 0; row < rows.length; row++) {
      source.read(row, consecutive[0], rows[row]);
    }
    return new Block(source.sites().select(consecutive), rows);
  }

  /** At some of its sites, which are in the same order. */
  Block at(Locations some) {
    if (some.size() == sites.size()) {
      return this;
    }
    int[] positions = new int[some.size()];
    for (int k = 0, i = 0; k < positions.length; i++) {
      if (sites.locations()[i] == some.locations()[k]) {
        positions[k++] = i;
      }
    }
    return of(this, positions);
  }

  @Override
  public int rows() {
    return values.length;
  }

  @Override
  public void read(int row, int from, double[] into) {
    System.arraycopy(values[row], from, into, 0, into.length);
  }

  /** The values that are present at one location. */
  public double[] column(int i) {
    return Arrays.stream(values).mapToDouble(row -> row[i]).filter(Double::isFinite).toArray();
  }
}
