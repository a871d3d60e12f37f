package napa.io.table.layout;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.io.table.dialect.Cells;
import napa.io.table.dialect.Cursor;
import napa.io.table.dialect.Role;
import napa.io.table.dialect.TableHeader;
import napa.options.Option;
import napa.options.Options;

/** One row for each scan and location. */
record LongLayout(ScanColumns who, LocationColumns where, int value) implements RowLayout {
  static LongLayout find(Table table, ScanColumns who, Options input) {
    int value =
        Role.VALUE.find(table.header(), input).orElseThrow(() -> noValues(table, who, input));
    table.requireNumbers(value);
    return new LongLayout(who, LocationColumns.find(table, input), value);
  }

  @Override
  public int dimensions() {
    return Math.max(1, where.coordinates().length);
  }

  @Override
  public IntStream columns() {
    return IntStream.concat(IntStream.concat(who.columns(), where.columns()), IntStream.of(value));
  }

  @Override
  public void read(Cursor row, RowBlock.Builder block) {
    int scan = block.scan(who.read(row), row);
    block.add(scan, where.read(row), row.number(value));
  }

  private static InputException noValues(Table table, ScanColumns who, Options input) {
    TableHeader header = table.header();
    List<String> places =
        Stream.concat(LocationColumns.expectedNames(input), Stream.of("", "y", "z"))
            .map(Cells::nameKey)
            .toList();
    List<String> candidates =
        table.numericColumns().stream()
            .filter(column -> who.columns().noneMatch(taken -> taken == column))
            .map(header::name)
            .filter(name -> !places.contains(Cells.nameKey(name)))
            .toList();
    if (candidates.isEmpty()) {
      return Role.VALUE.absentFrom(header, input);
    }
    return new InputException(
        "%s has no column %s. Choose one with --value-column; these hold numbers: %s.%s"
            .formatted(
                header.table(),
                Cells.cite(input.get(Option.VALUE_COLUMN).orElse("value")),
                Cells.cite(candidates),
                LocationColumns.FIRST_AXIS.stream().anyMatch(header::has)
                    ? ""
                    : " If each column is a position, make its header a plain number. If they are regions or edges, give --columns or --edge-separator."));
  }
}
