package napa.geometry;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import napa.math.Vectors;

/**
 * Some locations of a domain, with their coordinates.
 *
 * @param coordinates by axis, then in the order of {@code locations}
 */
public record Locations(int[] locations, double[][] coordinates) implements Serializable {

  public static Locations of(Domain domain, int[] locations) {
    double[][] coordinates = new double[Math.max(1, domain.dimensions())][];
    Arrays.setAll(
        coordinates,
        axis -> Vectors.of(locations.length, i -> domain.coordinate(locations[i], axis)));
    return new Locations(locations, coordinates);
  }

  public static Locations concat(List<Locations> parts) {
    double[][] coordinates = new double[parts.get(0).dimensions()][];
    Arrays.setAll(
        coordinates,
        axis -> Vectors.concat(parts.stream().map(part -> part.coordinates[axis]).toList()));
    int[] locations = parts.stream().flatMapToInt(part -> Arrays.stream(part.locations)).toArray();
    return new Locations(locations, coordinates);
  }

  public int size() {
    return locations.length;
  }

  public int dimensions() {
    return coordinates.length;
  }

  public Locations select(int[] indices) {
    double[][] selected = new double[dimensions()][];
    Arrays.setAll(selected, axis -> Vectors.select(coordinates[axis], indices));
    return new Locations(Vectors.select(locations, indices), selected);
  }

  /** The distinct coordinates on each axis, in ascending order. */
  public double[][] distinct() {
    return Arrays.stream(coordinates).map(Vectors::distinct).toArray(double[][]::new);
  }
}
