package napa.io.table.dialect;

import java.io.Serializable;
import java.util.List;
import napa.io.Storage;
import org.apache.hadoop.fs.Path;

/** The rows of a file that are not blank, as trimmed cells. */
interface RowReader extends AutoCloseable {
  /** How a file holds its rows: between some delimiter, on one sheet, or as a group descriptor. */
  interface Container extends Serializable {
    RowReader open(Storage storage, Path path);

    /** The table, as messages name it. */
    default String name(Path path) {
      return Storage.display(path);
    }

    /** What a message calls a row's number. */
    default String lineWord() {
      return "line";
    }

    /** Whether a row of the wrong length is a fault, because its cells may have slipped. */
    default boolean countsCells() {
      return true;
    }
  }

  boolean next();

  /** The current row. The list is reused. */
  List<String> cells();

  /** The line on which the current row starts, counted from 1. */
  long line();

  /** What the user should know about the rows so far, each as the rest of a sentence. */
  default List<String> doubts() {
    return List.of();
  }

  @Override
  void close();
}
