package napa;

import java.util.List;
import java.util.OptionalDouble;
import napa.pipeline.TestResult;
import napa.report.Report;
import napa.report.files.LocationTable;
import napa.report.files.SummaryJson;
import napa.report.text.SummaryText;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A finished analysis. Its locations stay cached in Spark until it is closed or unreachable. */
public final class Result implements AutoCloseable {
  private final Report report;
  private final TestResult testResult;

  Result(Report report) {
    this.report = report;
    this.testResult = report.testResult();
  }

  /** One row for each tested location, in no particular order, as in {@code locations.parquet}. */
  public Dataset<Row> locations() {
    return LocationTable.of(testResult);
  }

  /**
   * One row for each group of connected discoveries of one sign, the largest first, as in {@code
   * clusters.csv}. The error rate holds for locations, not for clusters.
   */
  public Dataset<Row> clusters() {
    return testResult.workspace().stage("report", "Finding the clusters", report::clusters);
  }

  /**
   * The figures and tables of {@code report.html}, for a notebook. They come in a frame of their
   * own, so one page can show several results.
   */
  public String toHtml() {
    return testResult.workspace().stage("report", "Drawing the report", report::framedPage);
  }

  public long tested() {
    return testResult.summary().tested();
  }

  public long discoveries() {
    return testResult.summary().discoveries();
  }

  /** The p-value of no difference anywhere, which only {@code calibrated} with shuffles gives. */
  public OptionalDouble globalP() {
    return testResult.summary().globalP().map(OptionalDouble::of).orElse(OptionalDouble.empty());
  }

  /** What to know before trusting the result. */
  public List<String> warnings() {
    return testResult.summary().warnings();
  }

  /** The content of {@code summary.json}. */
  public String summaryJson() {
    return SummaryJson.of(testResult, testResult.seconds());
  }

  /** Writes all result files to a new or empty folder, whole or not at all. */
  public void writeTo(String folder) {
    report.save(folder, false);
  }

  /** The same, but replaces earlier results of this program. A failure leaves them as they were. */
  public void overwrite(String folder) {
    report.save(folder, true);
  }

  /** Frees the cached locations. */
  @Override
  public void close() {
    testResult.workspace().close();
  }

  /** The few lines that the command line prints. */
  @Override
  public String toString() {
    return SummaryText.of(testResult.summary());
  }
}
