package napa.procedure;

import static napa.shard.Column.DISCOVERY;
import static napa.shard.Column.Q;

import java.util.List;
import napa.shard.Shards;
import napa.shard.Tile;

/**
 * What a procedure decided.
 *
 * @param tiles with the statistic, auxiliary statistic, p, prior, weight, q and discovery
 */
public record Decision(Shards<Tile> tiles, ProcedureReport report, List<String> warnings) {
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
