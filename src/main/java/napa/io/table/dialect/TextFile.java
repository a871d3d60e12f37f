package napa.io.table.dialect;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.io.Storage;
import napa.io.TextLines;
import napa.options.Options;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;

/** A table whose dialect and header are known, ready to be streamed here or in a task. */
public record TextFile(
    Storage storage, Path path, Dialect dialect, TableHeader header, Comments comments)
    implements Serializable {
  private static final int MOST_ROWS_AHEAD = 100_000;

  /** Opens a table whose header should hold some of the expected names. */
  public static TextFile open(Storage storage, Path path, Collection<String> expectedNames) {
    return of(storage, path, Dialect.detect(storage, path, expectedNames));
  }

  private static TextFile of(Storage storage, Path path, Dialect dialect) {
    return new TextFile(
        storage,
        path,
        dialect,
        new TableHeader(dialect.container().name(path), dialect.names()),
        Comments.ANY);
  }

  /** The same where a row is a subject's, so that # comments it out only before an id or a path. */
  public TextFile ofSubjects(Options input) {
    return with(Comments.ofSubjects(header, input));
  }

  TextFile with(Comments others) {
    return new TextFile(storage, path, dialect, header, others);
  }

  /** The file as a matrix without ids or names, if its first line has numbers alone. */
  public static Optional<TextFile> bare(Storage storage, Path path) {
    try (TextLines text = lines(storage, path)) {
      return filled(text)
          .findFirst()
          .filter(line -> Dialect.cells(line).stream().allMatch(Numbers::isNumeral))
          .map(line -> of(storage, path, Dialect.of(storage, path, ProgramOutput.BARE_MATRIX)));
    }
  }

  /** The lines of a file that will be opened several times, which would cost a pipe its first. */
  static TextLines lines(Storage storage, Path path) {
    if (storage.exists(path) && !storage.isFolder(path) && storage.length(path) == 0) {
      throw new InputException(
          Storage.display(path) + " is empty, or is a pipe. Give a file that holds a table.");
    }
    return TextLines.open(storage, path);
  }

  /** The lines that are not blank, trimmed. Each is read only when it is asked for. */
  static Stream<String> filled(TextLines text) {
    return Stream.generate(() -> Optional.ofNullable(text.next()))
        .takeWhile(Optional::isPresent)
        .map(line -> Cells.trim(line.orElseThrow()))
        .filter(line -> !line.isEmpty());
  }

  public boolean hasSemicolons() {
    return dialect.hasSemicolons();
  }

  /**
   * Cuts the file into runs of whole lines, of about so many bytes. It stays whole if it is packed,
   * or if what a line means could depend on the others.
   */
  public List<TextFile> cut(long bytes, JavaSparkContext spark) {
    long length = storage.length(path);
    if (!(dialect.container() instanceof DelimitedRows.Delimited text)
        || length <= bytes
        || hasSemicolons()) {
      return List.of(this);
    }
    char delimiter = text.delimiter();
    List<Long> offsets =
        LongStream.iterate(0, from -> from < length, from -> from + bytes).boxed().toList();
    List<FileSplit.Lines> surveys =
        spark
            .parallelize(offsets, offsets.size())
            .map(from -> FileSplit.survey(storage, path, delimiter, from, from + bytes))
            .collect();
    return surveys.stream().allMatch(FileSplit.Lines::selfContained)
        ? FileSplit.of(delimiter, surveys).stream()
            .map(split -> new TextFile(storage, path, dialect.within(split), header, comments))
            .toList()
        : List.of(this);
  }

  public Cursor rows() {
    return rows(
        fault -> {
          throw new InputException(fault);
        });
  }

  /** The same, passing over the rows of the wrong length once it has told of them. */
  public Cursor rows(Consumer<String> ragged) {
    return new Rows(ragged);
  }

  private final class Rows extends Cursor {
    private final RowReader reader = dialect.container().open(storage, path);
    private final List<String> cells = reader.cells();
    private final int namedWidth = filledWidth(header.names());
    private final Consumer<String> ragged;
    private long count;
    private long skipped;
    private long firstSkipped;
    private long firstLabel;
    private final Set<String> commentedOut = new TreeSet<>();

    Rows(Consumer<String> ragged) {
      super(header, hasSemicolons());
      this.ragged = ragged;
    }

    @Override
    public boolean next() {
      while (reader.next()) {
        long line = reader.line();
        // Files that were joined end to end repeat their header.
        if (line <= dialect.headerLine()
            || line == dialect.unitsLine()
            || cells.equals(header.names())) {
          continue;
        }
        boolean marked = dialect.hasComments() && Cells.startsComment(cells.get(0));
        boolean whole = marked && filledWidth(cells) > 1 && hasItsWidth();
        if (marked && (!whole || comments.ofWholeRows())) {
          firstSkipped = skipped++ == 0 ? line : firstSkipped;
          if (whole) {
            comments.id(cells).ifPresent(commentedOut::add);
          }
        } else if (fits()) {
          firstLabel = marked && firstLabel == 0 ? line : firstLabel;
          count++;
          return true;
        }
      }
      return false;
    }

    @Override
    public String text(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    @Override
    public long rowNumber() {
      return dialect.container() instanceof FileSplit ? super.rowNumber() : count - 1;
    }

    @Override
    public String place() {
      return header.table() + ", " + line(reader.line());
    }

    @Override
    void lookAhead(int column, Predicate<String> settles) {
      try (Cursor ahead = rows(fault -> {})) {
        for (int row = 0; row < MOST_ROWS_AHEAD && ahead.next(); row++) {
          if (settles.test(ahead.text(column))) {
            return;
          }
        }
      }
    }

    @Override
    public List<String> finish() {
      List<String> warnings = new ArrayList<>(super.finish());
      reader.doubts().forEach(doubt -> warnings.add(header.table() + " " + doubt));
      if (dialect.unitsLine() > 0) {
        warnings.add(
            "%s, %s was taken for a row of units, and skipped."
                .formatted(header.table(), line(dialect.unitsLine())));
      }
      if (firstLabel > 0) {
        warnings.add(
            "%s: rows that begin with #, from %s, were read, since the sign is part of their %s. To leave a row out, delete it."
                .formatted(header.table(), line(firstLabel), Cells.cite(header.name(0))));
      }
      if (skipped > 0) {
        warnings.add(
            "%s: skipped %d %s commented out with #, from %s."
                .formatted(
                    header.table(), skipped, skipped == 1 ? "row" : "rows", line(firstSkipped)));
      }
      return warnings;
    }

    @Override
    public List<String> commentedOut() {
      return List.copyOf(commentedOut);
    }

    @Override
    public void close() {
      reader.close();
    }

    private String line(long number) {
      return dialect.container().lineWord() + " " + number;
    }

    private boolean hasItsWidth() {
      return !dialect.container().countsCells()
          || (cells.size() >= namedWidth
              && cells.size() <= dialect.width()
              && filledWidth(cells) <= header.names().size());
    }

    private boolean fits() {
      if (hasItsWidth()) {
        return true;
      }
      ragged.accept(
          "%s has %s, but the header on line %d has %d. %s"
              .formatted(
                  place(),
                  cells.size() == 1 ? "1 cell" : cells.size() + " cells",
                  Math.max(1, dialect.headerLine()),
                  header.names().size(),
                  cells.size() < namedWidth
                      ? "Is the file cut short? Otherwise complete the row, with NA for what is missing."
                      : "Name every column, and put quotes around cells that hold the delimiter."));
      return false;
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
