package napa;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import napa.io.ResultsFolder;
import napa.io.Storage;
import napa.io.cohort.Input;
import napa.method.Names;
import napa.pipeline.Option;
import napa.pipeline.Options;
import napa.pipeline.Outcome;
import napa.report.LocationTable;
import napa.report.Report;
import napa.report.ResultFiles;
import napa.report.SummaryJson;
import napa.report.SummaryText;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A finished analysis. Its locations stay cached in Spark until it is closed or unreachable. */
public final class Result implements AutoCloseable {
  private final Report report;
  private final Outcome outcome;
  private final Input input;

  Result(Report report, Input input) {
    this.report = report;
    this.outcome = report.outcome();
    this.input = input;
  }

  /** One row for each tested location, in no particular order, as in {@code locations.parquet}. */
  public Dataset<Row> locations() {
    return LocationTable.of(outcome);
  }

  /**
   * One row for each group of connected discoveries of one sign, the largest first, as in {@code
   * clusters.csv}. The error rate holds for locations, not for clusters.
   */
  public Dataset<Row> clusters() {
    return outcome.workspace().stage("report", "Finding the clusters", report::clusters);
  }

  /**
   * The figures and tables of {@code report.html}, for a notebook. They come in a frame of their
   * own, so one page can show several results.
   */
  public String toHtml() {
    return outcome.workspace().stage("report", "Drawing the report", report::framedPage);
  }

  public long tested() {
    return outcome.summary().tested();
  }

  public long discoveries() {
    return outcome.summary().discoveries();
  }

  /** The p-value of no difference anywhere, which only {@code calibrated} with shuffles gives. */
  public OptionalDouble globalP() {
    Double p = outcome.summary().globalP();
    return p == null ? OptionalDouble.empty() : OptionalDouble.of(p);
  }

  /** What to know before trusting the result. */
  public List<String> warnings() {
    return outcome.summary().warnings();
  }

  /** The content of {@code summary.json}. */
  public String summaryJson() {
    return SummaryJson.of(
        outcome.summary(), outcome.workspace().spark().version(), outcome.seconds());
  }

  /** Writes all result files to a new or empty folder, whole or not at all. */
  public void writeTo(String folder) {
    write(folder, false);
  }

  /** The same, but replaces earlier results of this program. A failure leaves them as they were. */
  public void overwrite(String folder) {
    write(folder, true);
  }

  /** Frees the cached locations. */
  @Override
  public void close() {
    outcome.workspace().close();
  }

  /** The few lines that the command line prints. */
  @Override
  public String toString() {
    return SummaryText.of(outcome.summary());
  }

  private void write(String folder, boolean overwrite) {
    Storage storage = Storage.of(outcome.workspace().spark());
    Path out = storage.resolve(folder);
    Map<String, String> options = options(storage);
    outcome
        .workspace()
        .stage(
            "write",
            "Writing the results",
            () -> {
              ResultsFolder.write(
                  storage,
                  out,
                  overwrite,
                  fresh -> ResultFiles.write(report, options, storage, fresh));
              return out;
            });
  }

  /** What repeats the run from any folder, even if a later release has other defaults. */
  private Map<String, String> options(Storage storage) {
    Map<String, String> named = new LinkedHashMap<>();
    input
        .given()
        .forEach(
            (option, value) ->
                named.put(
                    Names.of(option), option.isPath() ? storage.resolve(value).toString() : value));
    Options options = outcome.summary().options();
    options
        .with(Option.METHOD, options.method().toString())
        .with(Option.ALPHA, Double.toString(options.alpha()))
        .with(Option.SEED, Long.toString(options.seed()))
        .given()
        .forEach(
            (option, value) ->
                named.put(
                    Names.of(option), option.isPath() ? storage.resolve(value).toString() : value));
    return named;
  }
}
