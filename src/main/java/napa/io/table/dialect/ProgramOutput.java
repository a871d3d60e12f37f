package napa.io.table.dialect;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.io.Storage;
import napa.io.TextLines;
import org.apache.hadoop.fs.Path;

/** Files of other programs that become ordinary tables, line by line. */
enum ProgramOutput implements RowReader.Container {
  /** AFNI's data table, whose lines end in a backslash. */
  AFNI {
    @Override
    Stream<List<String>> rows(List<String> cells, List<String> first, long number) {
      return Stream.of(cells);
    }
  },

  /** DSI Studio's profile of a tract: a line of positions, one of values, and their limits. */
  DSI_STUDIO {
    @Override
    Stream<List<String>> rows(List<String> cells, List<String> first, long number) {
      if (!cells.get(0).equals("value")) {
        return number == 1 ? Stream.of(List.of("x", "value")) : Stream.empty();
      }
      // A row that lacks a cell is refused as such.
      return IntStream.range(1, Math.max(first.size(), cells.size()))
          .mapToObj(
              i ->
                  Stream.of(first, cells)
                      .filter(line -> i < line.size())
                      .map(line -> line.get(i))
                      .toList());
    }
  },

  /** Numbers alone, as PALM takes: a row for each row of the design, and columns from 0. */
  BARE_MATRIX {
    @Override
    Stream<List<String>> rows(List<String> cells, List<String> first, long number) {
      Stream<String> positions = IntStream.range(0, cells.size()).mapToObj(Integer::toString);
      return Stream.of(
              Stream.concat(Stream.of("subject"), positions).toList(),
              Stream.concat(Stream.of("row-%07d".formatted(number)), cells.stream()).toList())
          .skip(number == 1 ? 0 : 1);
    }
  };

  /** The kind that a file's beginning shows. Only the options can tell a bare matrix. */
  static Optional<ProgramOutput> recognise(String beginning) {
    if (beginning.matches("(?s)Subj[ \\t][^\\n]*\\\\\\r?\\n.*")) {
      return Optional.of(AFNI);
    }
    return beginning.matches("(?s)position\\t-?[\\d.]+\\t-?[\\d.]+\\t.*")
        ? Optional.of(DSI_STUDIO)
        : Optional.empty();
  }

  abstract Stream<List<String>> rows(List<String> cells, List<String> first, long number);

  @Override
  public RowReader open(Storage storage, Path path) {
    TextLines lines = TextFile.lines(storage, path);
    List<String> first = new ArrayList<>();
    long[] count = {0};
    return new Rows(
        lines,
        TextFile.filled(lines)
            .map(line -> Dialect.cells(line.replaceFirst("\\s*\\\\$", "")))
            .filter(cells -> !cells.isEmpty())
            .flatMap(
                cells -> {
                  if (first.isEmpty()) {
                    first.addAll(cells);
                  }
                  return rows(cells, first, ++count[0]);
                }));
  }

  /** The rows that some lines are turned into. The first is the header. */
  static final class Rows implements RowReader {
    private final TextLines lines;
    private final Iterator<List<String>> rows;
    private final List<String> cells = new ArrayList<>();
    private long given;

    Rows(TextLines lines, Stream<List<String>> rows) {
      this.lines = lines;
      this.rows = rows.iterator();
    }

    @Override
    public boolean next() {
      if (!rows.hasNext()) {
        return false;
      }
      given++;
      cells.clear();
      cells.addAll(rows.next());
      return true;
    }

    @Override
    public List<String> cells() {
      return cells;
    }

    /** The header comes before every line, also where the first line holds values. */
    @Override
    public long line() {
      return given == 1 ? 0 : lines.number();
    }

    @Override
    public void close() {
      lines.close();
    }
  }
}
