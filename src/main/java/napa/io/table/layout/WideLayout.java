package napa.io.table.layout;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.io.table.dialect.Cells;
import napa.io.table.dialect.Cursor;
import napa.io.table.dialect.Numbers;
import napa.io.table.dialect.TableHeader;
import napa.options.Option;
import napa.options.Options;

/** One row for each scan, or scan and series. Each column whose name is a number is a position. */
public record WideLayout(ScanColumns who, LocationColumns where, int[] values, double[] positions)
    implements RowLayout {

  /** Whether the table has positions for names, and nothing that marks a long table. */
  static boolean fits(TableHeader header, Options input) {
    // R names a column of row numbers "X", which says nothing about the layout.
    boolean coordinates = header.names().contains("x") || header.has("nodeID");
    return !coordinates
        && !input.has(Option.EDGES)
        && !header.has("value")
        && input.get(Option.VALUE_COLUMN).isEmpty()
        && input.get(Option.COORDINATES).isEmpty()
        && positionColumns(header).length > 0;
  }

  static WideLayout find(Table table, ScanColumns who, Options input, List<String> warnings) {
    TableHeader header = table.header();
    int[] values = positionColumns(header);
    double[] positions = new double[values.length];
    var numbers = new Numbers(table.hasSemicolons());
    Map<Double, Integer> seen = new HashMap<>();
    for (int i = 0; i < values.length; i++) {
      int column = values[i];
      table.requireNumbers(column);
      positions[i] =
          numbers.read(
              header.name(column), () -> header.table() + ", name of column " + (column + 1));
      Integer twin = seen.put(positions[i] + 0.0, column);
      if (twin != null) {
        throw new InputException(
            "%s: columns %d and %d are both position %s. Rename or remove one."
                .formatted(header.table(), twin + 1, column + 1, header.name(column)));
      }
    }
    warnings.addAll(numbers.finish());
    var layout = new WideLayout(who, LocationColumns.seriesOnly(header, input), values, positions);
    warnings.addAll(layout.strays(header));
    return layout;
  }

  @Override
  public int dimensions() {
    return 1;
  }

  @Override
  public IntStream columns() {
    return IntStream.concat(IntStream.concat(who.columns(), where.columns()), IntStream.of(values));
  }

  @Override
  public void read(Cursor row, RowBlock.Builder block) {
    int scan = block.scan(who.read(row), row);
    String series = where.readSeries(row);
    for (int i = 0; i < values.length; i++) {
      block.add(scan, new Location(series, positions[i], 0, 0), row.number(values[i]));
    }
  }

  /** A name among the positions that is not a number may be a position mistyped. */
  private List<String> strays(TableHeader header) {
    Set<Integer> used = columns().boxed().collect(Collectors.toSet());
    List<String> names =
        IntStream.range(0, header.names().size())
            .filter(column -> !used.contains(column))
            .filter(
                column ->
                    (column > values[0] && column < values[values.length - 1])
                        || Numbers.isNumeral(
                            Normalizer.normalize(header.name(column), Normalizer.Form.NFKC)))
            .mapToObj(
                column -> "column " + (column + 1) + " (" + Cells.cite(header.name(column)) + ")")
            .toList();
    return names.isEmpty()
        ? List.of()
        : List.of(
            "%s: not tested, since only a column named by a number is a position: %s."
                .formatted(header.table(), Cells.list(names)));
  }

  private static int[] positionColumns(TableHeader header) {
    return IntStream.range(0, header.names().size())
        .filter(column -> Numbers.parse(header.name(column)).stream().anyMatch(Double::isFinite))
        .toArray();
  }
}
