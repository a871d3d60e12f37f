package napa.pipeline;

import static org.apache.spark.sql.functions.col;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.geometry.Domain;
import napa.geometry.Tiling;
import napa.io.cohort.CohortSource;
import napa.io.cohort.TileRecord;
import napa.model.Shuffles;
import napa.options.Option;
import napa.options.Options;
import napa.shard.ListShards;
import napa.shard.Shards;
import napa.subjects.Sample;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.MapGroupsFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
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

  /**
   * A task hands on some 100 bytes of sums for each scan, which must stay small beside its values.
   */
  private static final long LEAST_TASK_BYTES_PER_SCAN = 3000;

  private static final int MOST_TESTS_AT_ONCE = 16;
  private static final int LARGEST_TILE = 4096;
  private static final int SMALLEST_TILE = 16;

  /** Up to so many values, and scores, the arithmetic takes less time than Spark's jobs would. */
  private static final long FEW_VALUES = 1 << 20;

  private static final long FEW_SCORES = 10_000_000;
  private static final int FEW_SHUFFLES = 2000;

  private final Workspace workspace;
  private final Broadcast<Tiling> tiling;
  private final int[][] scansByRow;

  /** By column: what is added to the number of a scan to give that of its image covariate. */
  private final Map<String, Integer> imageOffsets;

  private final int recordCount;

  private final Reading records;
  private final List<Reading> images;
  private final int tileSize;
  private final int partitions;
  private final boolean small;

  /** If not, each pass reads the tiles back from Spark's files. */
  private final boolean fitsInMemory;

  private final int testsAtOnce;

  /** The records of some scans. */
  interface Reading extends BiFunction<Broadcast<Tiling>, int[], JavaRDD<TileRecord>> {}

  /** What one tile's records are reduced to. Spark's encoder needs the class to be public. */
  public record Aggregate(int tile, TileValues values) implements Serializable {}

  /**
   * Cuts a cohort into tiles whose records, and whose shuffled scores, fit in a task's memory.
   * Nothing is read yet.
   */
  TiledCohort(
      Workspace workspace,
      Domain domain,
      Reading records,
      List<Reading> images,
      int[][] scansByRow,
      Map<String, Integer> imageOffsets,
      Options options,
      Shuffles shuffles,
      boolean intoSpark) {
    this.scansByRow = scansByRow;
    int[] own = scans();
    int[] scans =
        IntStream.concat(IntStream.of(0), imageOffsets.values().stream().mapToInt(offset -> offset))
            .flatMap(offset -> IntStream.of(own).map(scan -> scan + offset))
            .toArray();
    this.imageOffsets = imageOffsets;
    this.recordCount = NumberUtils.max(scans) + 1;
    long budget = Math.min(MOST_TILE_BYTES, workspace.heapPerTask() / 32);
    long perLocation =
        Math.max((long) scans.length * Float.BYTES, (long) shuffles.wanted() * Short.BYTES);
    long fitting = Math.min(budget / perLocation, Math.max(256, domain.size() / workspace.cores()));
    this.tileSize =
        options
            .get(Option.TILE_SIZE)
            .orElse((int) Math.max(SMALLEST_TILE, Math.min(LARGEST_TILE, fitting)));
    this.workspace = workspace;
    workspace.expect(domain.size());
    this.tiling = workspace.context().broadcast(new Tiling(domain, tileSize));
    MemoryBudget.forTiles(tiling.value(), perLocation, workspace.heap());
    // A task holds each test's scores and sample of a tile, and the cache each test's fits.
    long ofTile =
        tileSize
            * Math.max(
                2L * scans.length * Float.BYTES,
                (long) shuffles.forLocations(domain.size()).wanted() * Short.BYTES);
    long fit =
        Math.min(
            workspace.heapPerTask() / 8 / ofTile,
            workspace.heap() / (Workspace.BYTES_PER_LOCATION * domain.size()));
    this.testsAtOnce = (int) Math.max(1, Math.min(MOST_TESTS_AT_ONCE, fit));
    this.records = records;
    this.images = images;
    long values = (long) scans.length * domain.size();
    this.partitions =
        (int)
            Math.min(
                tiling.value().tileCount(),
                Math.max(
                    workspace.cores(),
                    values
                        * Float.BYTES
                        / Math.max(budget, scans.length * LEAST_TASK_BYTES_PER_SCAN)));
    this.fitsInMemory = values * Float.BYTES < workspace.cache() * 2 / 3;
    this.small =
        !intoSpark
            && !options.has(Option.TILE_SIZE)
            && values <= FEW_VALUES
            && shuffles.wanted() <= FEW_SHUFFLES
            && (long) shuffles.wanted() * domain.size() <= FEW_SCORES;
  }

  /**
   * The scans that any of these tests needs, {@code intoSpark} however small if they are to be
   * analysed many times.
   */
  public static TiledCohort of(
      Workspace workspace,
      CohortSource source,
      List<Sample> samples,
      Shuffles shuffles,
      boolean intoSpark) {
    int[][] scans =
        samples.stream()
            .flatMap(sample -> Stream.of(sample.scansByRow()))
            .flatMapToInt(Arrays::stream)
            .distinct()
            .mapToObj(scan -> new int[] {scan})
            .toArray(int[][]::new);
    Map<String, Integer> offsets = new TreeMap<>();
    samples.forEach(
        sample ->
            sample
                .images()
                .forEach(
                    column ->
                        offsets.putIfAbsent(column, (offsets.size() + 1) * source.scans().size())));
    return new TiledCohort(
        workspace,
        source.domain(),
        source::records,
        offsets.entrySet().stream()
            .<Reading>map(
                image ->
                    (tiling, numbers) ->
                        shifted(source.images(image.getKey(), tiling, numbers), image.getValue()))
            .toList(),
        scans,
        offsets,
        samples.get(0).options(),
        shuffles,
        intoSpark);
  }

  private static JavaRDD<TileRecord> shifted(JavaRDD<TileRecord> records, int offset) {
    return records.map(
        record -> new TileRecord(record.tile(), record.scan() + offset, record.values()));
  }

  /** How many tests can share each pass over the values. */
  int testsAtOnce() {
    return testsAtOnce;
  }

  Broadcast<Tiling> tiling() {
    return tiling;
  }

  /** Reads the records, once. A small cohort comes to the driver, and any other stays in Spark. */
  Shards<TileValues> values() {
    return values(records);
  }

  /** The same from another reading of the scans. */
  Shards<TileValues> values(Reading reading) {
    int[] scans = IntStream.of(scans()).sorted().toArray();
    JavaRDD<TileRecord> all =
        Stream.concat(Stream.of(reading), images.stream())
            .map(one -> one.apply(tiling, scans))
            .reduce(JavaRDD::union)
            .orElseThrow();
    return small ? onDriver(all) : fitsInMemory ? inSpark(all).keep() : inSpark(all);
  }

  /** Their numbers, in the order of the rows. */
  int[] scans() {
    return Stream.of(scansByRow).flatMapToInt(IntStream::of).toArray();
  }

  Map<String, Integer> imageOffsets() {
    return imageOffsets;
  }

  /** That of a smaller domain, with tiles that fit as these do. */
  Broadcast<Tiling> tiling(Domain smaller) {
    return workspace
        .context()
        .broadcast(
            new Tiling(
                smaller, Math.min(tileSize, Math.max(256, smaller.size() / workspace.cores()))));
  }

  private Shards<TileValues> onDriver(JavaRDD<TileRecord> records) {
    Map<Integer, List<TileRecord>> byTile =
        records.collect().stream().collect(Collectors.groupingBy(TileRecord::tile));
    return new ListShards<>(
        IntStream.range(0, tiling.value().tileCount())
            .mapToObj(
                tile ->
                    TileValues.of(
                        tiling.value(),
                        tile,
                        byTile.getOrDefault(tile, List.of()),
                        scansByRow,
                        recordCount))
            .toList(),
        workspace.cores());
  }

  private Shards<TileValues> inSpark(JavaRDD<TileRecord> records) {
    Broadcast<Tiling> tiles = tiling;
    int count = tiles.value().tileCount();
    int[][] rows = scansByRow;
    int numbers = recordCount;

    JavaRDD<Row> all =
        records
            .map(record -> RowFactory.create(record.tile(), record.scan(), record.values()))
            .union(
                workspace
                    .context()
                    .parallelize(IntStream.range(0, count).boxed().toList(), 1)
                    .map(tile -> RowFactory.create(tile, NO_SCAN, new byte[0])));
    MapGroupsFunction<Integer, Row, Aggregate> ofTile =
        (tile, own) ->
            new Aggregate(tile, TileValues.of(tiles.value(), tile, decoded(own), rows, numbers));
    return SparkShards.of(
        workspace,
        workspace
            .spark()
            .createDataFrame(all, RECORDS)
            .repartition(partitions, col("tile"))
            .groupBy(col("tile"))
            .as(Encoders.INT(), Encoders.row(RECORDS))
            .mapGroups(ofTile, Encoders.javaSerialization(Aggregate.class))
            .javaRDD()
            .mapToPair(whole -> new Tuple2<>(whole.tile, new JavaSerialized<>(whole.values))),
        count);
  }

  /** Leaves out the subjects that have gaps, in one pass, if the tests ask for that. */
  public static List<Sample> withoutGaps(List<Sample> samples, Shards<TileValues> values) {
    if (!samples.get(0).specification().dropsSubjects()) {
      return samples;
    }
    List<int[][]> rows = samples.stream().map(Sample::scansByRow).toList();
    List<BitSet> gaps =
        values
            .map(tile -> rows.stream().map(own -> tile.withRows(own).rowsWithGaps()).toList())
            .sum(
                Shards.pairwise(
                    (some, more) -> {
                      some.or(more);
                      return some;
                    }));
    return IntStream.range(0, samples.size())
        .mapToObj(k -> samples.get(k).withoutGaps(gaps.get(k)))
        .toList();
  }

  private static List<TileRecord> decoded(Iterator<Row> rows) {
    List<TileRecord> records = new ArrayList<>();
    rows.forEachRemaining(
        row -> {
          if (row.getInt(1) != NO_SCAN) {
            records.add(new TileRecord(row.getInt(0), row.getInt(1), (byte[]) row.get(2)));
          }
        });
    return records;
  }
}
