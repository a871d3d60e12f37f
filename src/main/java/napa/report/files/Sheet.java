package napa.report.files;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import napa.io.table.dialect.CsvWriter;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A table for programs, with a row for each item. What is unknown is null. */
public final class Sheet<T> {
  private final List<T> items;
  private final List<Function<T, @Nullable Object>> columns = new ArrayList<>();
  private StructType schema = new StructType();

  Sheet(List<T> items) {
    this.items = items;
  }

  void text(String name, Function<T, @Nullable String> value) {
    add(name, DataTypes.StringType, value::apply);
  }

  void count(String name, Function<T, @Nullable Integer> value) {
    add(name, DataTypes.IntegerType, value::apply);
  }

  void number(String name, Function<T, Double> value) {
    add(name, DataTypes.DoubleType, value.andThen(x -> Double.isNaN(x) ? null : x));
  }

  public StructType schema() {
    return schema;
  }

  public List<Row> rows() {
    return items.stream().map(item -> RowFactory.create(cells(item).toArray())).toList();
  }

  public void writeCsv(OutputStream out) throws IOException {
    try (CsvWriter csv = new CsvWriter(out)) {
      csv.row(List.of(schema.fieldNames()));
      for (T item : items) {
        csv.row(cells(item));
      }
    }
  }

  private void add(String name, DataType type, Function<T, @Nullable Object> value) {
    schema = schema.add(name, type);
    columns.add(value);
  }

  private List<@Nullable Object> cells(T item) {
    List<@Nullable Object> cells = new ArrayList<>(columns.size());
    columns.forEach(column -> cells.add(column.apply(item)));
    return cells;
  }
}
