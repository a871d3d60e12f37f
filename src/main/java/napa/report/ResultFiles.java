package napa.report;

import static napa.shard.Column.AUXILIARY;
import static napa.shard.Column.DIFFERENCE;
import static napa.shard.Column.P;
import static napa.shard.Column.PRIOR;
import static napa.shard.Column.Q;
import static napa.shard.Column.STATISTIC;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import napa.error.InputException;
import napa.io.Storage;
import napa.io.Threads;
import napa.io.image.Maps;
import napa.io.image.NiftiType;
import napa.math.Vectors;
import napa.pipeline.Outcome;
import napa.report.files.LocationTable;
import napa.report.files.SummaryJson;
import napa.report.findings.Findings;
import napa.report.findings.Interval;
import napa.shard.Column;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Fills a folder with a run's results. The task that holds them writes all that is large. */
final class ResultFiles {
  private static final List<Column> MAPPED =
      List.of(
          DIFFERENCE,
          STATISTIC,
          AUXILIARY,
          P,
          PRIOR,
          Q,
          Column.Z,
          Column.EFFECT_SIZE,
          Column.ESTIMATE,
          Column.STANDARD_ERROR,
          Column.ENHANCED,
          Column.P_FWE);

  @FunctionalInterface
  private interface Part {
    void write(Findings findings, Storage storage, Path folder) throws IOException;
  }

  private record Draft(String name, double reportSeconds) implements Serializable {}

  private ResultFiles() {}

  /**
   * Writes every file.
   *
   * @param folder empty, within a working folder that the caller will discard
   */
  static void write(Report report, Storage storage, Path folder) throws IOException {
    write(report, storage, folder, folder.getParent());
  }

  /** Takes that working folder. */
  static void write(Report report, Storage storage, Path folder, Path beside) throws IOException {
    long start = System.nanoTime();
    Outcome outcome = report.outcome();

    Draft draft =
        Findings.inTask(
            outcome, report.clusterMeans(), findings -> draft(findings, storage, beside));
    commit(storage, new Path(beside, draft.name), folder);
    storage.writeText(new Path(folder, "run.conf"), report.runConf(report.repeating()));
    Map<String, Double> seconds = new LinkedHashMap<>(outcome.seconds());
    seconds.put("report", draft.reportSeconds);
    seconds.put("write", (System.nanoTime() - start) / 1e9 - draft.reportSeconds);
    storage.writeText(
        new Path(folder, "summary.json"),
        SummaryJson.of(outcome.summary(), outcome.workspace().spark().version(), seconds));
  }

  /** Spark may run two attempts of a task at once, so each fills a folder of its own. */
  private static Draft draft(Findings findings, Storage storage, Path beside) {
    Path folder = new Path(beside, "task-" + UUID.randomUUID());
    List<Part> parts = new ArrayList<>(List.of(Report::write, ResultFiles::writeParquet));
    if (findings.size() <= LocationTable.MOST_CSV_ROWS) {
      parts.add(ResultFiles::writeCsv);
    }
    if (Maps.canWrite(findings.domain())) {
      parts.add(ResultFiles::writeMaps);
    }
    List<Double> seconds =
        Threads.map(
            Runtime.getRuntime().availableProcessors(),
            parts.size(),
            k -> {
              long start = System.nanoTime();
              try {
                parts.get(k).write(findings, storage, folder);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
              return (System.nanoTime() - start) / 1e9;
            });
    return new Draft(folder.getName(), seconds.get(0));
  }

  /** Takes the files of the attempt that Spark has accepted. */
  private static void commit(Storage storage, Path draft, Path folder) throws IOException {
    FileSystem system = storage.fileSystem(folder);
    if (!system.exists(draft)) {
      throw new InputException(
          "The executors do not share the folder "
              + Storage.display(folder.getParent())
              + " with the driver. Give --out a path that all machines see, such as one on HDFS.");
    }
    for (FileStatus file : system.listStatus(draft)) {
      if (!system.rename(file.getPath(), new Path(folder, file.getPath().getName()))) {
        throw new IOException(Storage.display(file.getPath()) + " could not be moved.");
      }
    }
  }

  /** A folder with a mark, as Spark would write it. */
  private static void writeParquet(Findings findings, Storage storage, Path folder)
      throws IOException {
    Path table = new Path(folder, "locations.parquet");
    LocationTable.writeParquet(
        findings, storage.create(new Path(table, "part-00000.snappy.parquet")));
    storage.writeText(new Path(table, "_SUCCESS"), "");
  }

  private static void writeCsv(Findings findings, Storage storage, Path folder) throws IOException {
    LocationTable.writeCsv(findings, storage.create(new Path(folder, "locations.csv")));
  }

  private static void writeMaps(Findings findings, Storage storage, Path folder)
      throws IOException {
    Path maps = new Path(folder, "maps");
    for (Column column : MAPPED.stream().filter(findings.tested()::has).toList()) {
      // A float cannot hold the smallest p-values, and would round a q across α.
      NiftiType type =
          column == P || column == Q || column == Column.P_FWE
              ? NiftiType.FLOAT64
              : NiftiType.FLOAT32;
      Maps.write(
          storage,
          maps,
          LocationTable.name(column),
          findings.domain(),
          findings.overDomain(findings.tested().get(column)),
          type);
    }
    for (Interval end : Interval.isKnown(findings.tested()) ? Interval.values() : new Interval[0]) {
      Maps.write(
          storage,
          maps,
          end.key(),
          findings.domain(),
          findings.overDomain(end.of(findings.tested())),
          NiftiType.FLOAT32);
    }
    Maps.write(
        storage,
        maps,
        "discovery",
        findings.domain(),
        findings.overDomain(findings.signedDiscoveries()),
        NiftiType.FLOAT32);
    double[] statistic = findings.tested().get(STATISTIC);
    double[] found = findings.tested().get(Column.DISCOVERY);
    double[] thresholded =
        findings.overDomain(Vectors.of(found.length, row -> found[row] == 1 ? statistic[row] : 0));
    Maps.write(
        storage, maps, "discovery_statistic", findings.domain(), thresholded, NiftiType.OVERLAY);
  }
}
