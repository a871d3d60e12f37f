package napa.pipeline;

import static org.apache.spark.sql.functions.col;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import napa.geometry.Domain;
import napa.geometry.Sites;
import napa.geometry.Tiling;
import napa.io.cohort.CohortSource;
import napa.io.cohort.TileRecord;
import napa.model.Shuffles;
import napa.options.Option;
import napa.options.Options;
import napa.shard.Shards;
import napa.subjects.Roster;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.MapGroupsFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** The subject-by-tile records of a cohort, as a Dataset, and their aggregation by tile. */
public final class TiledCohort {
  private static final StructType RECORDS =
      new StructType()
          .add("tile", DataTypes.IntegerType, false)
          .add("scan", DataTypes.IntegerType, false)
          .add("values", DataTypes.BinaryType, false);

  /** Marks a record without values, which makes sure that every tile has a group. */
  private static final int NO_SCAN = -1;

  private static final long MOST_TILE_BYTES = 32 << 20;
  private static final int LARGEST_TILE = 4096;
  private static final int SMALLEST_TILE = 16;

  private final Workspace workspace;
  private final Broadcast<Tiling> tiling;
  private final int[][] scansByRow;
  private final boolean zeroIsMissing;
  private final Dataset<Row> byTile;

  /** What one tile's records are reduced to. Spark's encoder needs the class to be public. */
  public record Aggregate(int tile, JavaSerialized<?> value) implements Serializable {}

  /**
   * Cuts a cohort into tiles whose records, and whose shuffled scores, fit in a task's memory.
   * Nothing is read yet.
   */
  public TiledCohort(
      Workspace workspace,
      Domain domain,
      BiFunction<Broadcast<Tiling>, int[], JavaRDD<TileRecord>> records,
      int[][] scansByRow,
      Options options,
      Shuffles shuffles) {
    int[] scans = Arrays.stream(scansByRow).flatMapToInt(Arrays::stream).sorted().toArray();
    long budget = Math.min(MOST_TILE_BYTES, workspace.heapPerTask() / 32);
    long fitting =
        Math.min(
            budget
                / Math.max(
                    (long) scans.length * Float.BYTES, (long) shuffles.wanted() * Short.BYTES),
            Math.max(256, domain.size() / workspace.cores()));
    int tileSize =
        options
            .get(Option.TILE_SIZE)
            .orElse((int) Math.max(SMALLEST_TILE, Math.min(LARGEST_TILE, fitting)));
    this.workspace = workspace;
    this.tiling = workspace.context().broadcast(new Tiling(domain, tileSize));
    this.scansByRow = scansByRow;
    this.zeroIsMissing = options.isOn(Option.ZERO_IS_MISSING);
    int tiles = tiling.value().tileCount();
    long bytes = (long) scans.length * domain.size() * Float.BYTES;
    int partitions = (int) Math.min(tiles, Math.max(workspace.cores(), bytes / budget));
    JavaRDD<Row> rows =
        records
            .apply(tiling, scans)
            .map(record -> RowFactory.create(record.tile(), record.scan(), record.values()))
            .union(
                workspace
                    .context()
                    .parallelize(IntStream.range(0, tiles).boxed().toList(), 1)
                    .map(tile -> RowFactory.create(tile, NO_SCAN, new byte[0])));
    this.byTile =
        workspace.spark().createDataFrame(rows, RECORDS).repartition(partitions, col("tile"));
  }

  public static TiledCohort of(
      Workspace workspace, CohortSource source, Roster roster, Shuffles shuffles) {
    return new TiledCohort(
        workspace,
        source.domain(),
        source::records,
        roster.scansByRow(),
        roster.options(),
        shuffles);
  }

  Workspace workspace() {
    return workspace;
  }

  Broadcast<Tiling> tiling() {
    return tiling;
  }

  /** Reads the cohort, once, and reduces each tile's records. Their order does not matter. */
  public <R> Shards<R> aggregate(Shards.Task<TileValues, R> reduce) {
    Broadcast<Tiling> tiles = tiling;
    int[][] rows = scansByRow;
    boolean zeros = zeroIsMissing;
    MapGroupsFunction<Integer, Row, Aggregate> ofTile =
        (tile, records) -> {
          Sites sites = Sites.of(tiles.value().domain(), tiles.value().locations(tile));
          return new Aggregate(
              tile,
              new JavaSerialized<>(
                  reduce.apply(new TileValues(sites, byScan(records, rows), rows, zeros))));
        };
    JavaRDD<Aggregate> aggregates =
        byTile
            .groupBy(col("tile"))
            .as(Encoders.INT(), Encoders.row(RECORDS))
            .mapGroups(ofTile, Encoders.javaSerialization(Aggregate.class))
            .javaRDD();
    return SparkShards.of(
        workspace, aggregates.mapToPair(TiledCohort::typed), tiles.value().tileCount());
  }

  /** Reads the cohort, once, and leaves out the subjects with gaps if the options ask for that. */
  public Shards<TileValues> read(Roster roster) {
    String message =
        String.format(
            Locale.ROOT,
            "Reading %,d subjects at %,d locations",
            roster.size(),
            tiling.value().domain().size());
    return workspace.stage("read", message, () -> values(roster));
  }

  private Shards<TileValues> values(Roster roster) {
    Shards<TileValues> values = aggregate(tile -> tile);
    if (!roster.options().drops(Option.Missing.DROP_SUBJECT)) {
      return values;
    }
    BitSet gaps = new BitSet();
    values.collect(TileValues::rowsWithGaps).forEach(gaps::or);
    roster.dropRows(gaps.stream().toArray(), "with missing values");
    int[][] rows = roster.scansByRow();
    return values.map(tile -> tile.withRows(rows));
  }

  @SuppressWarnings("unchecked") // An encoder is made from a class, which cannot carry R.
  private static <R> Tuple2<Integer, JavaSerialized<R>> typed(Aggregate aggregate) {
    return new Tuple2<>(aggregate.tile, (JavaSerialized<R>) aggregate.value);
  }

  private static @Nullable TileRecord[] byScan(Iterator<Row> records, int[][] rows) {
    @Nullable TileRecord[] byScan =
        new TileRecord[Arrays.stream(rows).flatMapToInt(Arrays::stream).max().orElse(0) + 1];
    records.forEachRemaining(
        row -> {
          if (row.getInt(1) != NO_SCAN) {
            byScan[row.getInt(1)] =
                new TileRecord(row.getInt(0), row.getInt(1), (byte[]) row.get(2));
          }
        });
    return byScan;
  }
}
