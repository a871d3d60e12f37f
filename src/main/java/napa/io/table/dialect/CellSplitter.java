package napa.io.table.dialect;

import static napa.io.table.dialect.TextDecoder.END;

import java.util.ArrayList;
import java.util.List;
import napa.error.InputException;
import napa.io.Storage;
import org.apache.hadoop.fs.Path;

/**
 * Cuts text into rows of trimmed cells, as RFC 4180 does, with any mixture of line ends. General
 * CSV parsers forgive an unclosed quote, which would swallow subjects in silence.
 */
final class CellSplitter implements RowReader {
  record Delimited(char delimiter) implements Container {
    @Override
    public RowReader open(Storage storage, Path path) {
      return new CellSplitter(storage, path, delimiter);
    }
  }

  static final int MAX_LINE = 1 << 26;
  static final int MAX_CELL = 1 << 20;
  static final int MAX_COLUMNS = 1 << 20;

  private final TextDecoder text;

  private final char delimiter;
  private final List<String> cells = new ArrayList<>();
  private final StringBuilder cell = new StringBuilder();
  private long nextLine;
  private long line;
  private int length;
  private int current;

  CellSplitter(Storage storage, Path path, char delimiter) {
    this(TextDecoder.open(storage, path), delimiter, 1);
  }

  CellSplitter(TextDecoder text, char delimiter, long firstLine) {
    this.text = text;
    this.nextLine = firstLine;
    this.delimiter = delimiter;
  }

  @Override
  public boolean next() {
    while (text.peek() != END) {
      readRow();
      for (String content : cells) {
        if (!content.isEmpty()) {
          return true;
        }
      }
    }
    return false;
  }

  @Override
  public List<String> cells() {
    return cells;
  }

  @Override
  public long line() {
    return line;
  }

  @Override
  public List<String> doubts() {
    return text.fellBack()
        ? List.of(
            "is not UTF-8 and was read as Windows-1252. If names look wrong, save it as UTF-8.")
        : List.of();
  }

  @Override
  public void close() {
    text.close();
  }

  private void readRow() {
    cells.clear();
    line = nextLine;
    length = 0;
    do {
      if (cells.size() == MAX_COLUMNS) {
        throw tooLarge("the row has more than " + MAX_COLUMNS + " cells");
      }
      readCell();
    } while (current == delimiter && current != '\n');
  }

  private void readCell() {
    cell.setLength(0);
    do {
      advance();
    } while (current == ' ');
    if (current == '"') {
      readQuoted();
    }
    for (; !atEndOfCell(); advance()) {
      append();
    }
    cells.add(Cells.trim(cell));
  }

  private void readQuoted() {
    long opened = nextLine;
    for (advance(); ; advance()) {
      if (current == END || cell.length() == MAX_CELL) {
        throw unclosedQuote(opened);
      }
      if (current == '"') {
        boolean doubled = text.peek() == '"';
        boolean spansLines = nextLine > opened;
        advance();
        if (!doubled) {
          while (current == ' ' && !atEndOfCell()) {
            append();
            advance();
          }
          if (spansLines && !atEndOfCell()) {
            throw unclosedQuote(opened);
          }
          return;
        }
      }
      append();
    }
  }

  private boolean atEndOfCell() {
    return current == delimiter || current == '\n' || current == END;
  }

  private void append() {
    if (cell.length() == MAX_CELL) {
      throw tooLarge("a cell is longer than " + MAX_CELL + " characters");
    }
    cell.append((char) current);
  }

  private void advance() {
    current = text.read();
    if (++length > MAX_LINE) {
      throw tooLarge("the line is longer than " + (MAX_LINE >> 20) + " MB");
    }
    if (current == '\r') {
      current = text.peek() == '\n' ? text.read() : '\n';
    }
    if (current == '\n') {
      nextLine++;
    } else if (current == 0) {
      throw refusal(nextLine, "this is binary data, not text. Give a table saved as CSV or TSV.");
    }
  }

  private InputException unclosedQuote(long opened) {
    return refusal(opened, "a quotation mark (\") is never closed. Close it or remove it.");
  }

  private InputException tooLarge(String cause) {
    return refusal(line, cause + ", which is the limit. Is this a table, with one row a line?");
  }

  private InputException refusal(long at, String cause) {
    return new InputException(text.name + ", line " + at + ": " + cause);
  }
}
