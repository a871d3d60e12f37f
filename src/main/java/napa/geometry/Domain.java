package napa.geometry;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import napa.math.Numerals;

/**
 * The locations that a cohort could be tested at, numbered from 0 in the order of the result
 * tables. The locations of one series are numbered consecutively.
 */
public interface Domain extends Serializable {
  List<String> AXES = List.of("x", "y", "z");

  int size();

  /** The number of coordinates, 1 to 3; or 0 where the locations have only names. */
  int dimensions();

  default boolean isSpatial() {
    return dimensions() > 0;
  }

  /** The plural for locations of this kind. */
  default String noun() {
    return dimensions() == 1 ? "positions" : "locations";
  }

  /** The columns of the results that name a location, before its coordinates. */
  default List<String> labelColumns() {
    return seriesNames().isEmpty() ? List.of() : List.of("series");
  }

  default String label(int location, int column) {
    return seriesNames().get(series(location));
  }

  /** Which locations touch. It takes how many neighbours a voxel has: 6, 18 or 26. */
  default Neighbours neighbours(int connectivity) {
    return new NearbyPoints(this);
  }

  /** A coordinate in the frame in which distances are measured. Without any, the first is 0. */
  double coordinate(int location, int axis);

  /** A coordinate as results report it: world millimetres for images. */
  default double position(int location, int axis) {
    return coordinate(location, axis);
  }

  /** The names of the series, or none when all locations belong together. */
  default List<String> seriesNames() {
    return List.of();
  }

  /** An index into {@link #seriesNames}, or 0 when there are none. */
  default int series(int location) {
    return 0;
  }

  /** A location for a message, such as "x = 3, y = 7 in left". */
  default String describe(int location) {
    return IntStream.range(0, dimensions())
            .mapToObj(axis -> AXES.get(axis) + " = " + Numerals.brief(position(location, axis), 7))
            .collect(Collectors.joining(", "))
        + (seriesNames().isEmpty() ? "" : " in " + seriesNames().get(series(location)));
  }

  /** Locations that have only names. */
  interface Named extends Domain {
    @Override
    default int dimensions() {
      return 0;
    }

    @Override
    default double coordinate(int location, int axis) {
      return 0;
    }
  }
}
