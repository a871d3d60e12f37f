package napa.io.cohort.images;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.io.Storage;
import napa.io.cohort.Input;
import napa.io.cohort.InputOption;
import napa.io.cohort.Scan;
import napa.io.cohort.images.ScanFile.Found;
import napa.io.table.SubjectTable;
import org.apache.hadoop.fs.Path;

/** Finds the image of every scan, without opening any. */
final class ImageListing {
  /** Asking a remote store about a file is nearly all waiting. */
  private static final int LOOKUPS_AT_ONCE = 16;

  private static final int EXAMPLES_WHEN_ALL_ARE_MISSING = 20;

  private final List<ScanFile> scans = new ArrayList<>();
  private final Map<Path, Integer> frameCounts = new HashMap<>();
  private final List<String> warnings = new ArrayList<>();

  private ImageListing(List<Scan> rows, boolean stacked, IntFunction<List<Found>> filesOfRow) {
    List<List<Found>> files = inParallel(rows.size(), filesOfRow);
    for (int row = 0; row < rows.size(); row++) {
      for (Found file : files.get(row)) {
        int frame = stacked ? frameCounts.merge(file.path(), 1, Integer::sum) - 1 : 0;
        scans.add(new ScanFile(rows.get(row), row, file, frame));
      }
    }
    scans.sort(
        comparing((ScanFile file) -> file.scan().subject())
            .thenComparing(file -> file.path().toString())
            .thenComparingInt(ScanFile::frame));
    warnOfSeveralMatches(files);
  }

  static ImageListing of(Storage storage, Path subjects, SubjectTable table, Input input) {
    List<Scan> rows = table.scans();
    if (input.get(InputOption.IMAGES).isPresent()) {
      var pattern = new ImagePattern(storage, input.get(InputOption.IMAGES).get(), table, rows);
      return new ImageListing(
          rows,
          !pattern.namesSubject(),
          row -> pattern.paths(row).stream().map(path -> Found.lookFor(storage, path)).toList());
    }
    if (!table.has("path")) {
      throw new InputException(
          "%s has no column 'path'. Add one that names each image, or give --images or --table."
              .formatted(Storage.display(subjects)));
    }
    List<String> paths = table.text("path");
    return new ImageListing(
        rows,
        false,
        row ->
            List.of(
                paths.get(row).isEmpty()
                    ? Found.absent(subjects, "no path is given")
                    : Found.lookFor(storage, storage.resolveBeside(subjects, paths.get(row)))));
  }

  /** By subject, then by path, so that the order of the rows changes nothing. */
  List<ScanFile> scans() {
    return scans;
  }

  /** The number of rows that share a stack, or 0 for the image of a single scan. */
  int stackedRows(Path path) {
    return frameCounts.getOrDefault(path, 0);
  }

  List<String> warnings() {
    return warnings;
  }

  /** The first scan whose image exists. Others may be missing, as long as nobody asks for them. */
  ScanFile reference() {
    return scans.stream().filter(ScanFile::exists).findFirst().orElseThrow(this::nothingFound);
  }

  /** Refuses scans whose images are missing, naming them all, and an image that is listed twice. */
  void requireUsable(List<ScanFile> wanted) {
    List<String> missing = missing(wanted);
    if (!missing.isEmpty()) {
      throw new InputException(
          "%s missing. Correct the paths, or remove the rows:%s"
              .formatted(
                  missing.size() == 1 ? "1 image is" : missing.size() + " images are",
                  String.join("", missing)));
    }
    Map<String, ScanFile> seen = new HashMap<>();
    for (ScanFile file : wanted) {
      ScanFile earlier = seen.put(file.frame() + " " + file.file().identity(), file);
      if (earlier != null) {
        throw new InputException(
            "The same image, %s, is listed for %s and for %s. Give each row an image of its own."
                .formatted(Storage.display(file.path()), who(earlier), who(file)));
      }
    }
  }

  private InputException nothingFound() {
    List<String> missing = missing(scans);
    int hidden = missing.size() - EXAMPLES_WHEN_ALL_ARE_MISSING;
    return new InputException(
        "None of the images exists. A path is relative to the subjects file, and --images to the"
            + " working folder. Looked for:"
            + missing.stream().limit(EXAMPLES_WHEN_ALL_ARE_MISSING).collect(joining())
            + (hidden > 0 ? "\n  and " + hidden + " more" : ""));
  }

  private List<String> missing(List<ScanFile> wanted) {
    List<String> lines = new ArrayList<>();
    for (ScanFile file : wanted) {
      String owner = stackedRows(file.path()) > 0 ? "" : ", for " + who(file);
      file.file().absence().ifPresent(absence -> lines.add("\n  " + absence + owner));
    }
    return lines.stream().distinct().toList();
  }

  private void warnOfSeveralMatches(List<List<Found>> files) {
    List<List<Found>> several = files.stream().filter(matches -> matches.size() > 1).toList();
    if (!several.isEmpty()) {
      warnings.add(
          ("--images matches several files for %s of the rows, such as %s and %s."
                  + " They are taken as repeated scans.")
              .formatted(
                  several.size(),
                  Storage.display(several.get(0).get(0).path()),
                  Storage.display(several.get(0).get(1).path())));
    }
  }

  private static String who(ScanFile file) {
    return "subject " + file.scan().subject() + " (" + file.scan().origin() + ")";
  }

  static <T> List<T> inParallel(int count, IntFunction<T> lookup) {
    ExecutorService pool = Executors.newFixedThreadPool(LOOKUPS_AT_ONCE);
    try {
      List<CompletableFuture<T>> pending =
          IntStream.range(0, count)
              .mapToObj(i -> CompletableFuture.supplyAsync(() -> lookup.apply(i), pool))
              .toList();
      return pending.stream().map(CompletableFuture::join).toList();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    } finally {
      pool.shutdownNow();
    }
  }
}
