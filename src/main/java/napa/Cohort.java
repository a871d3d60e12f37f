package napa;

import static napa.options.Option.COORDINATES;
import static napa.options.Option.GROUP_COLUMN;
import static napa.options.Option.IMAGES;
import static napa.options.Option.MASK;
import static napa.options.Option.SERIES;
import static napa.options.Option.STATISTICS;
import static napa.options.Option.STORE;
import static napa.options.Option.SUBJECTS;
import static napa.options.Option.SUBJECT_COLUMN;
import static napa.options.Option.SURFACE;
import static napa.options.Option.TABLE;
import static napa.options.Option.VALUE_COLUMN;

import java.util.Map;
import java.util.function.Consumer;
import napa.io.Session;
import napa.io.table.TableCohort;
import napa.options.Option;
import napa.options.Options;
import napa.pipeline.Analysis;
import napa.pipeline.RunResult;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Where the subjects' values are. It is immutable, and nothing is read until it is analysed. Every
 * path may be any Hadoop URI.
 */
public final class Cohort {
  private final SparkSession spark;
  private final @Nullable Dataset<Row> rows;
  private final Options input;

  private Cohort(SparkSession spark, @Nullable Dataset<Row> rows, Options input) {
    Session.requireContext(() -> spark.sparkContext());
    this.spark = spark;
    this.rows = rows;
    this.input = input;
  }

  /**
   * A long table ({@code subject}, {@code group}, {@code x} [{@code y} [{@code z}]], {@code value})
   * or a wide one, in which each column named by a number is a position.
   */
  public static Cohort fromTable(Dataset<Row> measurements) {
    return new Cohort(measurements.sparkSession(), measurements, Options.DEFAULTS);
  }

  /** The same from a CSV, TSV or Parquet file. */
  public static Cohort fromTable(SparkSession spark, String file) {
    return fromOptions(spark, Map.of()).with(TABLE, file);
  }

  /** Images listed in a table with the columns {@code subject}, {@code group} and {@code path}. */
  public static Cohort fromImages(SparkSession spark, String subjectsFile) {
    return fromOptions(spark, Map.of()).with(SUBJECTS, subjectsFile);
  }

  /** A store that {@code napa cohort add} has filled. */
  public static Cohort fromStore(SparkSession spark, String folder) {
    return fromOptions(spark, Map.of()).with(STORE, folder);
  }

  /** Tests made elsewhere: coordinates, {@code p} or {@code statistic}, and {@code auxiliary}. */
  public static Cohort fromStatistics(SparkSession spark, String file) {
    return fromOptions(spark, Map.of()).with(STATISTICS, file);
  }

  /**
   * From the command line's input options, named without their dashes. Unknown ones are refused.
   */
  public static Cohort fromOptions(SparkSession spark, Map<String, String> options) {
    Cohort cohort = new Cohort(spark, null, Options.DEFAULTS);
    for (var option : options.entrySet()) {
      cohort = cohort.withOption(option.getKey(), option.getValue());
    }
    return cohort;
  }

  /** Takes groups and covariates from a table with one row a subject. */
  public Cohort withSubjects(String file) {
    return with(SUBJECTS, file);
  }

  /** In place of a {@code path} column: a pattern holding {@code {subject}}, or one 4-D image. */
  public Cohort withImages(String pattern) {
    return with(IMAGES, pattern);
  }

  public Cohort withMask(String file) {
    return with(MASK, file);
  }

  /** The mesh of per-vertex data. */
  public Cohort withSurface(String file) {
    return with(SURFACE, file);
  }

  public Cohort withSubjectColumn(String name) {
    return with(SUBJECT_COLUMN, name);
  }

  public Cohort withGroupColumn(String name) {
    return with(GROUP_COLUMN, name);
  }

  public Cohort withValueColumn(String name) {
    return with(VALUE_COLUMN, name);
  }

  public Cohort withCoordinates(String... columns) {
    return with(COORDINATES, String.join(",", columns));
  }

  /** The columns that tell separate series apart, such as tracts. They are never neighbours. */
  public Cohort withSeries(String... columns) {
    return with(SERIES, String.join(",", columns));
  }

  /** Sets any input option of {@code napa run}, named without its dashes, such as "edges". */
  public Cohort withOption(String name, String value) {
    return with(Option.named("An input option", name, Option.Scope.INPUT), value);
  }

  SparkSession spark() {
    return spark;
  }

  /** Takes whether the caller can take the results of several tests. */
  RunResult analyse(Options analysis, boolean several, Consumer<String> progress) {
    Dataset<Row> table = rows;
    Session session = Session.of(spark);
    Options options = analysis.with(input);
    return table == null
        ? Analysis.of(session, options, several, progress)
        : Analysis.of(session, own -> TableCohort.open(table, own), options, several, progress);
  }

  private Cohort with(Option<?> option, String value) {
    return new Cohort(spark, rows, input.with(option, value));
  }
}
