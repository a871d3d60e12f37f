package napa.report.files;

import static napa.shard.Column.AUXILIARY;
import static napa.shard.Column.DIFFERENCE;
import static napa.shard.Column.DISCOVERY;
import static napa.shard.Column.MEAN_CASE;
import static napa.shard.Column.MEAN_CONTROL;
import static napa.shard.Column.N_CASE;
import static napa.shard.Column.N_CONTROL;
import static napa.shard.Column.P;
import static napa.shard.Column.PRIOR;
import static napa.shard.Column.Q;
import static napa.shard.Column.STATISTIC;
import static napa.shard.Column.WEIGHT;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import napa.geometry.Domain;
import napa.geometry.Surface;
import napa.io.table.CsvWriter;
import napa.pipeline.Outcome;
import napa.pipeline.SparkShards;
import napa.report.findings.Findings;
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

  private static final List<Column> COLUMNS =
      List.of(
          N_CASE,
          N_CONTROL,
          MEAN_CASE,
          MEAN_CONTROL,
          DIFFERENCE,
          STATISTIC,
          AUXILIARY,
          P,
          PRIOR,
          WEIGHT,
          Q,
          DISCOVERY);

  private LocationTable() {}

  public static Dataset<Row> of(Outcome outcome) {
    var tiling = outcome.tiling();
    var rows =
        SparkShards.values(outcome.tiles())
            .flatMap(
                tile ->
                    IntStream.range(0, tile.size())
                        .mapToObj(
                            row ->
                                RowFactory.create(
                                    cells(tiling.value().domain(), tile, row).toArray()))
                        .iterator());
    return outcome.workspace().spark().createDataFrame(rows, schema(tiling.value().domain()));
  }

  public static void writeCsv(Findings findings, OutputStream out) throws IOException {
    try (CsvWriter csv = new CsvWriter(out)) {
      csv.row(List.of(schema(findings.domain()).fieldNames()));
      for (int row = 0; row < findings.tested().size(); row++) {
        csv.row(cells(findings.domain(), findings.tested(), row));
      }
    }
  }

  public static String name(Column column) {
    return column.name().toLowerCase(Locale.ROOT);
  }

  private static StructType schema(Domain domain) {
    StructType schema = new StructType();
    if (!domain.seriesNames().isEmpty()) {
      schema = schema.add("series", DataTypes.StringType, false);
    }
    for (String axis : Domain.AXES.subList(0, domain.dimensions())) {
      schema = schema.add(axis, DataTypes.DoubleType, false);
    }
    for (Column column : COLUMNS) {
      DataType type =
          column == DISCOVERY
              ? DataTypes.BooleanType
              : isCount(column) ? DataTypes.IntegerType : DataTypes.DoubleType;
      schema = schema.add(name(column), type);
    }
    if (domain instanceof Surface) {
      schema = schema.add("vertex", DataTypes.IntegerType, false);
    }
    // Not "z", which is a coordinate.
    return schema.add("z_score", DataTypes.DoubleType);
  }

  private static List<@Nullable Object> cells(Domain domain, Tile tile, int row) {
    int location = tile.sites().locations()[row];
    List<@Nullable Object> cells = new ArrayList<>(COLUMNS.size() + 5);
    if (!domain.seriesNames().isEmpty()) {
      cells.add(domain.seriesNames().get(domain.series(location)));
    }
    for (int axis = 0; axis < domain.dimensions(); axis++) {
      cells.add(domain.position(location, axis));
    }
    for (Column column : COLUMNS) {
      cells.add(cell(column, tile.has(column) ? tile.get(column)[row] : Double.NaN));
    }
    if (domain instanceof Surface surface) {
      cells.add(surface.vertex(location));
    }
    cells.add(cell(Column.Z, tile.has(Column.Z) ? tile.get(Column.Z)[row] : Double.NaN));
    return cells;
  }

  private static @Nullable Object cell(Column column, double value) {
    if (Double.isNaN(value)) {
      return null;
    }
    if (isCount(column)) {
      return (int) value;
    }
    return column == DISCOVERY ? value == 1 : value;
  }

  private static boolean isCount(Column column) {
    return column == N_CASE || column == N_CONTROL;
  }
}
