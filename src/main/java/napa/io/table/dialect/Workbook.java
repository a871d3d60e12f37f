package napa.io.table.dialect;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import napa.error.InputException;
import napa.io.Storage;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.Path;
import org.dhatim.fastexcel.reader.CellRangeAddress;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.SheetVisibility;

/** One sheet of an Excel workbook, with its cells as the text that a CSV file would hold. */
record Workbook(int index, String sheet) implements RowReader.Container {
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");
  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\\\.|\\[[^]]*]|General");

  static boolean recognises(String firstBytes) {
    return firstBytes.startsWith("PK\3\4");
  }

  /** The sheets that are not hidden. Refuses a file that expands beyond the limits. */
  static List<Workbook> sheets(Storage storage, Path path) {
    return reading(
        path,
        () -> {
          try (var book = new ReadableWorkbook(WorkbookParts.read(storage, path).zipped())) {
            return book.getSheets()
                .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
                .map(sheet -> new Workbook(sheet.getIndex(), sheet.getName()))
                .toList();
          }
        });
  }

  @Override
  public RowReader open(Storage storage, Path path) {
    return reading(path, () -> new Rows(storage, path));
  }

  @Override
  public String name(Path path) {
    return Storage.display(path) + ", sheet " + Cells.cite(sheet);
  }

  @Override
  public String lineWord() {
    return "row";
  }

  @Override
  public boolean countsCells() {
    return false;
  }

  private record Merged(String text, int lastRow) {}

  private final class Rows implements RowReader {
    private final Path path;
    private final ReadableWorkbook book;
    private final Iterator<org.dhatim.fastexcel.reader.Row> rows;
    private final List<String> cells = new ArrayList<>();
    private final Map<Integer, List<CellRangeAddress>> merged;

    /** By column, the cell that is merged with those below it. */
    private final Map<Integer, Merged> above = new HashMap<>();

    private long line;
    private long hidden;

    Rows(Storage storage, Path path) throws IOException {
      this.path = path;
      WorkbookParts parts = WorkbookParts.read(storage, path);
      this.merged = parts.merged(index);
      this.book = new ReadableWorkbook(parts.zipped(), new ReadingOptions(true, false));
      this.rows = book.getSheet(index).orElseThrow().openStream().iterator();
    }

    @Override
    public boolean next() {
      return reading(
          path,
          () -> {
            while (rows.hasNext()) {
              var row = rows.next();
              line = row.getRowNum();
              cells.clear();
              row.forEach(cell -> cells.add(cell == null ? "" : Cells.trim(text(cell))));
              if (cells.stream().anyMatch(cell -> cell.length() > DelimitedRows.MAX_CELL)) {
                throw new InputException(
                    "%s, row %d: a cell is longer than %d characters, which is the limit."
                        .formatted(name(path), line, DelimitedRows.MAX_CELL));
              }
              if (!cells.stream().allMatch(String::isEmpty)) {
                hidden += row.isHidden() ? 1 : 0;
                fillMerged(row.getRowNum() - 1);
                return true;
              }
            }
            return false;
          });
    }

    /** A cell that is merged down several rows holds for each. */
    private void fillMerged(int row) {
      for (CellRangeAddress range : merged.getOrDefault(row, List.of())) {
        if (range.getFirstColumn() < cells.size()) {
          above.put(
              range.getFirstColumn(),
              new Merged(cells.get(range.getFirstColumn()), range.getLastRow()));
        }
      }
      above.values().removeIf(cell -> cell.lastRow() < row);
      above.forEach(
          (column, cell) -> {
            cells.addAll(Collections.nCopies(Math.max(0, column + 1 - cells.size()), ""));
            cells.set(column, cell.text());
          });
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
      return hidden == 0
          ? List.of()
          : List.of(
              "has hidden rows (%d), which were read. Delete any that should not count."
                  .formatted(hidden));
    }

    @Override
    public void close() {
      IOUtils.closeQuietly(book);
    }
  }

  private static String text(org.dhatim.fastexcel.reader.Cell cell) {
    if (cell.getValue() instanceof BigDecimal number) {
      String format =
          LITERALS.matcher(Objects.toString(cell.getDataFormatString(), "")).replaceAll("");
      int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
      if ((id >= 14 && id <= 17) || id == 22 || format.matches("(?is).*[dy].*")) {
        return cell.asDate().toString().replace("T00:00", "");
      }
      String plain = CsvWriter.format(number.doubleValue());
      // An id that the sheet shows as 007 is stored as 7.
      return format.matches("0+") && plain.matches("\\d+")
          ? StringUtils.leftPad(plain, format.length(), '0')
          : plain;
    }
    if (cell.getValue() instanceof Boolean truth) {
      return truth ? "TRUE" : "FALSE";
    }
    if (cell.getFormula() != null && cell.getRawValue() == null) {
      return "#UNCALCULATED!";
    }
    return ESCAPE
        .matcher(Objects.toString(cell.getValue(), ""))
        .replaceAll(
            code ->
                Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))))
        .replaceFirst("^(\\d{4}-\\d\\d-\\d\\d)T00:00(:00(\\.0+)?)?Z?$", "$1");
  }

  /** The library tells of a damaged file by exceptions of many kinds. */
  private static <T> T reading(Path path, Callable<T> work) {
    try {
      return work.call();
    } catch (InputException refusal) {
      throw refusal;
    } catch (Exception e) {
      throw new InputException(
          "%s is a zip file, but cannot be read as an .xlsx workbook (%s). Save the table again, as .xlsx or CSV."
              .formatted(
                  Storage.display(path),
                  ExceptionUtils.getRootCauseMessage(e).lines().findFirst().orElse("")));
    }
  }
}
