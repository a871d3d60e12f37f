package napa.io.table.dialect;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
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

  /** Columns beside those of the nodes. */
  private static final int LABELS = 3;

  public static BareRows read(Storage storage, Path path, int mostNodes) {
    int widest = mostNodes + LABELS;
    char delimiter = Dialect.delimiter(firstTwoRows(storage, path));
    BareRows all =
        new BareRows(Storage.display(path), new ArrayList<>(), new ArrayList<>(), delimiter == ';');
    try (RowReader rows = new DelimitedRows.Delimited(delimiter).open(storage, path)) {
      while (rows.next()) {
        if (rows.cells().size() > widest) {
          throw new InputException(
              "%s, line %d has %d cells, and the limit is %d nodes."
                  .formatted(all.file, rows.line(), rows.cells().size(), widest - LABELS));
        }
        all.rows.add(List.copyOf(rows.cells()));
        all.lines.add(rows.line());
      }
    }
    all.removeComments();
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

  /**
   * A node may be called #1, or anything that also stands later in a row, but "#1" before an edge
   * of node 1 is a comment.
   */
  private void removeComments() {
    if (rows.stream().noneMatch(row -> isComment(row.get(0)))) {
      return;
    }
    Set<String> later =
        rows.stream()
            .flatMap(row -> row.stream().skip(1))
            .filter(Cells::startsComment)
            .collect(Collectors.toSet());
    int width = rows.get(rows.size() - 1).size();
    boolean named =
        rows.stream()
                .filter(row -> !isComment(row.get(0)) || row.get(0).matches("#\\d+"))
                .skip(1)
                .anyMatch(
                    row ->
                        row.stream()
                            .limit(2)
                            .anyMatch(
                                cell ->
                                    !isComment(cell)
                                        && !Cells.isMissing(cell)
                                        && !Numbers.isNumeral(cell)))
            || !later.isEmpty();
    for (int at = rows.size() - 1; at >= 0; at--) {
      String first = rows.get(at).get(0);
      boolean label =
          Math.abs(rows.get(at).size() - width) <= 1
              && (first.matches("#\\d+") ? named : first.length() > 1 && later.contains(first));
      if (isComment(first) && !label) {
        rows.remove(at);
        lines.remove(at);
      }
    }
  }

  /** Two, since the first may be a triangle's single number. */
  private static String firstTwoRows(Storage storage, Path path) {
    try (TextLines text = TextFile.lines(storage, path)) {
      return TextFile.filled(text)
          .filter(line -> !isComment(line) || line.matches("#\\d+[,;\\t].*"))
          .limit(2)
          .collect(Collectors.joining());
    }
  }

  static boolean isComment(String cell) {
    return Cells.startsComment(cell) || cell.startsWith("%");
  }
}
