package napa.model;

import java.io.Serializable;
import java.util.Map;
import java.util.stream.IntStream;
import napa.math.Vectors;
import napa.shard.Tile;

/**
 * What the first pass hands on of some tested locations.
 *
 * @param tile the statistics that reach the results
 * @param spread what U divides the mean by
 * @param untested the locations beside them that are not tested, by the reason
 */
public record Observed(Tile tile, Fit fit, double[] spread, Map<Untested, int[]> untested)
    implements Serializable {
  Observed with(Tile other) {
    return new Observed(other, fit, spread, untested);
  }

  /** Consecutive ones of the tested locations. */
  Observed part(int from, int to) {
    int[] positions = IntStream.range(from, to).toArray();
    return positions.length == tile.size()
        ? this
        : new Observed(
            tile.select(positions),
            fit.select(positions),
            Vectors.select(spread, positions),
            Map.of());
  }
}
