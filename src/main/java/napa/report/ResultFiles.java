package napa.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.io.Storage;
import napa.options.Option;
import napa.pipeline.TestResult;
import napa.report.files.AreaSheets;
import napa.report.files.SummaryJson;
import napa.report.findings.TilePiece;
import napa.shard.Shards;
import napa.shard.Tile;
import napa.subjects.Participants;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Fills a folder with a run's results. Tasks write all that is large, side by side. */
final class ResultFiles {
  /** Beyond this, the task of the page needs the heap to itself. */
  private static final int MOST_LOCATIONS_BESIDE_PAGE = 2_000_000;

  private static final String CSV = "locations.csv";

  /** The folder that one attempt of a task has filled. */
  private record Draft(String name, double seconds) implements Serializable {}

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
    TestResult testResult = report.testResult();
    List<Outputs.Job> jobs =
        Stream.of(
                List.of(Outputs.report(report)),
                Outputs.table(testResult),
                Outputs.maps(testResult, testResult.columns()))
            .flatMap(List::stream)
            .toList();
    int first = testResult.summary().tested() > MOST_LOCATIONS_BESIDE_PAGE ? 1 : jobs.size();
    List<Draft> drafts =
        Stream.of(jobs.subList(0, first), jobs.subList(first, jobs.size()))
            .filter(some -> !some.isEmpty())
            .flatMap(
                some -> drafts(testResult.tiles(), List.copyOf(some), storage, beside).stream())
            .toList();
    commit(storage, drafts.stream().map(draft -> new Path(beside, draft.name)).toList(), folder);
    // A folder with a mark, as Spark would write it.
    storage.writeText(new Path(folder, "locations.parquet/_SUCCESS"), "");
    storage.writeText(new Path(folder, "run.conf"), report.runConf(report.repeating()));

    Participants who = testResult.summary().participants();
    if (who != null
        && testResult.summary().options().isOn(Option.REGION_MEANS)
        && !testResult.summary().isCombined()) {
      AreaSheets.regionMeans(testResult.values(), who)
          .writeCsv(storage.create(new Path(folder, "region_means.csv")));
    }
    Map<String, Double> seconds = new LinkedHashMap<>(testResult.seconds());
    seconds.put("report", drafts.get(0).seconds);
    seconds.put("write", (System.nanoTime() - start) / 1e9 - drafts.get(0).seconds);
    storage.writeText(new Path(folder, "summary.json"), SummaryJson.of(testResult, seconds));
  }

  /** Spark may run two attempts of a task at once, so each fills a folder of its own. */
  private static List<Draft> drafts(
      Shards<Tile> tiles, List<Outputs.Job> jobs, Storage storage, Path beside) {
    return tiles
        .<TilePiece, Draft>exchangeLarge(
            jobs.size(),
            (number, tile) ->
                tile.size() == 0
                    ? List.of()
                    : Shards.Parcel.toEach(jobs.size(), k -> jobs.get(k).piece().apply(tile)),
            (k, pieces) -> {
              long start = System.nanoTime();
              Path folder = new Path(beside, "task-" + UUID.randomUUID());
              try {
                jobs.get(k).writer().write(pieces, storage, folder);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
              return new Draft(folder.getName(), (System.nanoTime() - start) / 1e9);
            })
        .collect(draft -> draft);
  }

  /** Takes the files of the attempts that Spark has accepted. */
  private static void commit(Storage storage, List<Path> drafts, Path folder) throws IOException {
    if (!drafts.stream().allMatch(storage::exists)) {
      throw new InputException(
          "The executors do not share the folder "
              + Storage.display(drafts.get(0).getParent())
              + " with the driver. Give --out a path that all machines see, such as one on HDFS.");
    }
    List<Path> rows =
        drafts.stream().map(draft -> new Path(draft, CSV)).filter(storage::exists).toList();
    if (rows.size() > 1) {
      try (OutputStream out = storage.create(new Path(folder, CSV))) {
        for (Path part : rows) {
          try (InputStream in = storage.open(part)) {
            in.transferTo(out);
          }
          storage.fileSystem(part).delete(part, false);
        }
      }
    }
    for (Path draft : drafts) {
      move(storage.fileSystem(folder), draft, folder);
    }
  }

  private static void move(FileSystem system, Path from, Path into) throws IOException {
    system.mkdirs(into);
    for (FileStatus file : system.listStatus(from)) {
      Path target = new Path(into, file.getPath().getName());
      if (file.isDirectory()) {
        move(system, file.getPath(), target);
      } else if (!system.rename(file.getPath(), target)) {
        throw new IOException(Storage.display(file.getPath()) + " could not be moved.");
      }
    }
  }
}
