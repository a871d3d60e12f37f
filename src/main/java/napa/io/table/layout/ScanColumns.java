package napa.io.table.layout;

import java.io.Serializable;
import java.util.stream.IntStream;
import napa.io.table.dialect.Cursor;
import napa.io.table.listing.ScanKey;

/**
 * The columns that say whose a row is.
 *
 * @param group negative when groups come from another file
 */
public record ScanColumns(int subject, int group) implements Serializable {
  public IntStream columns() {
    return IntStream.of(subject, group).filter(column -> column >= 0);
  }

  String readSubject(Cursor row) {
    return row.required(subject);
  }

  String readGroup(Cursor row) {
    return group < 0 ? "" : row.label(group);
  }

  public ScanKey readKey(Cursor row) {
    return ScanKey.of(readSubject(row), readGroup(row));
  }
}
