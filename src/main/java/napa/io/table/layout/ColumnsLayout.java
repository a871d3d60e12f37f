package napa.io.table.layout;

import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.io.cohort.Labels;
import napa.io.table.dialect.Cells;
import napa.io.table.dialect.Cursor;
import napa.io.table.dialect.TableHeader;
import napa.options.Option;
import napa.options.Options;
import org.jspecify.annotations.Nullable;

/**
 * A row for each position, and a column for each subject or for each series. Without coordinates,
 * the rows count from 0.
 *
 * @param who none where the columns are the subjects
 */
record ColumnsLayout(
    @Nullable ScanColumns who, LocationColumns where, int[] values, List<String> names)
    implements RowLayout {
  /** A column a subject, as TRACULA writes. */
  static ColumnsLayout ofSubjects(Table table, Set<String> ids, Options input) {
    TableHeader header = table.header();
    LocationColumns where =
        LocationColumns.hasCoordinates(header, input)
            ? LocationColumns.find(table, input)
            : LocationColumns.seriesOnly(header, input);
    Set<Integer> numeric = Set.copyOf(table.numericColumns());
    return of(
        header,
        null,
        where,
        column -> numeric.contains(column) || ids.contains(header.name(column)));
  }

  /** A column a series, in the table of one subject, as TractSeg writes. */
  static ColumnsLayout ofSeries(TableHeader header, Options input) {
    OptionalInt only =
        input.get(Option.VALUE_COLUMN).stream().mapToInt(header::require).findFirst();
    input.refuse("tables whose columns are the series", Option.SERIES);
    return of(
        header,
        SubjectFiles.WHO,
        new LocationColumns(new int[0], new int[0]),
        column -> column == only.orElse(column));
  }

  private static ColumnsLayout of(
      TableHeader header, @Nullable ScanColumns who, LocationColumns where, IntPredicate wanted) {
    int[] values =
        IntStream.range(0, header.names().size())
            .filter(column -> !header.name(column).isEmpty() && wanted.test(column))
            .filter(column -> where.columns().noneMatch(taken -> taken == column))
            .toArray();
    List<String> names = IntStream.of(values).mapToObj(header::name).toList();
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      if (!seen.add(who == null ? name : Labels.key(name))) {
        throw new InputException(
            "%s: two columns are named %s. Rename or remove one."
                .formatted(header.table(), Cells.cite(name)));
      }
    }
    return new ColumnsLayout(who, where, values, names);
  }

  @Override
  public int dimensions() {
    return Math.max(1, where.coordinates().length);
  }

  @Override
  public IntStream columns() {
    return Stream.of(
            who == null ? IntStream.empty() : who.columns(), where.columns(), IntStream.of(values))
        .flatMapToInt(some -> some);
  }

  @Override
  public void read(Cursor row, RowBlock.Builder block) {
    Location place =
        where.coordinates().length > 0
            ? where.read(row)
            : new Location(where.readSeries(row), (double) row.rowNumber(), 0, 0);
    for (int i = 0; i < values.length; i++) {
      if (who == null) {
        block.add(block.scan(List.of(names.get(i), ""), row), place, row.number(values[i]));
      } else {
        int scan = block.scan(who.read(row), row);
        block.add(scan, place.inSeries(Cells.asTyped(names.get(i))), row.number(values[i]));
      }
    }
  }
}
