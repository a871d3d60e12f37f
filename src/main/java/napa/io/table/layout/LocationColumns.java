package napa.io.table.layout;

import java.io.Serializable;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.io.cohort.Labels;
import napa.io.table.dialect.Cells;
import napa.io.table.dialect.Cursor;
import napa.io.table.dialect.TableHeader;
import napa.options.Option;
import napa.options.Options;
import napa.options.Parser;

/** The columns that say where a row lies. A wide table has no coordinates among them. */
public record LocationColumns(int[] series, int[] coordinates, String separator)
    implements Serializable {
  /** Between the two nodes of an edge, which is read as a series of one point. No cell holds it. */
  public static final String BETWEEN_NODES = "\0";

  static final List<String> FIRST_AXIS = List.of("x", "nodeID");
  private static final List<String> SERIES = List.of("series", "tractID");
  private static final String ADVICE = "Name the coordinates with --coordinates.";

  LocationColumns(int[] series, int[] coordinates) {
    this(series, coordinates, " / ");
  }

  public static LocationColumns find(Table table, Options input) {
    if (input.has(Option.EDGES)) {
      input.refuse("a table of edges", Option.COORDINATES, Option.SERIES);
      if (input.list(Option.EDGES).size() != 2) {
        throw Parser.refusal("--edges", String.join(",", input.list(Option.EDGES)), "two columns");
      }
      return new LocationColumns(
          named(table.header(), input, Option.EDGES), new int[0], BETWEEN_NODES);
    }
    int[] coordinates = findCoordinates(table.header(), input);
    IntStream.of(coordinates).forEach(table::requireNumbers);
    return new LocationColumns(findSeries(table.header(), input), coordinates);
  }

  static boolean hasCoordinates(TableHeader header, Options input) {
    return input.has(Option.EDGES)
        || input.get(Option.COORDINATES).isPresent()
        || FIRST_AXIS.stream().anyMatch(header::has);
  }

  static LocationColumns seriesOnly(TableHeader header, Options input) {
    return new LocationColumns(findSeries(header, input), new int[0]);
  }

  public static Stream<String> expectedNames(Options input) {
    return Stream.of(
            input.list(Option.EDGES),
            input.list(Option.COORDINATES),
            input.list(Option.SERIES),
            FIRST_AXIS,
            SERIES)
        .flatMap(List::stream);
  }

  public IntStream columns() {
    return IntStream.concat(IntStream.of(series), IntStream.of(coordinates));
  }

  public Location read(Cursor row) {
    return new Location(readSeries(row), read(row, 0), read(row, 1), read(row, 2));
  }

  /** Whether the row holds a value for the location. */
  public boolean holds(Cursor row, Location location) {
    return IntStream.range(0, coordinates.length)
            .allMatch(axis -> read(row, axis) == location.coordinate(axis))
        && Labels.key(readSeries(row)).equals(Labels.key(location.series()));
  }

  String readSeries(Cursor row) {
    var name = new StringJoiner(separator);
    for (int column : series) {
      name.add(Cells.asTyped(row.required(column)));
    }
    return name.toString();
  }

  private double read(Cursor row, int axis) {
    if (axis >= coordinates.length) {
      return 0;
    }
    int column = coordinates[axis];
    double coordinate = row.number(column);
    if (Double.isNaN(coordinate)) {
      throw Cells.missing(row.place(column), row.text(column));
    }
    if (Double.isInfinite(coordinate)) {
      throw new InputException(
          row.place(column) + ": a coordinate cannot be infinite. Correct it or remove the row.");
    }
    return coordinate;
  }

  private static int[] findSeries(TableHeader header, Options input) {
    return input.get(Option.SERIES).isPresent()
        ? named(header, input, Option.SERIES)
        : header.find(SERIES).stream().toArray();
  }

  private static int[] findCoordinates(TableHeader header, Options input) {
    if (input.get(Option.COORDINATES).isPresent()) {
      int[] columns = named(header, input, Option.COORDINATES);
      if (columns.length > 3) {
        throw new InputException(
            "--coordinates names " + columns.length + " columns, but takes one to three.");
      }
      return columns;
    }
    int first = header.find(FIRST_AXIS).orElseThrow(() -> header.lacks("'x'", ADVICE));
    if (!header.has("x")) {
      return new int[] {first};
    }
    if (header.has("z") && !header.has("y")) {
      throw header.lacks("'y' between 'x' and 'z'", ADVICE);
    }
    return Stream.of("x", "y", "z").flatMapToInt(x -> header.find(List.of(x)).stream()).toArray();
  }

  private static int[] named(TableHeader header, Options input, Option<List<String>> option) {
    List<String> names = input.list(option);
    if (names.isEmpty()) {
      throw new InputException(option.flag() + " names no column.");
    }
    return names.stream().mapToInt(header::require).toArray();
  }
}
