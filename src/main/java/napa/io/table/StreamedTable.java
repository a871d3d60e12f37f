package napa.io.table;

import java.util.BitSet;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.TaskCompletionListener;

/** A text table that one task streams from end to end, so that line numbers are true. */
record StreamedTable(SparkSession spark, TextFile file) implements Table {
  private static final int ROWS_FOR_ADVICE = 200;

  @Override
  public Header header() {
    return file.header();
  }

  @Override
  public boolean hasSemicolons() {
    return file.hasSemicolons();
  }

  @Override
  public List<Integer> numericColumns() {
    var numbers = new BitSet();
    var text = new BitSet();
    try (Cursor rows = file.rows()) {
      for (int row = 0; row < ROWS_FOR_ADVICE && rows.next(); row++) {
        for (int column = 0; column < header().names().size(); column++) {
          String cell = rows.text(column);
          if (!Cells.isMissing(cell)) {
            (Numbers.parse(cell).isPresent() ? numbers : text).set(column);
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
  public <T> JavaRDD<T> read(int[] columns, Pass<T> pass) {
    TextFile text = file;
    return JavaSparkContext.fromSparkContext(spark.sparkContext())
        .parallelize(List.of(0), 1)
        .flatMap(
            only -> {
              Cursor rows = text.rows();
              TaskCompletionListener closing = task -> rows.close();
              TaskContext.get().addTaskCompletionListener(closing);
              return pass.over(rows);
            });
  }
}
