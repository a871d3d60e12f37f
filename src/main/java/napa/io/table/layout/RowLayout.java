package napa.io.table.layout;

import java.io.Serializable;
import java.util.BitSet;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.io.table.dialect.Cells;
import napa.io.table.dialect.Cursor;
import napa.io.table.dialect.TableHeader;

/** How a table's rows hold values. */
public interface RowLayout extends Serializable {
  LocationColumns where();

  int dimensions();

  /** Every column that {@link #read} touches. */
  IntStream columns();

  /** Adds the values of the current row. */
  void read(Cursor row, RowBlock.Builder block);

  /** Whether a column is a series or a coordinate. */
  default boolean placesBy(TableHeader header, String name) {
    return header.has(name) && where().columns().anyMatch(column -> column == header.require(name));
  }

  /** What to say of a table that gave no values. */
  default String noRows() {
    return "has no rows below its header.";
  }

  /** Refuses a column that was given two jobs. */
  default void checkColumns(TableHeader header) {
    var taken = new BitSet();
    for (int column : columns().toArray()) {
      if (taken.get(column)) {
        throw new InputException(
            "%s: column %s is given two jobs. Check the options that name columns."
                .formatted(header.table(), Cells.cite(header.name(column))));
      }
      taken.set(column);
    }
  }

  /** The named columns that are not in use. */
  default int[] spareColumns(TableHeader header) {
    var used = new BitSet();
    columns().forEach(used::set);
    return IntStream.range(0, header.names().size())
        .filter(column -> !used.get(column) && !header.name(column).isEmpty())
        .toArray();
  }
}
