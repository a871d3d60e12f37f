package napa.io.table.layout;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.io.table.dialect.Cells;
import napa.io.table.dialect.CsvWriter;
import napa.io.table.dialect.Cursor;
import napa.io.table.dialect.TableHeader;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;

/** A Dataset as a table. Columns go by position, so Spark never parses a user's column name. */
public final class DatasetTable implements Table {
  private final TableHeader header;
  private final Dataset<Row> rows;
  private final List<DataType> types;

  public DatasetTable(String name, Dataset<Row> dataset) {
    if (dataset.isStreaming()) {
      throw new InputException(name + " is a stream. Write it to a table, and give that.");
    }
    String[] names = dataset.columns();
    this.header = new TableHeader(name, Arrays.stream(names).map(Cells::trim).toList());
    this.rows =
        dataset.toDF(
            IntStream.range(0, names.length).mapToObj(DatasetTable::alias).toArray(String[]::new));
    this.types = Arrays.stream(dataset.schema().fields()).map(field -> field.dataType()).toList();
  }

  @Override
  public TableHeader header() {
    return header;
  }

  @Override
  public boolean hasSemicolons() {
    return false;
  }

  @Override
  public List<Integer> numericColumns() {
    return IntStream.range(0, types.size())
        .filter(column -> types.get(column) instanceof NumericType)
        .boxed()
        .toList();
  }

  @Override
  public boolean holdsCells(int column) {
    DataType type = types.get(column);
    return mayHoldNumbers(type)
        || type instanceof BooleanType
        || type instanceof DateType
        || type instanceof TimestampType
        || type instanceof TimestampNTZType;
  }

  @Override
  public void requireNumbers(int column) {
    if (!mayHoldNumbers(types.get(column))) {
      throw wrongType(column, "numbers");
    }
  }

  @Override
  public <T> JavaRDD<T> read(int[] columns, Pass<T> pass) {
    int[] positions = new int[types.size()];
    Column[] selected = new Column[columns.length];
    for (int i = 0; i < columns.length; i++) {
      if (!holdsCells(columns[i])) {
        throw wrongType(columns[i], "text or numbers");
      }
      positions[columns[i]] = i;
      selected[i] = functions.col(alias(columns[i]));
    }
    TableHeader names = header;
    return rows.select(selected)
        .javaRDD()
        .mapPartitions(part -> pass.over(new Rows(names, positions, part)));
  }

  private static String alias(int column) {
    return "c" + column;
  }

  private static boolean mayHoldNumbers(DataType type) {
    return type instanceof NumericType || type instanceof StringType || type instanceof NullType;
  }

  private InputException wrongType(int column, String wanted) {
    return new InputException(
        "%s: column %s has the type %s, but must hold %s. Convert it, or name another."
            .formatted(
                header.table(),
                Cells.cite(header.name(column)),
                types.get(column).simpleString(),
                wanted));
  }

  private static final class Rows extends Cursor {
    private final String table;
    private final int[] positions;
    private final Iterator<Row> rows;
    private Row row = Row.empty();
    private long count;

    Rows(TableHeader header, int[] positions, Iterator<Row> rows) {
      super(header, false);
      this.table = header.table();
      this.positions = positions;
      this.rows = rows;
    }

    @Override
    public boolean next() {
      if (!rows.hasNext()) {
        return false;
      }
      row = rows.next();
      count++;
      return true;
    }

    @Override
    public double number(int column) {
      return row.get(positions[column]) instanceof Number number
          ? number.doubleValue()
          : super.number(column);
    }

    @Override
    public String text(int column) {
      Object cell = row.get(positions[column]);
      if (cell instanceof BigDecimal number) {
        return number.stripTrailingZeros().toPlainString();
      }
      if (cell instanceof Double || cell instanceof Float) {
        // By way of text, so that a float's 0.1 is the label 0.1.
        return CsvWriter.format(cell instanceof Double d ? d : Double.parseDouble(cell.toString()));
      }
      return cell == null ? "" : Cells.trim(cell.toString());
    }

    @Override
    public String place() {
      return table + ", row " + count + " of partition " + TaskContext.getPartitionId();
    }
  }
}
