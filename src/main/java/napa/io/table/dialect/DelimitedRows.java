package napa.io.table.dialect;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import napa.error.InputException;
import napa.io.Storage;
import napa.io.TextLines;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.Path;

/**
 * Rows of trimmed cells, which FastCSV splits. It gets one line at a time, so that an unclosed
 * quote shows, which it would forgive and which would swallow subjects in silence.
 */
final class DelimitedRows implements RowReader {
  record Delimited(char delimiter) implements Container {
    @Override
    public RowReader open(Storage storage, Path path) {
      return new DelimitedRows(TextFile.lines(storage, path), delimiter);
    }
  }

  static final int MAX_CELL = 1 << 20;
  private static final int MAX_COLUMNS = 1 << 20;

  private final TextLines text;
  private final char delimiter;
  private final List<String> cells = new ArrayList<>();
  private Iterator<List<String>> parser;
  private String current = "";
  private long line;

  DelimitedRows(TextLines text, char delimiter) {
    this.text = text;
    this.delimiter = delimiter;
    this.parser = strictParser();
  }

  @Override
  public boolean next() {
    while (readRow()) {
      for (String cell : cells) {
        if (!cell.isEmpty()) {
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
    return text.isWindows1252()
        ? List.of(
            "is not UTF-8 and was read as Windows-1252. If names look wrong, save it as UTF-8.")
        : List.of();
  }

  @Override
  public void close() {
    text.close();
  }

  /** Text may follow a closing quote, as in a title, but only within one line. */
  private boolean readRow() {
    line = text.number() + 1;
    try {
      return advance(parser);
    } catch (CsvParseException textAfterQuote) {
      if (text.number() > line || StringUtils.countMatches(current, '"') % 2 == 1) {
        throw unclosedQuote();
      }

      parser = strictParser();
      return advance(
          format().allowExtraCharsAfterClosingQuote(true).build(new Row(), current).iterator());
    }
  }

  /** FastCSV wraps whatever is thrown within it. */
  private static boolean advance(Iterator<List<String>> rows) {
    try {
      return rows.hasNext() && rows.next() != null;
    } catch (CsvParseException wrapper) {
      return ExceptionUtils.<Boolean>rethrow(
          Objects.requireNonNullElse(wrapper.getCause(), wrapper));
    }
  }

  private Iterator<List<String>> strictParser() {
    return format().trimWhitespacesAroundQuotes(true).build(new Row(), new Feed()).iterator();
  }

  private CsvReader.CsvReaderBuilder format() {
    return CsvReader.builder()
        .fieldSeparator(delimiter)
        .skipEmptyLines(false)
        .allowExtraFields(true)
        .allowMissingFields(true)
        .maxBufferSize(2 * TextLines.MAX_LINE);
  }

  private InputException unclosedQuote() {
    return text.refusal(line, "a quotation mark (\") is never closed. Close it or remove it.");
  }

  private InputException tooLarge(String cause) {
    return text.refusal(
        line, cause + ", which is the limit. Is this a table, with one row a line?");
  }

  /** The parser asks for a row's second line only within quotes. */
  private final class Feed extends Reader {
    private int at = current.length();
    private long quoted;

    @Override
    public int read(char[] into, int offset, int room) {
      if (at == current.length()) {
        boolean continues = text.number() >= line;
        quoted = text.number() > line ? quoted + current.length() : 0;
        String next = text.next();
        if (continues && (next == null || quoted > MAX_CELL)) {
          throw unclosedQuote();
        } else if (next == null) {
          return -1;
        }
        current = next + "\n";
        at = 0;
      }
      int count = Math.min(room, current.length() - at);
      current.getChars(at, at + count, into, offset);
      at += count;
      return count;
    }

    @Override
    public void close() {}
  }

  private final class Row extends AbstractBaseCsvCallbackHandler<List<String>> {
    @Override
    protected void handleBegin(long startingLine) {
      cells.clear();
    }

    @Override
    protected void handleField(
        int column, char[] characters, int offset, int length, boolean quoted) {
      if (length > MAX_CELL) {
        throw tooLarge("a cell is longer than " + MAX_CELL + " characters");
      } else if (cells.size() == MAX_COLUMNS) {
        throw tooLarge("the row has more than " + MAX_COLUMNS + " cells");
      } else if (length > 0 || quoted || delimiter != ' ') { // A run of spaces is one delimiter.
        cells.add(Cells.trim(new String(characters, offset, length)));
      }
    }

    @Override
    protected List<String> buildRecord() {
      return cells;
    }
  }
}
