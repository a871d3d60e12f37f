package napa.io.table.dialect;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import napa.error.InputException;
import napa.io.Storage;
import napa.io.TextLines;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;

/**
 * The rows of a small text file that need have no header, between commas, semicolons, tabs or
 * spaces.
 *
 * @param lines each row's number in the file
 */
public record BareRows(String file, List<List<String>> rows, List<Long> lines, boolean semicolons) {

  public static BareRows read(Storage storage, Path path) {
    char delimiter = Dialect.delimiter(firstTwoRows(storage, path));
    BareRows all =
        new BareRows(Storage.display(path), new ArrayList<>(), new ArrayList<>(), delimiter == ';');
    try (RowReader rows = new DelimitedRows.Delimited(delimiter).open(storage, path)) {
      while (rows.next()) {
        if (!isComment(rows.cells().get(0))) {
          all.rows.add(List.copyOf(rows.cells()));
          all.lines.add(rows.line());
        }
      }
    }
    if (all.rows.isEmpty()) {
      throw new InputException(all.file + " holds no row.");
    }
    return all;
  }

  /** Each line that is not blank, without quotes around it. */
  public static List<String> lines(Storage storage, Path path) {
    try (TextLines text = TextFile.lines(storage, path)) {
      return TextFile.filled(text).map(line -> StringUtils.unwrap(line, '"')).toList();
    }
  }

  public String place(int row) {
    return file + ", line " + lines.get(row);
  }

  /** Two, since the first may be a triangle's single number. */
  private static String firstTwoRows(Storage storage, Path path) {
    try (TextLines text = TextFile.lines(storage, path)) {
      return TextFile.filled(text)
          .filter(line -> !isComment(line))
          .limit(2)
          .collect(Collectors.joining());
    }
  }

  static boolean isComment(String cell) {
    return Cells.startsComment(cell) || cell.startsWith("%");
  }
}
