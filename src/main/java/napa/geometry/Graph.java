package napa.geometry;

import java.util.Arrays;
import napa.error.InputException;
import napa.math.Vectors;

/**
 * The neighbours among some locations, by their places.
 *
 * @param starts where each place's neighbours begin, and last where they all end
 * @param sizes of each place: its area on a mesh, and otherwise 1
 */
public record Graph(int[] starts, int[] neighbours, double[] sizes) {
  private static final int MOST_LINKS = 50_000_000;

  public static Graph of(Domain domain, int[] locations) {
    Neighbours near = Neighbours.of(domain);
    int[] starts = new int[locations.length + 1];
    near.link(
        locations,
        (one, other) -> {
          starts[one]++;
          starts[other]++;
          if (++starts[locations.length] > MOST_LINKS) {
            throw new InputException(
                "The points lie in clumps so dense that over 50 million pairs are neighbours. Use --method max-t, or the default.");
          }
        });
    starts[locations.length] = 0;
    Arrays.parallelPrefix(starts, Integer::sum);
    int[] neighbours = new int[starts[locations.length]];
    near.link(
        locations,
        (one, other) -> {
          neighbours[--starts[one]] = other;
          neighbours[--starts[other]] = one;
        });
    return new Graph(
        starts,
        neighbours,
        near instanceof Neighbours.Edges mesh
            ? Vectors.select(mesh.surface().areas(), locations)
            : Vectors.filled(locations.length, 1));
  }
}
