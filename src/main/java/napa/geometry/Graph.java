package napa.geometry;

import java.util.Arrays;
import java.util.function.Consumer;
import napa.error.InputException;

/**
 * The neighbours among some locations, by their places.
 *
 * @param starts where each place's neighbours begin, and last where they all end
 * @param sizes of each place: its area on a mesh, and otherwise 1
 */
public record Graph(int[] starts, int[] neighbours, double[] sizes) {
  private static final int MOST_LINKS = 50_000_000;

  static Graph of(Consumer<Neighbours.Links> linker, double[] sizes) {
    int count = sizes.length;
    int[] starts = new int[count + 1];
    linker.accept(
        (one, other) -> {
          starts[one]++;
          starts[other]++;
          if (++starts[count] > MOST_LINKS) {
            throw new InputException(
                "The points lie in clumps so dense that over 50 million pairs are neighbours. Use --method max-t, or the default.");
          }
        });
    starts[count] = 0;
    Arrays.parallelPrefix(starts, Integer::sum);
    int[] neighbours = new int[starts[count]];
    linker.accept(
        (one, other) -> {
          neighbours[--starts[one]] = other;
          neighbours[--starts[other]] = one;
        });
    return new Graph(starts, neighbours, sizes);
  }
}
