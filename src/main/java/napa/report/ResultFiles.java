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
import napa.error.InputException;
import napa.io.RunConf;
import napa.io.Storage;
import napa.io.image.Maps;
import napa.io.image.NiftiType;
import napa.math.Vectors;
import napa.pipeline.Outcome;
import napa.report.files.LocationTable;
import napa.report.files.SummaryJson;
import napa.report.findings.Findings;
import napa.shard.Column;
import napa.shard.Shards;
import org.apache.hadoop.fs.Path;

/** Fills a folder with a run's results. Tasks write whatever has a row for each location. */
public final class ResultFiles {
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

  /** Writes from the whole result, and names what it wrote. */
  @FunctionalInterface
  private interface Part extends Serializable {
    Path write(Findings findings, Storage storage, Path folder) throws IOException;
  }

  private record Written(String name, double seconds) implements Serializable {}

  private ResultFiles() {}

  /**
   * Writes every file.
   *
   * @param options those that repeat the run, by name
   */
  public static void write(Report report, Map<String, String> options, Storage storage, Path folder)
      throws IOException {
    long start = System.nanoTime();
    Outcome outcome = report.outcome();
    List<Part> parts = new ArrayList<>(List.of(Report::write));
    if (outcome.summary().tested() <= LocationTable.MOST_CSV_ROWS) {
      parts.add(ResultFiles::writeCsv);
    }
    if (Maps.canWrite(outcome.tiling().value().domain())) {
      parts.add(ResultFiles::writeMaps);
    }
    List<Shards.Task<Findings, Written>> tasks =
        parts.stream().map(part -> task(part, storage, folder)).toList();
    List<Written> written = Findings.inTasks(outcome, report.clusterMeans(), tasks);
    for (Written part : written) {
      if (!storage.exists(new Path(folder, part.name))) {
        throw new InputException(
            "The executors do not share the folder "
                + Storage.display(folder.getParent())
                + " with the driver. Give --out a path that all machines see, such as one on HDFS.");
      }
    }
    LocationTable.of(outcome)
        .write()
        .options(storage.writerOptions(folder))
        .parquet(new Path(folder, "locations.parquet").toString());
    storage.writeText(new Path(folder, "run.conf"), RunConf.format(options));
    Map<String, Double> seconds = new LinkedHashMap<>(outcome.seconds());
    seconds.put("report", written.get(0).seconds);
    seconds.put("write", (System.nanoTime() - start) / 1e9 - written.get(0).seconds);
    storage.writeText(
        new Path(folder, "summary.json"),
        SummaryJson.of(outcome.summary(), outcome.workspace().spark().version(), seconds));
  }

  private static Shards.Task<Findings, Written> task(Part part, Storage storage, Path folder) {
    return findings -> {
      try {
        long start = System.nanoTime();
        return new Written(
            part.write(findings, storage, folder).getName(), (System.nanoTime() - start) / 1e9);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    };
  }

  private static Path writeCsv(Findings findings, Storage storage, Path folder) throws IOException {
    Path file = new Path(folder, "locations.csv");
    LocationTable.writeCsv(findings, storage.create(file));
    return file;
  }

  private static Path writeMaps(Findings findings, Storage storage, Path folder)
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
    return maps;
  }
}
