package napa.io.table.layout;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.geometry.Points;
import napa.io.cohort.Labels;
import napa.io.table.dialect.Cells;

/** Sets of locations in primitive form. Series are told apart as group labels are. */
public final class PointSets {
  private static final double ROUNDING = 1e-7;

  private PointSets() {}

  /** The locations in the given order. */
  static Points pack(Collection<Location> locations, int dimensions) {
    double[][] coordinates = new double[dimensions][locations.size()];
    int[] seriesOf = new int[locations.size()];
    var names = new Dictionary<String>();
    int at = 0;
    for (Location location : locations) {
      for (int axis = 0; axis < dimensions; axis++) {
        coordinates[axis][at] = location.coordinate(axis);
      }
      seriesOf[at++] = location.series().isEmpty() ? 0 : names.number(location.series());
    }
    return new Points(coordinates, seriesOf, names.entries());
  }

  /** The distinct locations of the parts, sorted. */
  public static Points union(Points... parts) {
    Map<String, String> spellings = new HashMap<>();
    Stream.of(parts)
        .flatMap(part -> part.seriesNames().stream())
        .forEach(name -> spellings.merge(Labels.key(name), name, Cells::firstSpelling));
    List<Location> sorted =
        Stream.of(parts)
            .flatMap(PointSets::keyed)
            .sorted(Location.ORDER)
            .distinct()
            .map(location -> location.inSeries(spellings.getOrDefault(location.series(), "")))
            .toList();
    return pack(sorted, parts[0].dimensions());
  }

  /** The number that each location of a part has in a union that includes it. */
  public static int[] numbersIn(Points union, Points part) {
    List<String> keys = keys(union);
    return keyed(part).mapToInt(location -> search(union, keys, location)).toArray();
  }

  /** A warning if two successive locations look like one that was rounded in two ways. */
  public static Optional<String> nearDuplicates(String table, Points points) {
    int dimensions = points.dimensions();
    return IntStream.range(1, points.size())
        .filter(at -> points.series(at - 1) == points.series(at))
        .filter(at -> Stream.of(points.coordinates()).allMatch(c -> isNear(c[at - 1], c[at])))
        .mapToObj(
            at ->
                "%s: %s and %s are kept as two locations. If they are one, round the coordinates."
                    .formatted(
                        table,
                        Location.of(points, at - 1).describe(dimensions),
                        Location.of(points, at).describe(dimensions)))
        .findFirst();
  }

  private static boolean isNear(double one, double other) {
    return Math.abs(one - other) <= ROUNDING * Math.abs(one)
        && (one == other || one != Math.rint(one) || other != Math.rint(other));
  }

  private static int search(Points union, List<String> keys, Location wanted) {
    int low = 0;
    int high = union.size() - 1;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      int order = Location.ORDER.compare(keyed(union, keys, middle), wanted);
      if (order == 0) {
        return middle;
      } else if (order < 0) {
        low = middle + 1;
      } else {
        high = middle - 1;
      }
    }
    throw new IllegalStateException("The table changed while it was being read.");
  }

  private static Stream<Location> keyed(Points points) {
    List<String> keys = keys(points);
    return IntStream.range(0, points.size()).mapToObj(at -> keyed(points, keys, at));
  }

  private static Location keyed(Points points, List<String> keys, int at) {
    return Location.of(points, at).inSeries(keys.isEmpty() ? "" : keys.get(points.series(at)));
  }

  private static List<String> keys(Points points) {
    return points.seriesNames().stream().map(Labels::key).toList();
  }
}
