package napa.io.table.layout;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import napa.io.Session;
import napa.io.Storage;
import napa.io.table.dialect.Cells;
import napa.io.table.dialect.Cursor;
import napa.io.table.dialect.Numbers;
import napa.io.table.dialect.TableHeader;
import napa.io.table.dialect.TextFile;
import napa.shard.Memo;
import napa.shard.Shards;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.util.TaskCompletionListener;

/**
 * A text table or workbook, or a table for each subject. The driver reads it if it is small.
 *
 * @param rows all of them, from the first
 * @param parts the same, cut for several tasks where that is possible
 */
record StreamedTable(
    Session session,
    TableHeader header,
    boolean hasSemicolons,
    Shards.Shared<Cursor> rows,
    Supplier<List<Shards.Shared<Cursor>>> parts,
    boolean isSmall)
    implements Table {
  private static final int ROWS_FOR_ADVICE = 200;

  /**
   * The most bytes on disk of a small table. Even gzipped, such a table fits any driver, and is
   * read before Spark has started.
   */
  private static final long SMALL_BYTES = 16 << 20;

  private static final long LEAST_BYTES_PER_TASK = 8 << 20;

  /** What a task holds of each column, however few its rows. */
  private static final long BYTES_PER_COLUMN = 300;

  static StreamedTable of(Session session, TextFile file) {
    return new StreamedTable(
        session,
        file.header(),
        file.hasSemicolons(),
        file::rows,
        new Memo<>(
            () ->
                file.cut(bytesPerTask(file.header()), session.context()).stream()
                    .<Shards.Shared<Cursor>>map(part -> part::rows)
                    .toList()),
        isSmall(session, List.of(file.path())));
  }

  static StreamedTable of(Session session, SubjectFiles files) {
    return new StreamedTable(
        session,
        files.header(),
        files.model().hasSemicolons(),
        files::rows,
        new Memo<>(
            () ->
                files.cut(bytesPerTask(files.header())).stream()
                    .<Shards.Shared<Cursor>>map(part -> part::rows)
                    .toList()),
        isSmall(session, files.parts().stream().map(SubjectFiles.Part::path).toList()));
  }

  @Override
  public Table inOrder() {
    return new StreamedTable(session, header, hasSemicolons, rows, () -> List.of(rows), isSmall);
  }

  @Override
  public List<Integer> numericColumns() {
    var numbers = new BitSet();
    var text = new BitSet();
    try (Cursor cursor = rows.get()) {
      for (int row = 0; row < ROWS_FOR_ADVICE && cursor.next(); row++) {
        for (int column = 0; column < header().names().size(); column++) {
          String cell = cursor.text(column);
          if (!Cells.isMissing(cell)) {
            (Numbers.isNumeral(cell) ? numbers : text).set(column);
          }
        }
      }
    }
    numbers.andNot(text);
    return numbers.stream().boxed().toList();
  }

  @Override
  public boolean holdsCells(int column) {
    return true;
  }

  @Override
  public void requireNumbers(int column) {
    // Text declares no types, so each cell is checked as it is read.
  }

  @Override
  public <T> List<T> collect(int[] columns, Pass<T> pass, int limit) {
    if (!isSmall) {
      return Table.super.collect(columns, pass, limit);
    }
    try (Cursor cursor = rows.get()) {
      List<T> all = new ArrayList<>();
      pass.over(cursor).forEachRemaining(all::add);
      return all;
    }
  }

  @Override
  public <T> JavaRDD<T> read(int[] columns, Pass<T> pass) {
    List<Shards.Shared<Cursor>> sources = parts.get();
    return session
        .context()
        .parallelize(IntStream.range(0, sources.size()).boxed().toList(), sources.size())
        .flatMap(
            part -> {
              Cursor cursor = sources.get(part).get();
              TaskCompletionListener closing = task -> cursor.close();
              TaskContext.get().addTaskCompletionListener(closing);
              return pass.over(cursor);
            });
  }

  private static long bytesPerTask(TableHeader header) {
    return Math.max(LEAST_BYTES_PER_TASK, BYTES_PER_COLUMN * header.names().size());
  }

  /** A packed file counts as if it had shrunk to a twentieth. */
  private static boolean isSmall(Session session, List<Path> files) {
    Storage storage = session.storage();
    return files.stream()
            .mapToLong(
                file ->
                    storage.length(file)
                        * (storage.firstBytes(file, 2).matches("PK|\37\213") ? 20 : 1))
            .sum()
        <= SMALL_BYTES;
  }
}
