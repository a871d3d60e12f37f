package napa.pipeline;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import napa.geometry.Domain;
import napa.geometry.Tiling;
import napa.io.cohort.ScanSteps;
import napa.shard.Shards;
import org.apache.spark.broadcast.Broadcast;

/**
 * The values of one measure, as every test takes them.
 *
 * @param scans by tile, with a row for each scan
 * @param steps complete once the values have been computed
 * @param imageOffsets those of {@link TileValues}, by column
 */
public record CohortValues(
    Broadcast<Tiling> tiling,
    Shards<TileValues> scans,
    Map<String, Integer> imageOffsets,
    Supplier<ScanSteps> steps,
    List<String> warnings) {
  public Domain domain() {
    return tiling.value().domain();
  }
}
