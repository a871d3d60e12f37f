package napa.io.table;

import static java.util.Comparator.comparingInt;
import static java.util.stream.Collectors.toSet;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import napa.error.InputException;
import napa.io.Storage;
import org.apache.hadoop.fs.Path;

/**
 * How a text table is laid out. The header is the row, under the delimiter, that shows most of the
 * names the reader expects, so titles and Excel's {@code sep=} line need no rules of their own.
 *
 * @param width the most cells in a row: more than the header's if all rows end in a delimiter
 */
record Dialect(char delimiter, long headerLine, int width) implements Serializable {
  private static final char[] DELIMITERS = {',', '\t', ';', '|'};
  private static final int MOST_ROWS = 200;
  private static final int FEWEST_ROWS = 8;
  private static final int ENOUGH_CHARACTERS = 1 << 20;
  private static final Comparator<Shape> LIKELIEST_HEADER =
      comparingInt((Shape row) -> -row.expectedNames())
          .thenComparing(row -> row.filled() < 2)
          .thenComparingLong(Shape::line)
          .thenComparingInt(row -> -row.width());

  private record Shape(
      char delimiter, long line, int width, int filled, int expectedNames, boolean comment) {}

  static Dialect detect(Storage storage, Path path, Collection<String> expectedNames) {
    Set<String> expected = expectedNames.stream().map(Cells::nameKey).collect(toSet());
    List<Shape> rows = new ArrayList<>();
    List<InputException> failures = new ArrayList<>();
    for (char delimiter : DELIMITERS) {
      sample(storage, path, delimiter, expected, rows).ifPresent(failures::add);
    }
    if (rows.stream().noneMatch(row -> row.expectedNames() > 0)) {
      // Spaces come last, because titles and labels are full of them.
      sample(storage, path, ' ', expected, rows).ifPresent(failures::add);
      rows.removeIf(row -> row.delimiter() == ' ' && row.expectedNames() == 0);
    }
    Optional<Shape> header = rows.stream().min(LIKELIEST_HEADER);
    if (!failures.isEmpty() && header.filter(row -> row.filled() > 1).isEmpty()) {
      throw failures.get(0);
    }
    String name = Storage.display(path);
    return around(name, header.orElseThrow(() -> new InputException(name + " is empty.")), rows);
  }

  private static Dialect around(String name, Shape header, List<Shape> sampled) {
    var rows = sampled.stream().filter(row -> row.delimiter() == header.delimiter()).toList();
    for (Shape row : rows) {
      boolean full = row.width() == header.width() && 2 * row.filled() > Math.max(2, row.width());
      if (row.line() < header.line() && full && !row.comment()) {
        throw new InputException(
            "%s, line %d looks like a row of data, but the column names follow on line %d. Put them first."
                .formatted(name, row.line(), header.line()));
      }
    }
    int narrowest =
        rows.stream()
            .filter(row -> row.line() > header.line())
            .mapToInt(Shape::width)
            .min()
            .orElse(0);
    return new Dialect(header.delimiter(), header.line(), Math.max(header.width(), narrowest));
  }

  /** Adds the first rows, and returns what stopped it, which may just be the wrong delimiter. */
  private static Optional<InputException> sample(
      Storage storage, Path path, char delimiter, Set<String> expected, List<Shape> rows) {
    var splitter = new CellSplitter(storage, path, delimiter);
    try (splitter) {
      long characters = 0;
      for (int count = 0; count < MOST_ROWS && splitter.next(); count++) {
        rows.add(shape(delimiter, splitter.line(), splitter.cells(), expected));
        characters += splitter.length();
        if (count >= FEWEST_ROWS && characters > ENOUGH_CHARACTERS) {
          break;
        }
      }
      return Optional.empty();
    } catch (InputException e) {
      return Optional.of(e);
    }
  }

  private static Shape shape(char delimiter, long line, List<String> cells, Set<String> expected) {
    long filled = cells.stream().filter(cell -> !cell.isEmpty()).count();
    long names = cells.stream().map(Cells::nameKey).filter(expected::contains).distinct().count();
    boolean comment = cells.get(0).startsWith("#");
    return new Shape(delimiter, line, cells.size(), (int) filled, (int) names, comment);
  }
}
