package napa.io.table.dialect;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import napa.error.Faults;
import napa.error.InputException;
import napa.io.Storage;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;

/** A small text table, read whole on the driver. Names are matched without regard to case. */
public final class TextTable {
  static final int MAX_ROWS = 1_000_000;

  private final TableHeader header;
  private final boolean semicolons;
  private final boolean groupDescriptor;
  private final List<List<String>> rows = new ArrayList<>();
  private final List<String> origins = new ArrayList<>();
  private final List<String> commentedOut = new ArrayList<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  /** The ids of a stack's volumes, which sort as they are stacked. */
  public TextTable(String stack, int volumes) {
    this.header = new TableHeader(stack, List.of("subject"));
    this.semicolons = false;
    this.groupDescriptor = false;
    for (int volume = 1; volume <= volumes; volume++) {
      rows.add(
          List.of(
              "volume-"
                  + StringUtils.leftPad(
                      Integer.toString(volume), Integer.toString(volumes).length(), '0')));
      origins.add(stack + ", volume " + volume);
    }
  }

  /** Without the rows of the wrong length, which are added to the faults. */
  public TextTable(TextFile file, Faults faults) {
    this.header = file.header();
    this.semicolons = file.hasSemicolons();
    this.groupDescriptor = file.dialect().container() instanceof GroupDescriptor;
    int width = file.header().names().size();
    try (Cursor cursor = file.rows(faults::add)) {
      while (cursor.next()) {
        if (rows.size() == MAX_ROWS) {
          throw new InputException(
              "%s has more than %d rows, which is the limit. Is it the right file?"
                  .formatted(file.header().table(), MAX_ROWS));
        }
        rows.add(IntStream.range(0, width).mapToObj(cursor::text).toList());
        origins.add(cursor.place());
      }
      warnings.addAll(cursor.finish());
      commentedOut.addAll(cursor.commentedOut());
    }
  }

  /**
   * Reads a table in any ordinary encoding and dialect.
   *
   * @param expectedNames names that tell the header from a title; none of them is required
   */
  public static TextTable read(Storage storage, Path path, String... expectedNames) {
    return whole(TextFile.open(storage, path, List.of(expectedNames)));
  }

  /** The same where a name in the first column may begin with #. */
  public static TextTable ofNames(Storage storage, Path path, String column) {
    TextFile file = TextFile.open(storage, path, List.of(column));
    return whole(file.with(new Comments(!file.header().name(0).equalsIgnoreCase(column), -1)));
  }

  private static TextTable whole(TextFile file) {
    Faults faults = new Faults();
    TextTable table = faults.require(() -> new TextTable(file, faults));
    faults.check();
    return table;
  }

  public List<String> commentedOut() {
    return List.copyOf(commentedOut);
  }

  public boolean isGroupDescriptor() {
    return groupDescriptor;
  }

  /** The header's cells, in step with {@link #rows}; empty for an unnamed column. */
  public List<String> columnNames() {
    return header().names();
  }

  /** The trimmed cells of each row below the header that is not blank. */
  public List<List<String>> rows() {
    return List.copyOf(rows);
  }

  /** Where a message should point for a row, such as "labels.tsv, line 7". */
  public String origin(int row) {
    return origins.get(row);
  }

  public boolean has(String column) {
    return header().has(column);
  }

  /** A column's cells by row, as they were written but trimmed. An unknown name is refused. */
  public List<String> text(String name) {
    return text(header().require(name));
  }

  /** A column's cells by row: trimmed, empty when missing, numbers with a decimal point. */
  public List<String> column(String name) {
    return column(header().require(name));
  }

  /** What the user should know about the file, and about the columns asked for so far. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  public void warn(String warning) {
    warnings.add(warning);
  }

  public TableHeader header() {
    return header;
  }

  public List<String> text(int column) {
    return rows.stream().map(row -> row.get(column)).toList();
  }

  public List<String> column(int column) {
    var numbers = new Numbers(semicolons);
    String name = ", column " + Cells.cite(header().name(column));
    List<String> written = text(column);
    for (String cell : written) {
      if (numbers.settles(cell)) {
        break;
      }
    }
    Faults faults = new Faults();
    List<String> cells =
        IntStream.range(0, rows.size())
            .mapToObj(
                row ->
                    faults
                        .attempt(
                            () -> numbers.normalise(written.get(row), () -> origin(row) + name))
                        .orElse(""))
            .toList();
    faults.check();
    warnings.addAll(numbers.finish());
    return cells;
  }
}
