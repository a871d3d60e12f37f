package napa.io.table.layout;

import java.io.Serializable;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import napa.error.InputException;
import napa.io.Session;
import napa.io.Storage;
import napa.io.table.dialect.Cursor;
import napa.io.table.dialect.TableHeader;
import napa.io.table.dialect.TextFile;
import napa.options.Options;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;

/** A table of any size: the driver knows its header, and tasks read its rows. */
public interface Table {
  /** What a task makes of its rows. */
  interface Pass<T> extends Serializable {
    Iterator<T> over(Cursor rows);
  }

  TableHeader header();

  /** Whether cells lie between semicolons, where a decimal comma is the custom. */
  boolean hasSemicolons();

  /** The columns that seem to hold numbers, for advice in a message. */
  List<Integer> numericColumns();

  /** False for a column of arrays, structures or bytes. */
  boolean holdsCells(int column);

  /** Refuses a column whose declared type cannot be read as numbers. */
  void requireNumbers(int column);

  /** Reads the table. The pass may touch only the given columns. */
  <T> JavaRDD<T> read(int[] columns, Pass<T> pass);

  /** The same for passes that need each row's number. */
  default Table inOrder() {
    return this;
  }

  /** Whether the driver reads it, without Spark. */
  default boolean isSmall() {
    return false;
  }

  /** Brings what passes over the table give to the driver, at least up to a limit. */
  default <T> List<T> collect(int[] columns, Pass<T> pass, int limit) {
    JavaRDD<T> found = read(columns, pass);
    return run(() -> limit == Integer.MAX_VALUE ? found.collect() : found.take(limit));
  }

  /** Opens text, a workbook or Parquet, whichever the file holds. */
  static Table open(
      Session session, String location, Collection<String> expectedNames, Options input) {
    Storage storage = session.storage();
    Path path = storage.resolve(location);
    return ParquetFiles.recognises(storage, path)
        ? ParquetFiles.open(session.spark(), path)
        : StreamedTable.of(session, TextFile.open(storage, path, expectedNames).ofSubjects(input));
  }

  /** Runs a Spark job over a table, and gives a task's refusal without Spark's wrapping. */
  default <T> T run(Supplier<T> job) {
    try {
      return job.get();
    } catch (Exception e) {
      var refusal = InputException.behind(e);
      if (refusal.isPresent()) {
        throw refusal.get();
      }
      ParquetFiles.refuseIfDamaged(header().table(), e);
      throw e;
    }
  }
}
