package napa.io.table.dialect;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.io.Storage;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;

/**
 * How a table is laid out in its file. The header is the row, under the delimiter or on the sheet,
 * that shows most of the names the reader expects, so titles and Excel's {@code sep=} line need no
 * rules of their own.
 *
 * @param width the most cells in a row: more than the header's if all rows end in a delimiter
 * @param unitsLine that of a row of units under the header, or 0
 * @param hasComments false if most rows start with #, which is then part of their first cell
 */
record Dialect(
    RowReader.Container container,
    long headerLine,
    List<String> names,
    int width,
    long unitsLine,
    boolean hasComments)
    implements Serializable {
  private static final int MOST_ROWS = 200;
  private static final int FEWEST_ROWS = 8;
  private static final int BEGINNING = 4096;
  private static final int ENOUGH_CHARACTERS = 1 << 20;

  /** A comment can be the header, as NumPy writes it, but only if no other row has the names. */
  private static final Comparator<Sampled> LIKELIEST_HEADER =
      Comparator.comparing((Sampled row) -> row.isComment() || row.expectedNames == 0)
          .thenComparingLong(row -> -row.expectedNames)
          .thenComparing(row -> row.filled() < 2)
          .thenComparing(Sampled::isComment)
          .thenComparingInt(row -> row.container instanceof Workbook book ? book.index() : 0)
          .thenComparingLong(Sampled::line)
          .thenComparingInt(row -> -row.cells.size());

  private record Sampled(
      RowReader.Container container, long line, List<String> cells, long expectedNames) {
    long filled() {
      return cells.stream().filter(cell -> !cell.isEmpty()).count();
    }

    boolean isComment() {
      return Cells.startsComment(cells.get(0));
    }
  }

  static Dialect detect(Storage storage, Path path, Collection<String> expectedNames) {
    Set<String> expected = expectedNames.stream().map(Cells::nameKey).collect(Collectors.toSet());
    List<Sampled> rows = new ArrayList<>();
    List<InputException> failures = new ArrayList<>();
    boolean workbook = Workbook.recognises(storage.firstBytes(path, 4));
    List<? extends RowReader.Container> containers =
        workbook
            ? Workbook.sheets(storage, path)
            : Stream.of(',', '\t', ';', '|').map(DelimitedRows.Delimited::new).toList();
    containers.forEach(
        each -> sample(storage, path, each, expected, rows).ifPresent(failures::add));
    var first = rows.stream().filter(row -> !row.isComment()).findFirst();
    if (!workbook && first.filter(row -> GroupDescriptor.recognises(row.cells)).isPresent()) {
      rows.clear();
      failures.clear();
      sample(storage, path, new GroupDescriptor(), expected, rows).ifPresent(failures::add);
    } else if (!workbook
        && rows.stream().noneMatch(row -> row.expectedNames > 0 && !row.isComment())) {
      // Spaces come last, because titles and labels are full of them.
      var spaces = new DelimitedRows.Delimited(' ');
      sample(storage, path, spaces, expected, rows).ifPresent(failures::add);
      boolean oneColumn =
          rows.stream()
              .allMatch(row -> row.container == spaces || row.isComment() || row.filled() < 2);
      rows.removeIf(
          row ->
              row.container == spaces
                  && !(oneColumn && expected.isEmpty())
                  && rows.stream()
                      .noneMatch(other -> other.container == spaces && other.expectedNames > 0));
    }
    Optional<Sampled> header = rows.stream().min(LIKELIEST_HEADER);
    Optional<ProgramOutput> output = ProgramOutput.recognise(storage.firstBytes(path, BEGINNING));
    // A table with a column for each subject can begin as DSI Studio's does.
    if (output
        .filter(
            kind ->
                kind == ProgramOutput.AFNI
                    || rows.stream()
                        .anyMatch(row -> row.line == 2 && row.cells.get(0).equals("value")))
        .isPresent()) {
      return of(storage, path, output.get());
    }
    if (!failures.isEmpty() && (workbook || header.filter(row -> row.filled() > 1).isEmpty())) {
      throw failures.get(0);
    }
    return around(
        storage,
        path,
        header.orElseThrow(() -> new InputException(Storage.display(path) + " is empty.")),
        rows);
  }

  static Dialect of(Storage storage, Path path, ProgramOutput output) {
    try (RowReader rows = output.open(storage, path)) {
      List<String> names = rows.next() ? List.copyOf(rows.cells()) : List.of();
      return new Dialect(output, rows.line(), names, names.size(), 0, true);
    }
  }

  /** The delimiter of text without a header that could show it, by a line or two. */
  static char delimiter(String sample) {
    return sample.replace(",\t", ",").contains("\t")
        ? '\t'
        : sample.contains(";") ? ';' : sample.contains(",") ? ',' : ' ';
  }

  /** The trimmed cells of a line that a program wrote, without quotes. */
  static List<String> cells(String line) {
    char delimiter = delimiter(line);
    return Stream.of(
            delimiter == ' '
                ? StringUtils.split(line)
                : StringUtils.splitPreserveAllTokens(line, delimiter))
        .map(Cells::trim)
        .toList();
  }

  Dialect within(FileSplit split) {
    return new Dialect(split, headerLine, names, width, unitsLine, hasComments);
  }

  boolean hasSemicolons() {
    return container.equals(new DelimitedRows.Delimited(';'));
  }

  private static Dialect around(Storage storage, Path path, Sampled header, List<Sampled> sampled) {
    RowReader.Container container = header.container;
    var rows = sampled.stream().filter(row -> row.container == container).toList();
    for (Sampled row : rows) {
      int width = row.cells.size();
      boolean full = width == header.cells.size() && 2 * row.filled() > Math.max(2, width);
      if (row.line < header.line && full && !row.isComment()) {
        throw new InputException(
            "%s, %s %d looks like a row of data, but the column names follow on %2$s %d. Put them first."
                .formatted(container.name(path), container.lineWord(), row.line, header.line));
      }
    }
    var below = rows.stream().filter(row -> row.line > header.line).toList();
    boolean comments =
        below.stream().noneMatch(Sampled::isComment) || !mostlyMarked(storage, path, header);
    var data = below.stream().filter(row -> !comments || !row.isComment()).toList();
    List<String> names = unmarked(header);
    return new Dialect(
        container,
        header.line,
        names,
        Math.max(names.size(), data.stream().mapToInt(row -> row.cells.size()).min().orElse(0)),
        UnitRows.headRows(data.stream().map(Sampled::cells).toList()) ? data.get(0).line : 0,
        comments);
  }

  private static List<String> unmarked(Sampled header) {
    List<String> names = new ArrayList<>(header.cells);
    if (names.get(0).equals("#") && header.container.equals(new DelimitedRows.Delimited(' '))) {
      names.remove(0);
    } else {
      names.set(0, names.get(0).replaceFirst("^#\\s*(?=\\S)", ""));
    }
    return List.copyOf(names);
  }

  /** Whether most of all the rows that are as wide as the header start with #. */
  private static boolean mostlyMarked(Storage storage, Path path, Sampled header) {
    long lead = 0;
    try (RowReader rows = header.container.open(storage, path)) {
      while (rows.next()) {
        if (rows.line() > header.line && rows.cells().size() > 1) {
          lead += Cells.startsComment(rows.cells().get(0)) ? 1 : -1;
        }
      }
    }
    return lead > 0;
  }

  /** Adds the first rows, and returns what stopped it, which may just be the wrong delimiter. */
  private static Optional<InputException> sample(
      Storage storage,
      Path path,
      RowReader.Container container,
      Set<String> expected,
      List<Sampled> rows) {
    RowReader reader = container.open(storage, path);
    try (reader) {
      long characters = 0;
      for (int count = 0; count < MOST_ROWS && reader.next(); count++) {
        List<String> cells = List.copyOf(reader.cells());
        long names =
            cells.stream().map(Cells::nameKey).filter(expected::contains).distinct().count();
        rows.add(new Sampled(container, reader.line(), cells, names));
        characters += cells.stream().mapToLong(cell -> cell.length() + 1L).sum();
        if (count >= FEWEST_ROWS && characters > ENOUGH_CHARACTERS) {
          break;
        }
      }
      return Optional.empty();
    } catch (InputException e) {
      return Optional.of(e);
    }
  }
}
