package napa.pipeline;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import napa.geometry.Tiling;
import napa.io.atlas.Anatomy;
import napa.math.Blas;
import napa.procedure.Correction;
import napa.shard.Column;
import napa.shard.Shards;
import napa.shard.Tile;
import org.apache.spark.broadcast.Broadcast;

/**
 * A finished analysis. Its result stays cached until its workspace is closed.
 *
 * @param values where the first pass left them
 * @param tiles the tested locations, with all their columns
 * @param seconds by stage
 */
public record TestResult(
    Workspace workspace,
    RowValues values,
    Shards<Tile> tiles,
    Summary summary,
    Anatomy anatomy,
    Map<String, Double> seconds) {
  public Broadcast<Tiling> tiling() {
    return values.tiling();
  }

  public TestResult with(Shards<Tile> others) {
    return new TestResult(workspace, values, others, summary, anatomy, seconds);
  }

  /** With the time that has been spent on it since it was decided. */
  public TestResult timed() {
    Map<String, Double> all = new LinkedHashMap<>(seconds);
    all.putAll(workspace.seconds());
    return new TestResult(workspace, values, tiles, summary, anatomy, all);
  }

  TestResult corrected(Correction correction) {
    Shards<Tile> changed =
        tiles.map(
            tile -> {
              Tile own = correction.applyTo(tile);
              return own.with(
                  Column.FOUND_BY,
                  i ->
                      tile.get(Column.FOUND_BY)[i]
                          - tile.get(Column.DISCOVERY)[i]
                          + own.get(Column.DISCOVERY)[i]);
            });
    return new TestResult(
        workspace,
        values,
        changed,
        summary.corrected(correction, Counts.of(changed)),
        anatomy,
        seconds);
  }

  /**
   * What multiplies the matrices where the tiles lie. Executors of different kinds give several.
   */
  public String blas() {
    return tiles instanceof SparkShards && !workspace.context().isLocal()
        ? String.join(", ", new TreeSet<>(tiles.collect(tile -> Blas.name())))
        : Blas.name();
  }

  /** The one location with the least p. */
  public Tile strongest() {
    return strongest(Tile.merged(tiles.collect(TestResult::strongest)));
  }

  private static Tile strongest(Tile tile) {
    return tile.select(
        IntStream.range(0, tile.size())
            .boxed()
            .min(
                Comparator.comparingDouble((Integer row) -> tile.get(Column.P)[row])
                    .thenComparingDouble(row -> -Math.abs(tile.get(Column.STATISTIC)[row]))
                    .thenComparingInt(row -> tile.sites().locations()[row]))
            .stream()
            .mapToInt(row -> row)
            .toArray());
  }

  /** Those that the tiles have. */
  public Set<Column> columns() {
    return tiles
        .map(tile -> tile.size() == 0 ? Set.<Column>of() : Set.copyOf(tile.columns().keySet()))
        .sum((some, more) -> some.isEmpty() ? more : some);
  }
}
