package napa.io.table.layout;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import napa.geometry.Points;
import napa.io.cohort.Scan;
import napa.io.table.dialect.Cursor;

/**
 * Successive rows of a table, parsed, with scans and locations numbered within the block.
 *
 * @param locations in the order of first appearance
 * @param scanOf for each value, an index into {@code scans}
 * @param locationOf for each value, an index into {@code locations}
 */
@DefaultSerializer(JavaSerializer.class)
public record RowBlock(
    List<Scan> scans,
    Points locations,
    int[] scanOf,
    int[] locationOf,
    double[] values,
    List<String> warnings,
    List<String> commentedOut)
    implements Serializable {

  /** Blocks of 16 MB, which bounds what a task holds however long its file is. */
  private static final int VALUES = 1 << 20;

  /** Reads the rows as the blocks are asked for. */
  public static Iterator<RowBlock> read(Cursor rows, RowLayout layout) {
    return Stream.iterate(
            next(rows, layout),
            Objects::nonNull,
            block -> block.values.length < VALUES ? null : next(rows, layout))
        .iterator();
  }

  private static RowBlock next(Cursor rows, RowLayout layout) {
    var block = new Builder();
    while (block.size < VALUES) {
      if (!rows.next()) {
        return block.build(layout.dimensions(), rows.finish(), rows.commentedOut());
      }
      layout.read(rows, block);
    }
    return block.build(layout.dimensions(), List.of(), List.of());
  }

  public static final class Builder {
    private final Dictionary<List<String>> spellings = new Dictionary<>();
    private final List<Scan> scans = new ArrayList<>();
    private final Dictionary<Location> locations = new Dictionary<>();
    private int[] scanOf = new int[1024];
    private int[] locationOf = new int[scanOf.length];
    private double[] values = new double[scanOf.length];
    private int size;

    /**
     * The number of the scan with a subject, group and occasion, which is said to come from this
     * row if it is new.
     */
    public int scan(List<String> cells, Cursor row) {
      int scan = spellings.number(cells);
      if (scan == scans.size()) {
        scans.add(
            new Scan(
                cells.get(0),
                cells.get(1),
                row.place(),
                List.copyOf(cells.subList(2, cells.size()))));
      }
      return scan;
    }

    public void add(int scan, Location location, double value) {
      if (size == values.length) {
        resize(2 * size);
      }
      scanOf[size] = scan;
      locationOf[size] = locations.number(location);
      values[size++] = value;
    }

    private RowBlock build(int dimensions, List<String> warnings, List<String> commentedOut) {
      resize(size);
      Points points = PointSets.pack(locations.entries(), dimensions);
      return new RowBlock(scans, points, scanOf, locationOf, values, warnings, commentedOut);
    }

    private void resize(int capacity) {
      scanOf = Arrays.copyOf(scanOf, capacity);
      locationOf = Arrays.copyOf(locationOf, capacity);
      values = Arrays.copyOf(values, capacity);
    }
  }
}
