package napa.io.table.dialect;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.BufferedWriter;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Arrays;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Writes CSV in UTF-8 with LF line ends. Doubles take their shortest form that reads back exactly,
 * NaN and null are empty, and text that a spreadsheet would run gets a leading apostrophe.
 */
public final class CsvWriter implements Closeable {
  private static final Pattern FORMULA = Pattern.compile("[\\t\\r]|[\\h\\v]*[=+\\-@＝＋－＠]");
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\t\\r\\n]|^ | $");
  private static final double LARGEST_IN_FULL = 1e15;

  private final Writer out;

  /** Closing the writer closes the stream. */
  public CsvWriter(OutputStream stream) {
    this.out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8), 1 << 16);
  }

  /** Writes one row of text, numbers and booleans. */
  public void row(@Nullable Object... cells) throws IOException {
    row(Arrays.asList(cells));
  }

  public void row(Iterable<? extends @Nullable Object> cells) throws IOException {
    StringJoiner line = new StringJoiner(",", "", "\n");
    for (Object cell : cells) {
      line.add(cell(cell));
    }
    out.write(line.toString());
  }

  /** A double as a cell holds it. */
  public static String format(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "" : value > 0 ? "Inf" : "-Inf";
    }
    return value == Math.rint(value) && Math.abs(value) < LARGEST_IN_FULL
        ? Long.toString((long) value)
        : NumberOutput.toString(value, true).replace(".0E", "E");
  }

  @Override
  public void close() throws IOException {
    out.close();
  }

  private static String cell(@Nullable Object cell) {
    if (cell == null) {
      return "";
    }
    if (cell instanceof Double || cell instanceof Float) {
      return format(((Number) cell).doubleValue());
    }
    return cell instanceof Number || cell instanceof Boolean
        ? cell.toString()
        : escape(cell.toString());
  }

  private static String escape(String text) {
    boolean formula = FORMULA.matcher(text).lookingAt() && Numbers.parse(text).isEmpty();
    String inert = formula ? "'" + text : text;
    return NEEDS_QUOTES.matcher(inert).find() ? '"' + inert.replace("\"", "\"\"") + '"' : inert;
  }
}
