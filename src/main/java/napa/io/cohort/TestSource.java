package napa.io.cohort;

import java.util.List;
import napa.geometry.Domain;
import napa.geometry.Tiling;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;

/** Tests that were made elsewhere. */
public interface TestSource extends AutoCloseable {
  /** A field's ordinal is the {@code scan} of its records. */
  enum Field {
    STATISTIC,
    P,
    AUXILIARY
  }

  Domain domain();

  boolean has(Field field);

  /** One record for each tile and each field that there is. A missing value is NaN. */
  JavaRDD<TileRecord> records(Broadcast<Tiling> tiling);

  List<String> warnings();

  /** Releases whatever was cached in Spark. */
  @Override
  default void close() {}
}
