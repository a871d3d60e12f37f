package napa.io.table.layout;

import static java.util.Comparator.comparing;

import java.io.Serializable;
import java.util.Comparator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import napa.geometry.Domain;
import napa.io.table.dialect.Cells;
import napa.io.table.dialect.CsvWriter;

/** A point of a series. The series is empty, and a coordinate 0, where the table has none. */
public record Location(String series, double x, double y, double z) implements Serializable {
  static final Comparator<Location> ORDER =
      comparing(Location::series)
          .thenComparingDouble(Location::x)
          .thenComparingDouble(Location::y)
          .thenComparingDouble(Location::z);

  public Location {
    // Adding zero turns -0.0 into 0.0.
    x += 0.0;
    y += 0.0;
    z += 0.0;
  }

  public static Location of(Domain domain, int location) {
    int dimensions = domain.dimensions();
    return new Location(
        domain.seriesNames().isEmpty() ? "" : domain.seriesNames().get(domain.series(location)),
        domain.coordinate(location, 0),
        dimensions > 1 ? domain.coordinate(location, 1) : 0,
        dimensions > 2 ? domain.coordinate(location, 2) : 0);
  }

  double coordinate(int axis) {
    return axis == 0 ? x : axis == 1 ? y : z;
  }

  Location inSeries(String name) {
    return new Location(name, x, y, z);
  }

  /** For a message, such as "(3, 4.5) of 'left'". */
  public String describe(int dimensions) {
    String point =
        IntStream.range(0, dimensions)
            .mapToObj(axis -> CsvWriter.format(coordinate(axis)))
            .collect(Collectors.joining(", ", "(", ")"));
    return series.isEmpty() ? point : point + " of " + Cells.cite(series);
  }
}
