package napa.io.table.dialect;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import napa.error.InputException;
import napa.io.Storage;
import org.apache.hadoop.fs.Path;

/**
 * The rows of a small text file that need have no header, between commas, semicolons, tabs or
 * spaces.
 *
 * @param lines each row's number in the file
 */
public record BareRows(String file, List<List<String>> rows, List<Long> lines, boolean semicolons) {
  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|\\S+");

  public static BareRows read(Storage storage, Path path) {
    char delimiter = delimiter(storage, path);
    BareRows all =
        new BareRows(Storage.display(path), new ArrayList<>(), new ArrayList<>(), delimiter == ';');
    try (CellSplitter splitter = new CellSplitter(storage, path, delimiter)) {
      while (splitter.next()) {
        List<String> cells = splitter.cells();
        if (!isComment(cells.get(0))) {
          all.rows.add(
              delimiter != '\n'
                  ? List.copyOf(cells)
                  : WORD.matcher(cells.get(0))
                      .results()
                      .map(word -> Objects.requireNonNullElse(word.group(1), word.group()))
                      .toList());
          all.lines.add(splitter.line());
        }
      }
    }
    if (all.rows.isEmpty()) {
      throw new InputException(all.file + " holds no row.");
    }
    return all;
  }

  /** Each line that is not blank, whole. */
  public static List<String> lines(Storage storage, Path path) {
    List<String> all = new ArrayList<>();
    try (CellSplitter splitter = new CellSplitter(storage, path, '\n')) {
      while (splitter.next()) {
        all.add(splitter.cells().get(0));
      }
    }
    return all;
  }

  public String place(int row) {
    return file + ", line " + lines.get(row);
  }

  /** By two rows, since the first may be a triangle's single number. */
  private static char delimiter(Storage storage, Path path) {
    String line = "";
    try (CellSplitter lines = new CellSplitter(storage, path, '\n')) {
      for (int seen = 0; seen < 2 && lines.next(); ) {
        if (!isComment(lines.cells().get(0))) {
          line += lines.cells().get(0);
          seen++;
        }
      }
    }
    return line.contains("\t") ? '\t' : line.contains(";") ? ';' : line.contains(",") ? ',' : '\n';
  }

  private static boolean isComment(String cell) {
    return Cells.startsComment(cell) || cell.startsWith("%");
  }
}
