package napa;

import java.util.AbstractMap;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import napa.report.Reports;
import napa.report.files.TestsFiles;
import napa.report.text.SummaryText;

/**
 * The results of several tests by name, in the order of {@code tests.csv}. A name is the tested
 * term, and with several measures "measure: term". It cannot be changed.
 */
public final class NamedResults extends AbstractMap<String, Result> implements AutoCloseable {
  private final Reports reports;
  private final Map<String, Result> results = new LinkedHashMap<>();

  NamedResults(Reports reports) {
    this.reports = reports;
    for (int k = 0; k < reports.each().size(); k++) {
      results.put(reports.runResult().tests().get(k).name(), new Result(reports.each().get(k)));
    }
  }

  @Override
  public Set<Map.Entry<String, Result>> entrySet() {
    return Collections.unmodifiableMap(results).entrySet();
  }

  /** The content of the {@code summary.json} above the tests. */
  public String summaryJson() {
    return TestsFiles.summary(reports.runResult(), reports.folders());
  }

  /** The page of all tests, in a frame for a notebook. */
  public String toHtml() {
    return reports.framedPage();
  }

  /** Writes the folder that the command line would, whole or not at all, to a new or empty one. */
  public void writeTo(String folder) {
    reports.save(folder, false);
  }

  /** The same, but replaces earlier results of this program. */
  public void overwrite(String folder) {
    reports.save(folder, true);
  }

  /** Frees the cached locations of every test. */
  @Override
  public void close() {
    reports.runResult().close();
  }

  /** The lines that the command line prints. */
  @Override
  public String toString() {
    return SummaryText.of(reports.runResult());
  }
}
