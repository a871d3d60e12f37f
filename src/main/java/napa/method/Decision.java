package napa.method;

import static napa.stage.Column.DISCOVERY;
import static napa.stage.Column.Q;

import java.util.List;
import java.util.Map;
import napa.stage.Shards;
import napa.stage.Tile;
import org.jspecify.annotations.Nullable;

/**
 * What a procedure decided.
 *
 * @param tiles with the statistic, auxiliary statistic, p, prior, weight, q and discovery
 * @param parameters the numbers and words that the procedure chose, by their names in the summary
 * @param weighting the one that {@code calibrated} kept
 * @param globalP the p-value of no difference anywhere, where shuffles gave one
 */
public record Decision(
    Shards<Tile> tiles,
    Map<String, Object> parameters,
    @Nullable String weighting,
    @Nullable Double globalP,
    List<String> warnings) {

  /** Adds q, raised to at least {@code floor}, and marks the locations with q ≤ α. */
  public static Shards<Tile> decided(
      Shards<Tile> tiles, Shards<double[]> q, double floor, double alpha) {
    return tiles.zip(
        q,
        (tile, values) ->
            tile.with(Q, i -> Math.max(floor, values[i]))
                .with(DISCOVERY, i -> Math.max(floor, values[i]) <= alpha ? 1 : 0));
  }
}
