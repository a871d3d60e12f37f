package napa.io.table;

import static napa.options.Option.GROUP_COLUMN;
import static napa.options.Option.IMAGES;
import static napa.options.Option.MASK;
import static napa.options.Option.STATISTICS;
import static napa.options.Option.STORE;
import static napa.options.Option.SUBJECTS;
import static napa.options.Option.SUBJECT_COLUMN;
import static napa.options.Option.SURFACE;
import static napa.options.Option.TABLE;
import static napa.options.Option.VALUE_COLUMN;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.geometry.Domain;
import napa.geometry.Tiling;
import napa.io.Session;
import napa.io.cohort.Scan;
import napa.io.cohort.TestSource;
import napa.io.cohort.TestSource.Field;
import napa.io.cohort.TileRecord;
import napa.io.table.dialect.Cells;
import napa.io.table.dialect.Cursor;
import napa.io.table.layout.Location;
import napa.io.table.layout.LocationColumns;
import napa.io.table.layout.RowBlock;
import napa.io.table.layout.RowLayout;
import napa.io.table.layout.Table;
import napa.io.table.listing.ScanList;
import napa.options.Names;
import napa.options.Option;
import napa.options.Options;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;

/** The file of {@code --statistics}: tests made elsewhere, one row a location. */
public final class StatisticsTable implements TestSource {

  private final Session session;
  private final Tests layout;
  private final Measurements measurements;

  private StatisticsTable(Session session, Tests layout, Measurements measurements) {
    this.session = session;
    this.layout = layout;
    this.measurements = measurements;
  }

  /** Reads and checks every row. */
  public static StatisticsTable open(Session session, Options input) {
    input.refuse(
        "a table as --statistics",
        Option.AUXILIARY,
        SUBJECTS,
        IMAGES,
        TABLE,
        STORE,
        MASK,
        SURFACE,
        SUBJECT_COLUMN,
        GROUP_COLUMN,
        VALUE_COLUMN);
    String location =
        input
            .get(STATISTICS)
            .orElseThrow(() -> new InputException("Name a file with --statistics."));
    List<String> expected =
        Stream.concat(
                Stream.of(Field.values()).map(Names::of), LocationColumns.expectedNames(input))
            .toList();
    Table table = Table.open(session, location, expected, input);
    Tests layout = Tests.find(table, input);
    // Each field, such as p, is numbered as a scan, so that it reaches the tiles as a subject's
    // values do.
    List<Scan> fields =
        Stream.of(Field.values()).map(f -> new Scan(f.name(), "", location)).toList();
    Measurements measurements = Measurements.read(table, layout, found -> ScanList.of(fields));
    if (measurements.repeats().any()) {
      measurements.close();
      throw repeated(table, layout, measurements.mostRepeated());
    }
    return new StatisticsTable(session, layout, measurements);
  }

  @Override
  public Domain domain() {
    return measurements.survey().locations();
  }

  @Override
  public List<String> warnings() {
    return List.copyOf(measurements.warnings());
  }

  @Override
  public boolean has(Field field) {
    return layout.fields().containsKey(field);
  }

  @Override
  public JavaRDD<TileRecord> records(Broadcast<Tiling> tiling) {
    return measurements.records(
        session.context(),
        tiling,
        IntStream.range(0, Field.values().length).toArray(),
        new TableDomain(domain(), "", new int[0][]),
        Set.of());
  }

  /** Releases what was cached in Spark. */
  @Override
  public void close() {
    measurements.close();
  }

  private static InputException repeated(Table table, Tests layout, Location location) {
    List<Excerpt> rows = Excerpt.at(table, layout.where(), location, new int[0], 2);
    return new InputException(
        "%s repeats the location %s (first at %s). Keep one row, or tell them apart with --series or --coordinates."
            .formatted(
                rows.get(1).place(), location.describe(layout.dimensions()), rows.get(0).place()));
  }

  private record Tests(LocationColumns where, Map<Field, Integer> fields) implements RowLayout {
    static Tests find(Table table, Options input) {
      Map<Field, Integer> fields = new EnumMap<>(Field.class);
      for (Field field : Field.values()) {
        table
            .header()
            .find(List.of(Names.of(field)))
            .ifPresent(column -> fields.put(field, column));
      }
      if (!fields.containsKey(Field.P) && !fields.containsKey(Field.STATISTIC)) {
        throw table.header().lacks("'p' or 'statistic'", "Rename the one that holds the tests.");
      }
      fields.values().forEach(table::requireNumbers);
      return new Tests(LocationColumns.find(table, input), fields);
    }

    @Override
    public int dimensions() {
      return where.coordinates().length;
    }

    @Override
    public IntStream columns() {
      return IntStream.concat(where.columns(), fields.values().stream().mapToInt(column -> column));
    }

    @Override
    public void read(Cursor row, RowBlock.Builder block) {
      Location location = where.read(row);
      fields.forEach(
          (field, column) -> {
            double value = row.number(column);
            if (field == Field.P && (value < 0 || value > 1)) {
              throw new InputException(
                  "%s: %s is not between 0 and 1. Give plain p-values, not logarithms or percentages."
                      .formatted(row.place(column), Cells.cite(row.text(column))));
            }
            block.add(block.scan(List.of(field.name(), ""), row), location, value);
          });
    }
  }
}
