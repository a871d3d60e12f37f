package napa.io.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.geometry.Points;
import napa.geometry.Tiling;
import napa.io.Cores;
import napa.io.cohort.Scan;
import napa.io.cohort.ScanIdentity;
import napa.io.cohort.TileRecord;
import napa.io.cohort.ZeroKind;
import napa.io.table.layout.Location;
import napa.io.table.layout.PointSets;
import napa.io.table.layout.RowBlock;
import napa.io.table.layout.RowLayout;
import napa.io.table.layout.Table;
import napa.io.table.listing.ScanList;
import napa.options.Option;
import napa.options.Options;
import napa.shard.Shards;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/**
 * A table's values, as one profile for each scan. Those of a small table stay on the driver. For
 * any other, two jobs cache them on the executors: one parses and surveys the table, and one brings
 * each scan's rows together.
 *
 * @param scanList the scans that the profiles are numbered by
 */
record Measurements(
    String table,
    Survey survey,
    ScanList scanList,
    Profiles profiles,
    Map<Integer, Repeats> repeatsByScan)
    implements AutoCloseable {
  private static final int VALUES_PER_TASK = 1 << 22;

  /** The profiles are on the driver or on the executors, never both. */
  private record Profiles(List<Profile> held, Optional<JavaRDD<Profile>> cached) {}

  /** Reads a table. {@code enrol} decides which of the scans found there make up the cohort. */
  static Measurements read(Table table, RowLayout layout, Function<List<Scan>, ScanList> enrol) {
    layout.checkColumns(table.header());
    int[] columns = layout.columns().toArray();
    Table.Pass<RowBlock> parse = rows -> RowBlock.read(rows, layout);
    return table.isSmall()
        ? onDriver(table, layout, table.collect(columns, parse, Integer.MAX_VALUE), enrol)
        : inTasks(table, layout, table.read(columns, parse), enrol);
  }

  JavaRDD<TileRecord> records(
      JavaSparkContext spark,
      Broadcast<Tiling> tiling,
      int[] scans,
      TableDomain locations,
      Set<Integer> partlyFailed) {
    Map<Integer, String> subjects =
        IntStream.of(scans)
            .boxed()
            .collect(Collectors.toMap(scan -> scan, scan -> scanList.scans().get(scan).subject()));
    // Tasks need no copy of the domain here, since the tiling carries it.
    String name = table;
    int[][] ends = locations.ends();
    return profiles
        .cached
        .orElseGet(() -> spark.parallelize(profiles.held))
        .filter(profile -> subjects.containsKey(profile.scan()))
        .flatMap(
            profile ->
                TileRecord.ofAll(
                        tiling.value(),
                        profile.scan(),
                        new TableDomain(tiling.value().domain(), name, ends)
                            .values(
                                profile.withoutZerosAt(partlyFailed),
                                subjects.getOrDefault(profile.scan(), "")))
                    .iterator());
  }

  /** How many scans have no row for some edge. */
  long lackingEdges(TableDomain locations) {
    return each(locations::lacksEdges).stream().filter(lacks -> lacks).count();
  }

  /**
   * The locations at which a zero among a scan's repeated rows is missing. Once they are averaged,
   * nothing would show it.
   */
  Set<Integer> partlyFailed(Options input, boolean counted) {
    int[] mixed =
        each(
                profile ->
                    profile.withoutZeros().keySet().stream()
                        .mapToInt(location -> location)
                        .toArray())
            .stream()
            .flatMapToInt(IntStream::of)
            .distinct()
            .toArray();
    if (mixed.length == 0 || input.isOn(Option.ZERO_IS_VALUE)) {
      return Set.of();
    }
    Set<Integer> all = IntStream.of(mixed).boxed().collect(Collectors.toSet());
    List<double[]> byScan = each(profile -> profile.withoutZerosAt(all).at(mixed));
    return IntStream.range(0, mixed.length)
        .filter(
            k ->
                input.isOn(Option.ZERO_IS_MISSING)
                    || ZeroKind.of(
                            byScan.stream()
                                .mapToDouble(own -> own[k])
                                .filter(Double::isFinite)
                                .toArray(),
                            counted)
                        == ZeroKind.FAR)
        .mapToObj(k -> mixed[k])
        .collect(Collectors.toSet());
  }

  private <T> List<T> each(Shards.Task<Profile, T> summary) {
    return profiles
        .cached
        .map(all -> all.map(summary::apply).collect())
        .orElseGet(() -> profiles.held.stream().map(summary::apply).toList());
  }

  Repeats repeats() {
    return repeatsByScan.values().stream().reduce(Repeats.NONE, Repeats::merge);
  }

  /** The location that has most rows for one scan. */
  Location mostRepeated() {
    return Location.of(survey.locations(), repeats().location());
  }

  @Override
  public void close() {
    profiles.cached.ifPresent(rdd -> rdd.unpersist(false));
  }

  private static Measurements onDriver(
      Table table, RowLayout layout, List<RowBlock> blocks, Function<List<Scan>, ScanList> enrol) {
    Survey survey = nonEmpty(table, layout, blocks.stream().map(Survey::of).reduce(Survey::merge));
    ScanList scanList = enrol.apply(survey.scans());
    List<Profile> profiles =
        blocks.stream()
            .flatMap(block -> pieces(block, survey.locations(), scanList.numbers()).stream())
            .collect(Collectors.groupingBy(Profile::scan))
            .entrySet()
            .stream()
            .map(pieces -> Profile.join(pieces.getKey(), pieces.getValue()))
            .toList();
    return new Measurements(
        table.header().table(),
        survey,
        scanList,
        new Profiles(profiles, Optional.empty()),
        profiles.stream().collect(Collectors.toMap(Profile::scan, Profile::repeats)));
  }

  private static Measurements inTasks(
      Table table,
      RowLayout layout,
      JavaRDD<RowBlock> blocks,
      Function<List<Scan>, ScanList> enrol) {
    blocks.persist(StorageLevel.MEMORY_AND_DISK());
    try {
      Survey survey =
          nonEmpty(
              table,
              layout,
              table.run(
                  () ->
                      blocks.getNumPartitions() == 0
                          ? Optional.empty()
                          : Optional.of(blocks.map(Survey::of).treeReduce(Survey::merge))));
      ScanList scanList = enrol.apply(survey.scans());
      Points domain = survey.locations();
      Map<ScanIdentity, Integer> numbers = scanList.numbers();
      long tasks =
          Math.max(
              Cores.of(JavaSparkContext.fromSparkContext(blocks.context())),
              survey.values() / VALUES_PER_TASK);
      JavaRDD<Profile> profiles =
          blocks
              .flatMap(block -> pieces(block, domain, numbers).iterator())
              .mapToPair(piece -> new Tuple2<>(piece.scan(), piece))
              .groupByKey((int) Math.min(tasks, numbers.size()))
              .map(pieces -> Profile.join(pieces._1(), pieces._2()))
              .persist(StorageLevel.MEMORY_AND_DISK());
      return new Measurements(
          table.header().table(),
          survey,
          scanList,
          new Profiles(List.of(), Optional.of(profiles)),
          table.run(
              () ->
                  Map.copyOf(
                      profiles
                          .mapToPair(one -> new Tuple2<>(one.scan(), one.repeats()))
                          .collectAsMap())));
    } finally {
      blocks.unpersist(false);
    }
  }

  private static Survey nonEmpty(Table table, RowLayout layout, Optional<Survey> survey) {
    return survey
        .filter(found -> found.values() > 0)
        .orElseThrow(() -> new InputException(table.header().table() + " " + layout.noRows()));
  }

  private static List<Profile> pieces(
      RowBlock block, Points domain, Map<ScanIdentity, Integer> numbers) {
    int[] scans =
        block.scans().stream()
            .mapToInt(scan -> numbers.getOrDefault(ScanIdentity.of(scan), -1))
            .toArray();
    return Profile.pieces(block, scans, PointSets.numbersIn(domain, block.locations()));
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>(survey.warnings());
    if (survey.infinite() > 0) {
      warnings.add(table + ": infinite values count as missing (" + survey.infinite() + " found).");
    }
    PointSets.nearDuplicates(table, survey.locations()).ifPresent(warnings::add);
    return warnings;
  }
}
