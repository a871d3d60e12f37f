package napa.report.files;

import static napa.shard.Column.AUXILIARY;
import static napa.shard.Column.DIFFERENCE;
import static napa.shard.Column.DISCOVERY;
import static napa.shard.Column.EFFECT_SIZE;
import static napa.shard.Column.ENHANCED;
import static napa.shard.Column.ESTIMATE;
import static napa.shard.Column.MEAN_CASE;
import static napa.shard.Column.MEAN_CONTROL;
import static napa.shard.Column.N;
import static napa.shard.Column.N_CASE;
import static napa.shard.Column.N_CONTROL;
import static napa.shard.Column.P;
import static napa.shard.Column.PRIOR;
import static napa.shard.Column.P_FWE;
import static napa.shard.Column.Q;
import static napa.shard.Column.STANDARD_ERROR;
import static napa.shard.Column.STATISTIC;
import static napa.shard.Column.WEIGHT;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.geometry.Domain;
import napa.io.table.dialect.CsvWriter;
import napa.pipeline.SparkShards;
import napa.pipeline.Summary;
import napa.pipeline.TestResult;
import napa.report.findings.Interval;
import napa.shard.Column;
import napa.shard.Tile;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The table with a row for each tested location. What a method does not have is null. */
public final class LocationTable {
  public static final int MOST_CSV_ROWS = 1_000_000;

  private static final List<Column> OF_GROUPS =
      List.of(N_CASE, N_CONTROL, MEAN_CASE, MEAN_CONTROL, DIFFERENCE);
  private static final List<Column> OF_MODELS = List.of(N, ESTIMATE, STANDARD_ERROR);
  private static final List<Column> OF_TESTS =
      List.of(STATISTIC, AUXILIARY, P, PRIOR, WEIGHT, Q, DISCOVERY);

  static final List<Column> OF_SIZES =
      List.of(
          Column.DF,
          Column.SHRUNKEN_ESTIMATE,
          Column.SHRUNKEN_EFFECT_SIZE,
          Column.SHRUNKEN_LOW,
          Column.SHRUNKEN_HIGH);

  /** What lies at one row of a tile. */
  private interface Cell extends Serializable {
    @Nullable Object at(Domain domain, Tile tile, int row);
  }

  private record Field(String name, DataType type, boolean nullable, Cell cell)
      implements Serializable {}

  private LocationTable() {}

  public static Dataset<Row> of(TestResult testResult) {
    var tiling = testResult.tiling();
    List<Field> fields = fields(testResult.summary(), tiling.value().domain());
    var rows =
        SparkShards.values(testResult.workspace(), testResult.tiles())
            .flatMap(
                tile ->
                    IntStream.range(0, tile.size())
                        .mapToObj(
                            row ->
                                RowFactory.create(
                                    cells(fields, tiling.value().domain(), tile, row)))
                        .iterator());
    return testResult.workspace().spark().createDataFrame(rows, schema(fields));
  }

  public static void writeParquet(Summary summary, Domain domain, Tile rows, OutputStream out)
      throws IOException {
    List<Field> fields = fields(summary, domain);
    try (var parquet = ParquetRows.writer(schema(fields), out)) {
      for (int row = 0; row < rows.size(); row++) {
        parquet.write(cells(fields, domain, rows, row));
      }
    }
  }

  public static void writeCsv(
      Summary summary, Domain domain, Tile rows, boolean header, OutputStream out)
      throws IOException {
    List<Field> fields = fields(summary, domain);
    try (CsvWriter csv = new CsvWriter(out)) {
      if (header) {
        csv.row(fields.stream().map(Field::name).toList());
      }
      for (int row = 0; row < rows.size(); row++) {
        csv.row(cells(fields, domain, rows, row));
      }
    }
  }

  public static String name(Column column) {
    return column.name().toLowerCase(Locale.ROOT);
  }

  private static StructType schema(List<Field> fields) {
    return DataTypes.createStructType(
        fields.stream()
            .map(field -> DataTypes.createStructField(field.name, field.type, field.nullable))
            .toList());
  }

  /** New columns go last, since scripts may count them. */
  private static List<Field> fields(Summary summary, Domain space) {
    List<Field> fields = new ArrayList<>();
    IntStream.range(0, space.labelColumns().size())
        .forEach(
            column ->
                fields.add(
                    new Field(
                        space.labelColumns().get(column),
                        DataTypes.StringType,
                        false,
                        (domain, tile, row) ->
                            domain.label(tile.sites().locations()[row], column))));
    IntStream.range(0, space.dimensions())
        .forEach(
            axis ->
                fields.add(
                    new Field(
                        Domain.AXES.get(axis),
                        DataTypes.DoubleType,
                        false,
                        (domain, tile, row) ->
                            domain.position(tile.sites().locations()[row], axis))));
    Stream.concat((summary.isByGroup() ? OF_GROUPS : OF_MODELS).stream(), OF_TESTS.stream())
        .forEach(column -> fields.add(field(name(column), column)));
    space
        .numberColumn()
        .map(
            column ->
                new Field(
                    column.name(),
                    DataTypes.IntegerType,
                    column.nullable(),
                    (domain, tile, row) -> domain.number(tile.sites().locations()[row])))
        .ifPresent(fields::add);
    // Not "z", which is a coordinate.
    fields.add(field("z_score", Column.Z));
    Stream.of(EFFECT_SIZE, ENHANCED, P_FWE)
        .limit(summary.report().familyWiseClaim().isPresent() ? 3 : 1)
        .forEach(column -> fields.add(field(name(column), column)));
    for (Interval end : Interval.values()) {
      fields.add(
          new Field(
              end.key(),
              DataTypes.DoubleType,
              true,
              (domain, tile, row) -> Interval.isKnown(tile) ? end.at(tile, row) : null));
    }
    OF_SIZES.forEach(column -> fields.add(field(name(column), column)));
    return fields;
  }

  private static Field field(String name, Column column) {
    boolean count = column == N_CASE || column == N_CONTROL || column == N;
    return new Field(
        name,
        column == DISCOVERY
            ? DataTypes.BooleanType
            : count ? DataTypes.IntegerType : DataTypes.DoubleType,
        true,
        (domain, tile, row) -> {
          double value = tile.has(column) ? tile.get(column)[row] : Double.NaN;
          if (Double.isNaN(value)) {
            return null;
          }
          return count
              ? (Object) (int) value
              : column == DISCOVERY ? (Object) (value == 1) : (Object) value;
        });
  }

  private static @Nullable Object[] cells(List<Field> fields, Domain domain, Tile tile, int row) {
    @Nullable Object[] cells = new Object[fields.size()];
    for (int k = 0; k < cells.length; k++) {
      cells[k] = fields.get(k).cell.at(domain, tile, row);
    }
    return cells;
  }
}
