package napa.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import napa.io.ResultsFolder;
import napa.io.Storage;
import napa.pipeline.ClusterMeans;
import napa.pipeline.RunResult;
import napa.pipeline.Summary;
import napa.pipeline.TestResult;
import napa.report.files.TestsFiles;
import napa.report.findings.Clusters;
import napa.report.findings.Findings;
import napa.shard.Column;
import napa.shard.Shards;
import napa.shard.Tile;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;

/** The reports of a run's tests. Several get a folder each, below the files of the whole run. */
public record Reports(RunResult runResult, List<Report> each) {
  private static final int LONGEST_NAME = 80;
  private static final int MOST_CLUSTERS_WITH_MEANS = 100;

  /**
   * Averages each subject in the largest clusters, for the plots, in a last pass over the values.
   */
  public static Reports of(RunResult runResult) {
    List<TestResult> tests = runResult.tests().stream().map(RunResult.Entry::testResult).toList();
    List<List<double[]>> means =
        tests.stream().noneMatch(Reports::hasMeans)
            ? Collections.nCopies(tests.size(), List.of())
            : runResult
                .first()
                .workspace()
                .stage(
                    "clusters",
                    "Averaging each subject in the clusters",
                    () ->
                        ClusterMeans.of(
                            tests.stream()
                                .map(
                                    test ->
                                        new ClusterMeans.Request(
                                            test.values(), largestClusters(test)))
                                .toList()));
    List<Report> reports = new ArrayList<>();
    for (TestResult test : tests) {
      // A corrected result is given again only by the whole run. So is a joint one.
      boolean alone = test.summary().correction() == null && !test.summary().isCombined();
      reports.add(
          new Report(
              test.timed(),
              means.get(reports.size()),
              alone ? test.summary().options() : runResult.options(),
              runResult.areSeveral() ? runResult.tests().get(reports.size()).name() : ""));
    }
    return new Reports(runResult, reports);
  }

  private static boolean hasMeans(TestResult test) {
    Summary summary = test.summary();
    return summary.participants() != null && summary.discoveries() > 0 && !summary.isCombined();
  }

  /** Their locations. Only the discoveries are needed to find them. */
  private static List<int[]> largestClusters(TestResult test) {
    if (!hasMeans(test)) {
      return List.of();
    }
    Shards<Tile> found =
        test.tiles()
            .map(
                tile ->
                    tile.only(Column.DISCOVERY, Column.STATISTIC, Column.P)
                        .select(
                            IntStream.range(0, tile.size())
                                .filter(row -> tile.get(Column.DISCOVERY)[row] == 1)
                                .toArray()));
    return Findings.inTask(
        test.with(found),
        List.of(),
        findings ->
            Clusters.of(findings).stream()
                .limit(MOST_CLUSTERS_WITH_MEANS)
                .map(cluster -> findings.locations(cluster.rows()))
                .toList());
  }

  /** Writes all result files, whole or not at all. */
  public void save(String folder, boolean overwrite) {
    if (runResult.areSeveral()) {
      each.get(0).save(folder, overwrite, this::write);
    } else {
      each.get(0).save(folder, overwrite);
    }
  }

  public List<String> folders() {
    return folders(runResult.tests().stream().map(RunResult.Entry::name).toList());
  }

  /** The page, as one element to put into another. */
  public String framedPage() {
    return runResult.areSeveral()
        ? Page.framed(Overview.page(this, folders()))
        : each.get(0).framedPage();
  }

  /** Plain letters and digits, which no file system takes for one name. */
  static List<String> folders(List<String> names) {
    Set<String> taken = new HashSet<>(Set.of("con", "prn", "aux", "nul"));
    List<String> folders = new ArrayList<>();
    for (String name : names) {
      String words =
          StringUtils.stripAccents(name)
              .replace(": ", "_")
              .replace(":", "-x-")
              .replace("−", "vs")
              .replaceAll("[^A-Za-z0-9_]+", "-");
      String plain =
          StringUtils.defaultIfEmpty(
              StringUtils.strip(StringUtils.left(words, LONGEST_NAME), "-_"), "test");
      String folder = plain;
      for (int copy = 2; !taken.add(folder.toLowerCase(Locale.ROOT)); copy++) {
        folder = plain + "-" + copy;
      }
      folders.add(folder);
    }
    return folders;
  }

  private void write(Path top) throws IOException {
    Storage storage = each.get(0).storage();
    List<String> folders = folders();
    for (int k = 0; k < each.size(); k++) {
      Path folder = new Path(top, folders.get(k));
      storage.fileSystem(folder).mkdirs(folder);
      ResultFiles.write(each.get(k), storage, folder, top.getParent());
      ResultsFolder.seal(storage, folder);
    }
    TestsFiles.table(runResult, folders).writeCsv(storage.create(new Path(top, "tests.csv")));
    storage.writeText(new Path(top, "summary.json"), TestsFiles.summary(runResult, folders));
    storage.writeText(new Path(top, "run.conf"), each.get(0).runConf(runResult.options()));
    storage.writeText(new Path(top, "report.html"), Overview.page(this, folders));
  }
}
