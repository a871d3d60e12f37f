package napa.geometry;

import java.util.Arrays;
import java.util.List;
import napa.math.Vectors;

/**
 * The locations of a table, sorted by series and then by each coordinate in turn.
 *
 * @param coordinates by axis, then location
 * @param seriesOf each location's index into {@code seriesNames}; all 0 when there are no names
 */
public record Points(double[][] coordinates, int[] seriesOf, List<String> seriesNames)
    implements Domain {

  /** Points of a single series. */
  public static Points of(double[]... coordinates) {
    return new Points(coordinates, new int[coordinates[0].length], List.of());
  }

  /** The same locations, with nothing but their coordinates and series. */
  public static Points copyOf(Domain domain) {
    int[] all = Vectors.indices(domain.size());
    return new Points(
        Locations.of(domain, all).coordinates(),
        Arrays.stream(all).map(domain::series).toArray(),
        domain.seriesNames());
  }

  @Override
  public int size() {
    return seriesOf.length;
  }

  @Override
  public int dimensions() {
    return coordinates.length;
  }

  @Override
  public double coordinate(int location, int axis) {
    return coordinates[axis][location];
  }

  @Override
  public int series(int location) {
    return seriesOf[location];
  }
}
