package napa.io.table.dialect;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.io.Storage;
import napa.io.TextLines;
import napa.math.Numerals;
import org.apache.hadoop.fs.Path;

/** A matrix of numbers: FSL's design.mat or design.con, or plain rows between spaces or commas. */
public record MatrixFile(String file, List<double[]> rows, Map<Integer, String> rowNames) {
  private static final Pattern SETTING = Pattern.compile("/([A-Za-z]+)(\\d{0,6})\\s*(.*)");

  private static final String MATLAB = "MATLAB ";

  public static MatrixFile read(Storage storage, String location) {
    Path path = storage.resolve(location);
    MatrixFile matrix = new MatrixFile(Storage.display(path), new ArrayList<>(), new HashMap<>());
    if (storage.firstBytes(path, MATLAB.length()).equals(MATLAB)) {
      throw new InputException(
          matrix.file
              + " is a MATLAB file, and not FSL's text of the same ending. Save its matrix X as text, with: save('design.txt', 'X', '-ascii', '-double')");
    }
    Map<String, String> settings = new HashMap<>();
    try (TextLines lines = TextFile.lines(storage, path)) {
      for (var each = TextFile.filled(lines).iterator(); each.hasNext(); ) {
        String line = each.next();
        Matcher setting = SETTING.matcher(line);
        if (!setting.matches()) {
          matrix.add(line, lines.number());
        } else if (setting.group(1).equals("ContrastName") && !setting.group(2).isEmpty()) {
          matrix.rowNames.put(
              Integer.parseInt(setting.group(2)) - 1, setting.group(3).replace("\"", "").strip());
        } else {
          settings.put(setting.group(1), setting.group(3));
        }
      }
    }
    if (matrix.rows.isEmpty()) {
      throw new InputException(matrix.file + " holds no row of numbers.");
    }
    Map.of(
            "NumPoints",
            matrix.rows.size(),
            "NumContrasts",
            matrix.rows.size(),
            "NumWaves",
            matrix.columns())
        .forEach(
            (name, found) -> {
              if (!settings.getOrDefault(name, found.toString()).equals(found.toString())) {
                throw new InputException(
                    "%s says /%s %s, but its matrix has %d. Is it cut short?"
                        .formatted(matrix.file, name, settings.get(name), found));
              }
            });
    return matrix;
  }

  public int columns() {
    return rows.get(0).length;
  }

  private void add(String text, long line) {
    if (BareRows.isComment(text)) {
      return;
    }
    double[] row =
        Dialect.cells(text).stream()
            // Matrices that are typed by hand are aligned with tabs and spaces alike.
            .filter(cell -> !cell.isEmpty() || Dialect.delimiter(text) != '\t')
            .flatMap(cell -> Stream.of(cell.split("\\s+")))
            .mapToDouble(
                cell ->
                    Numerals.parse(cell).stream()
                        .filter(Double::isFinite)
                        .findFirst()
                        .orElseThrow(
                            () ->
                                new InputException(
                                    "%s, line %d: %s is not a number. A matrix has numbers alone, with decimal points, and no header."
                                        .formatted(file, line, Cells.cite(cell)))))
            .toArray();
    if (!rows.isEmpty() && row.length != columns()) {
      throw new InputException(
          "%s, line %d has %d numbers, but the first row has %d."
              .formatted(file, line, row.length, columns()));
    }
    if (rows.size() == TextTable.MAX_ROWS) {
      throw new InputException(file + " has more than a million rows, which is the limit.");
    }
    rows.add(row);
  }
}
