package napa.io.table;

import static java.lang.Double.NaN;
import static napa.io.table.Tables.assertRefused;
import static napa.io.table.Tables.input;
import static napa.io.table.Tables.values;
import static napa.options.Option.TABLE;
import static napa.options.Option.VALUE_COLUMN;
import static org.assertj.core.api.Assertions.assertThat;

import com.esotericsoftware.kryo.io.Output;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import napa.geometry.Points;
import napa.io.cohort.Scan;
import napa.io.table.layout.RowBlock;
import napa.io.table.listing.ScanCells;
import napa.options.Options;
import napa.testing.TestSpark;
import org.apache.spark.SparkConf;
import org.apache.spark.serializer.KryoSerializer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DatasetTableTest {
  private static final Map<String, List<Double>> VALUES =
      Map.of("007 1", List.of(1.5, 3.0), "08 0", List.of(NaN, 4.0));

  @TempDir Path folder;

  @Test
  void namesStayTextAndPartitionsDoNotMatter() {
    Dataset<Row> rows = measurements().toDF("Subject", "group", "x", "f.a`); --", "a.b");
    for (int partitions : new int[] {1, 9}) {
      Options input = input(VALUE_COLUMN, "f.a`); --");
      try (var cohort = TableCohort.open(rows.repartition(partitions), input)) {
        assertThat(values(cohort)).isEqualTo(VALUES);
        assertThat(cohort.attribute("a.b")).containsExactly("0.1", "");
      }
    }
  }

  @Test
  void wideRowsMayHaveNumbersForIdsAndTextForNumbers() {
    Dataset<Row> rows =
        dataset(
            "subject double, group boolean, `0.5` string, `1.5` long, more array<int>",
            RowFactory.create(7.0, true, " 2.5", 2L, null),
            RowFactory.create(7.0, true, "NA", 4L, null));
    try (var cohort = TableCohort.open(rows, Options.DEFAULTS)) {
      assertThat(values(cohort)).isEqualTo(Map.of("7 true", List.of(2.5, 3.0)));
    }
  }

  @Test
  void theSchemaIsCheckedBeforeAnyRow() {
    Dataset<Row> failing =
        TestSpark.session().range(1).where("raise_error('scanned') is null").toDF("subject");
    assertRefused(
        () -> open(failing.selectExpr("subject", "'p' group", "0 x", "array(1) value")),
        "column 'value' has the type array<int>");
    assertRefused(
        () -> open(failing.selectExpr("subject", "'p' group", "0 x", "1.5 fa")), "numbers: 'fa'.");
  }

  @Test
  void badRowsAreRefused() {
    String schema = "subject string, group string, x int, value string";
    assertRefused(() -> open(dataset(schema)), "no rows");
    assertRefused(
        () -> open(dataset(schema, RowFactory.create("a", "p", 1, "high"))),
        "row 1 of partition 0, column 'value'",
        "'high'");
    assertRefused(
        () -> open(dataset(schema, RowFactory.create("a", "p", null, "1"))), "column 'x'");
  }

  @Test
  void parquetFoldersKeepIdsAsTextAndPathsAreNotPatterns() throws IOException {
    Path plain = folder.resolve("plain");
    measurements().write().partitionBy("subject").parquet(plain.toString());
    Path odd = Files.move(plain, folder.resolve("a b,[1]{2,3}%20#*?"));
    try (var cohort = Tables.open(TABLE, odd)) {
      assertThat(values(cohort)).isEqualTo(VALUES);
    }
  }

  @Test
  void aParquetFileIsReadUnlessItIsDamaged() throws IOException {
    Path parts = folder.resolve("parts");
    measurements().coalesce(1).write().parquet(parts.toString());
    byte[] bytes;
    try (var files = Files.list(parts)) {
      bytes =
          Files.readAllBytes(
              files.filter(file -> file.toString().endsWith(".parquet")).findAny().orElseThrow());
    }
    try (var cohort = Tables.open(TABLE, Files.write(folder.resolve("one [1].pq"), bytes))) {
      assertThat(values(cohort)).isEqualTo(VALUES);
    }
    Path cut = Files.write(folder.resolve("cut.pq"), Arrays.copyOf(bytes, bytes.length / 2));
    assertRefused(() -> Tables.open(TABLE, cut), "cut.pq cannot be read as Parquet");
    Arrays.fill(bytes, 4, 60, (byte) -1);
    Path damaged = Files.write(folder.resolve("damaged.pq"), bytes);
    assertRefused(() -> Tables.open(TABLE, damaged), "damaged.pq cannot be read as Parquet");
    Path empty = Files.createDirectory(folder.resolve("empty"));
    assertRefused(() -> Tables.open(TABLE, empty), "empty cannot be read as Parquet");
  }

  @Test
  void whatTasksExchangeSurvivesKryo() {
    var points = Points.of(new double[] {1});
    var scans = List.of(new Scan("a", "p", "here"));
    var block =
        new RowBlock(scans, points, new int[1], new int[1], new double[] {2}, List.of(), List.of());
    var kryo = new KryoSerializer(new SparkConf()).newKryo();
    for (Object sent :
        List.of(
            block,
            Survey.of(block),
            Profile.pieces(block, new int[1], new int[1]).get(0),
            Repeats.NONE,
            new Excerpt("here", List.of("a")),
            new Attributes.Part(Map.of(0, ScanCells.of("1")), List.of()))) {
      var bytes = new Output(1024, -1);
      kryo.writeClassAndObject(bytes, sent);
      Object received =
          kryo.readClassAndObject(new com.esotericsoftware.kryo.io.Input(bytes.toBytes()));
      assertThat(received).usingRecursiveComparison().isEqualTo(sent);
    }
  }

  private static void open(Dataset<Row> rows) {
    TableCohort.open(rows, Options.DEFAULTS).close();
  }

  private static Dataset<Row> measurements() {
    return dataset(
        "subject string, group double, x int, value double, dose float",
        RowFactory.create("007", 1.0, 2, 2.0, 0.1f),
        RowFactory.create("08", 0.0, 2, 4.0, null),
        RowFactory.create("007", 1.0, 1, 1.5, 0.1f),
        RowFactory.create("08", 0.0, 1, null, null),
        RowFactory.create("007", 1.0, 2, 4.0, null));
  }

  private static Dataset<Row> dataset(String schema, Row... rows) {
    return TestSpark.session().createDataFrame(List.of(rows), StructType.fromDDL(schema));
  }
}
