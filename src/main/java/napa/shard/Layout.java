package napa.shard;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import napa.geometry.Axes;
import napa.geometry.Box;
import napa.geometry.Domain;
import napa.geometry.Locations;
import napa.math.Vectors;

/**
 * Where the tested locations lie: all that the driver knows of the tiles.
 *
 * @param tested m, the number of tested locations
 */
public record Layout(List<Extent> tiles, int tested, Axes axes) {

  /** One tile's series, size and bounds. */
  public record Extent(int series, int size, Box box) {}

  /** What a tile tells the driver of its tested locations. */
  public record Outline(int firstLocation, int size, double[][] distinct) implements Serializable {
    public static Outline of(Locations sites) {
      int first = sites.size() == 0 ? 0 : sites.locations()[0];
      return new Outline(first, sites.size(), sites.distinct());
    }
  }

  public static Layout of(Domain domain, List<Outline> outlines) {
    double[][] distinct = new double[Math.max(1, domain.dimensions())][];
    Arrays.setAll(
        distinct,
        axis ->
            Vectors.distinct(
                Vectors.concat(outlines.stream().map(tile -> tile.distinct[axis]).toList())));
    int tested = outlines.stream().mapToInt(Outline::size).sum();
    return new Layout(
        outlines.stream()
            .map(
                tile ->
                    new Extent(
                        domain.series(tile.firstLocation), tile.size, Box.around(tile.distinct)))
            .toList(),
        tested,
        Axes.of(distinct, tested, domain.liesOnLattice()));
  }
}
