package napa.io.cohort;

import java.util.List;
import napa.space.Domain;
import napa.space.Tiling;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;

/** An opened cohort. The driver knows who is in it and where; only executors see the values. */
public interface CohortSource extends AutoCloseable {
  Domain domain();

  /** Every scan, in an order that does not depend on the order of the input's rows. */
  List<Scan> scans();

  /** The columns that {@link #attribute} can give. */
  List<String> attributeNames();

  /**
   * A covariate's cell for each scan: trimmed, numbers with a decimal point, empty when missing.
   * The name is matched without regard to case; an unknown one is refused.
   */
  List<String> attribute(String column);

  /**
   * The values of the given scans: at most one record for each scan and tile. A scan's records
   * follow each other in one partition.
   */
  JavaRDD<TileRecord> records(Broadcast<Tiling> tiling, int[] scans);

  /** What the user should know about the input. Complete once the records have been computed. */
  List<String> warnings();

  /** Releases whatever was cached in Spark. */
  @Override
  default void close() {}
}
