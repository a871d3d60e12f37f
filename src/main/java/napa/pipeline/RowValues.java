package napa.pipeline;

import napa.geometry.Tiling;
import napa.shard.Shards;
import org.apache.spark.broadcast.Broadcast;

/**
 * Where the values of a test's rows lie.
 *
 * @param scans by tile; the same for all the tests of one measure
 */
public record RowValues(Broadcast<Tiling> tiling, Shards<TileValues> scans, int[][] scansByRow) {}
