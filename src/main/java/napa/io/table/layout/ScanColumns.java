package napa.io.table.layout;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import napa.io.cohort.ScanIdentity;
import napa.io.table.dialect.Cursor;

/**
 * The columns that say whose a row is.
 *
 * @param group negative when groups come from another file
 * @param occasion those that tell a subject's scans apart
 */
public record ScanColumns(int subject, int group, int... occasion) implements Serializable {
  public IntStream columns() {
    return IntStream.concat(
        IntStream.of(subject, group).filter(column -> column >= 0), IntStream.of(occasion));
  }

  /** The subject, the group, and the cells of the occasion. */
  List<String> read(Cursor row) {
    List<String> cells = new ArrayList<>(2 + occasion.length);
    cells.add(row.required(subject));
    cells.add(group < 0 ? "" : row.label(group));
    for (int column : occasion) {
      cells.add(row.label(column));
    }
    return cells;
  }

  public ScanIdentity readKey(Cursor row) {
    List<String> cells = read(row);
    return ScanIdentity.of(cells.get(0), cells.get(1), cells.subList(2, cells.size()));
  }
}
