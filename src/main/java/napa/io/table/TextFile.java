package napa.io.table;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import napa.error.InputException;
import napa.io.Storage;
import org.apache.hadoop.fs.Path;

/** A text table whose dialect and header are known, ready to be streamed here or in a task. */
record TextFile(Storage storage, Path path, Dialect dialect, Header header)
    implements Serializable {

  /** Opens a table whose header should hold some of the expected names. */
  static TextFile open(Storage storage, Path path, Collection<String> expectedNames) {
    Dialect dialect = Dialect.detect(storage, path, expectedNames);
    try (var splitter = new CellSplitter(storage, path, dialect.delimiter())) {
      skipTo(dialect.headerLine(), splitter);
      var header = new Header(Storage.display(path), List.copyOf(splitter.cells()));
      return new TextFile(storage, path, dialect, header);
    }
  }

  boolean hasSemicolons() {
    return dialect.delimiter() == ';';
  }

  Cursor rows() {
    return new Rows();
  }

  private static void skipTo(long line, CellSplitter splitter) {
    boolean more = true;
    while (more && splitter.line() < line) {
      more = splitter.next();
    }
  }

  private final class Rows extends Cursor {
    private final CellSplitter splitter = new CellSplitter(storage, path, dialect.delimiter());
    private final List<String> cells = splitter.cells();
    private final int namedWidth = filledWidth(header.names());

    Rows() {
      super(header, hasSemicolons());
    }

    @Override
    boolean next() {
      skipTo(dialect.headerLine(), splitter);
      while (splitter.next()) {
        // Files that were joined end to end repeat their header.
        if (!cells.equals(header.names())) {
          checkWidth();
          return true;
        }
      }
      return false;
    }

    @Override
    String text(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    @Override
    String place() {
      return header.table() + ", line " + splitter.line();
    }

    @Override
    List<String> finish() {
      List<String> warnings = new ArrayList<>(super.finish());
      if (splitter.guessedEncoding()) {
        warnings.add(
            header.table()
                + " is not UTF-8 and was read as Windows-1252. If names look wrong, save it as UTF-8.");
      }
      return warnings;
    }

    @Override
    public void close() {
      splitter.close();
    }

    private void checkWidth() {
      if (cells.size() < namedWidth) {
        throw ragged(
            "Is the file cut short? Otherwise complete the row, with NA for what is missing.");
      }
      if (cells.size() > dialect.width() || filledWidth(cells) > header.names().size()) {
        throw ragged("Name every column, and put quotes around cells that hold the delimiter.");
      }
    }

    private InputException ragged(String advice) {
      return new InputException(
          "%s has %s, but the header on line %d has %d. %s"
              .formatted(
                  place(),
                  cells.size() == 1 ? "1 cell" : cells.size() + " cells",
                  dialect.headerLine(),
                  header.names().size(),
                  advice));
    }

    private static int filledWidth(List<String> row) {
      int width = row.size();
      while (width > 0 && row.get(width - 1).isEmpty()) {
        width--;
      }
      return width;
    }
  }
}
