package napa.pipeline;

import java.util.Map;
import napa.geometry.Tiling;
import napa.io.atlas.Anatomy;
import napa.procedure.Correction;
import napa.shard.Column;
import napa.shard.Shards;
import napa.shard.Tile;
import org.apache.spark.broadcast.Broadcast;

/**
 * A finished analysis. Its result stays cached until its workspace is closed.
 *
 * @param values where the first pass left them
 * @param whole one shard, with every tested location in the domain's order
 * @param seconds by stage
 */
public record Outcome(
    Workspace workspace,
    Broadcast<Tiling> tiling,
    Shards<TileValues> values,
    Shards<Tile> whole,
    Summary summary,
    Anatomy anatomy,
    Map<String, Double> seconds) {
  Outcome corrected(Correction correction) {
    Shards<Tile> tiles =
        whole.map(
            tile -> {
              Tile own = correction.applyTo(tile);
              return own.with(
                  Column.FOUND_BY,
                  i ->
                      tile.get(Column.FOUND_BY)[i]
                          - tile.get(Column.DISCOVERY)[i]
                          + own.get(Column.DISCOVERY)[i]);
            });
    return new Outcome(
        workspace,
        tiling,
        values,
        tiles,
        summary.corrected(correction, tiles.collect(Counts::of).get(0)),
        anatomy,
        seconds);
  }
}
