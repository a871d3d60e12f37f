package napa.io.cohort;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import napa.error.Faults;
import napa.error.InputException;
import napa.error.Shortlist;
import napa.geometry.Domain;
import napa.geometry.Tiling;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;

/** An opened cohort. The driver knows who is in it and where; only executors see the values. */
public interface CohortSource extends AutoCloseable {
  Domain domain();

  /** Every scan, in an order that does not depend on the order of the input's rows. */
  List<Scan> scans();

  /** Faults of single rows, which {@link #records} refuses along with any that were added. */
  default Faults faults() {
    return new Faults();
  }

  /** The file that a scan's values should be in, if that does not exist. */
  default Optional<String> absence(int scan) {
    return Optional.empty();
  }

  /** The ids in the order of the subjects file, if there is one. */
  default Optional<List<String>> listedOrder() {
    return Optional.empty();
  }

  /** Each scan's row in the subjects file, from 0, where every scan has a row of its own. */
  default Optional<int[]> listedRows() {
    return Optional.empty();
  }

  /** Which part of the domain a scan covers, such as a hemisphere; 0 if there is one part. */
  default int series(int scan) {
    return 0;
  }

  /**
   * Whether {@code --where} has been applied to a column already, since that is one of locations.
   */
  default boolean hasChosenBy(String column) {
    return false;
  }

  /** What may tell a subject's scans apart: each label's cell for each scan. */
  Map<String, List<String>> labels();

  /** Whether a description beside the subjects file, as BIDS has it, gives a column levels. */
  default boolean hasLevels(String column) {
    return false;
  }

  /** Where a message should point for a scan's cell of a column. */
  default String origin(int scan, String column) {
    return scans().get(scan).origin();
  }

  /** How many rows of a table were averaged into a scan, at the most. */
  default int repeats(int scan) {
    return 1;
  }

  /** Adds a fault if the files of any of these scans do not exist. */
  default void requireFiles(int[] scans, Faults faults) {
    List<Scan> all = scans();
    List<String> missing =
        IntStream.of(scans)
            .boxed()
            .flatMap(
                scan ->
                    absence(scan).stream()
                        .map(
                            file ->
                                "%s, for subject %s (%s)"
                                    .formatted(
                                        file, all.get(scan).subject(), all.get(scan).origin())))
            .toList();
    if (!missing.isEmpty()) {
      faults.add(
          "%d %s missing. Correct the paths, or leave those subjects out with --missing drop-subject:%s"
              .formatted(
                  missing.size(),
                  missing.size() == 1 ? "file is" : "files are",
                  Shortlist.lines(missing, 10)));
    }
  }

  /** Refuses every fault that stands in the way of reading these scans. */
  default void requireSound(int[] scans) {
    Faults faults = faults();
    requireFiles(scans, faults);
    faults.check();
  }

  /** The columns that {@link #attribute} can give. */
  List<String> attributeNames();

  /**
   * A covariate's cell for each scan: trimmed, numbers with a decimal point, empty when missing.
   * The name is matched without regard to case; an unknown one is refused.
   */
  List<String> attribute(String column);

  /** The same with each scan's different cells, where it is the mean of several rows. */
  default List<List<String>> cells(String column) {
    return attribute(column).stream().map(List::of).toList();
  }

  /** Whether two rows of the subjects file name one image, as the events of a REDCap record do. */
  default boolean shareFile(int scan, int other) {
    return false;
  }

  /** The ids of the rows that were skipped as comments. */
  default List<String> commentedOut() {
    return List.of();
  }

  /**
   * The values of the given scans: at most one record for each scan and tile. A scan's records
   * follow each other in one partition.
   */
  JavaRDD<TileRecord> records(Broadcast<Tiling> tiling, int[] scans);

  /** The same of the images that a column names. */
  default JavaRDD<TileRecord> images(String column, Broadcast<Tiling> tiling, int[] scans) {
    throw new InputException(
        "The column '%s' holds images, which can be a covariate only where the values are images that --subjects lists. For a table or a store, give a column of numbers."
            .formatted(column));
  }

  /** What is done to each scan as it is read. Complete once the records have been computed. */
  default ScanSteps steps() {
    return ScanSteps.NONE;
  }

  /** Two further ways to read scans that are smoothed. */
  interface Smoothed {
    JavaRDD<TileRecord> unsmoothed(Broadcast<Tiling> tiling, int[] scans);

    JavaRDD<TileRecord> without(MissingZeros zeros, Broadcast<Tiling> tiling, int[] scans);
  }

  /**
   * Present once the records have been computed, if smoothing spread zeros that not all scans have.
   */
  default Optional<Smoothed> spreadZeros() {
    return Optional.empty();
  }

  /** What the user should know about the input. Complete once the records have been computed. */
  List<String> warnings();

  /** Releases whatever was cached in Spark. */
  @Override
  default void close() {}
}
