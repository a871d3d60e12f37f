package napa.io.table;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.io.cohort.Scan;
import napa.io.cohort.TileRecord;
import napa.space.Points;
import napa.space.Tiling;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/**
 * A table's values, cached on the executors as one profile for each scan. Two jobs make them: one
 * parses and surveys the table, and one brings each scan's rows together.
 *
 * @param roster the scans that the profiles are numbered by
 */
record Measurements(
    Points domain, Roster roster, JavaRDD<Profile> profiles, Repeats repeats, List<String> warnings)
    implements AutoCloseable {
  private static final int VALUES_PER_TASK = 1 << 22;

  /** Reads a table. {@code enrol} decides which of the scans found there make up the cohort. */
  static Measurements read(Table table, Layout layout, Function<List<Scan>, Roster> enrol) {
    layout.checkColumns(table.header());
    JavaRDD<Block> blocks =
        table
            .read(layout.columns().toArray(), rows -> Block.read(rows, layout))
            .persist(StorageLevel.MEMORY_AND_DISK());
    try {
      Survey survey = survey(table, blocks);
      Roster roster = enrol.apply(survey.scans());
      JavaRDD<Profile> profiles =
          byScan(blocks, survey, roster.numbers()).persist(StorageLevel.MEMORY_AND_DISK());
      Repeats repeats =
          table.run(() -> profiles.map(Profile::repeats).fold(Repeats.NONE, Repeats::merge));
      List<String> warnings = warnings(table.header().table(), survey);
      return new Measurements(survey.locations(), roster, profiles, repeats, warnings);
    } finally {
      blocks.unpersist(false);
    }
  }

  JavaRDD<TileRecord> records(Broadcast<Tiling> tiling, int[] scans) {
    var wanted = new BitSet();
    IntStream.of(scans).forEach(wanted::set);
    return profiles.flatMap(
        profile ->
            wanted.get(profile.scan())
                ? profile.records(tiling.value())
                : Collections.emptyIterator());
  }

  /** The location that has most rows for one scan. */
  Location mostRepeated() {
    return Location.of(domain, repeats.location());
  }

  @Override
  public void close() {
    profiles.unpersist(false);
  }

  private static Survey survey(Table table, JavaRDD<Block> blocks) {
    if (table.run(blocks::getNumPartitions) > 0) {
      Survey survey = table.run(() -> blocks.map(Survey::of).treeReduce(Survey::merge));
      if (survey.values() > 0) {
        return survey;
      }
    }
    throw new InputException(table.header().table() + " has no rows below its header.");
  }

  private static JavaRDD<Profile> byScan(
      JavaRDD<Block> blocks, Survey survey, Map<ScanKey, Integer> numbers) {
    Points domain = survey.locations();
    long tasks = Math.max(blocks.context().defaultParallelism(), survey.values() / VALUES_PER_TASK);
    return blocks
        .flatMap(
            block -> {
              int[] scans =
                  block.scans().stream()
                      .mapToInt(scan -> numbers.getOrDefault(ScanKey.of(scan), -1))
                      .toArray();
              int[] locations = PointSets.numbersIn(domain, block.locations());
              return Profile.pieces(block, scans, locations).iterator();
            })
        .mapToPair(piece -> new Tuple2<>(piece.scan(), piece))
        .groupByKey((int) Math.min(tasks, numbers.size()))
        .map(pieces -> Profile.join(pieces._1(), pieces._2()));
  }

  private static List<String> warnings(String table, Survey survey) {
    List<String> warnings = new ArrayList<>(survey.warnings());
    if (survey.infinite() > 0) {
      warnings.add(table + ": infinite values count as missing (" + survey.infinite() + " found).");
    }
    PointSets.nearDuplicates(table, survey.locations()).ifPresent(warnings::add);
    return warnings;
  }
}
