package napa.io.cohort.images;

import static java.util.Comparator.comparing;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import napa.error.Faults;
import napa.error.InputException;
import napa.error.Shortlist;
import napa.io.Storage;
import napa.io.Threads;
import napa.io.cohort.Scan;
import napa.io.cohort.images.ScanFile.Found;
import napa.io.image.Images;
import napa.io.table.dialect.BareRows;
import napa.io.table.listing.FilePattern;
import napa.io.table.listing.SubjectTable;
import napa.options.Option;
import napa.options.Options;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;

/** Finds the image of every scan, without opening any. */
final class ImageListing {
  /** Asking a remote store about a file is nearly all waiting. */
  private static final int LOOKUPS_AT_ONCE = 16;

  private static final int EXAMPLES_WHEN_ALL_ARE_MISSING = 10;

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

  static ImageListing of(
      Storage storage, Path subjects, SubjectTable table, Options input, Option<String> files) {
    List<Scan> rows = table.scans();
    if (input.get(files).filter(ImageListing::isList).isPresent()) {
      return ofList(storage, storage.resolve(input.value(files)), rows);
    }
    if (input.get(files).isPresent()) {
      String given = input.get(files).get();
      String selector = Images.selector(given);
      var pattern =
          new FilePattern(
              storage,
              StringUtils.removeEnd(given, selector),
              table,
              path ->
                  files.equals(Option.MATRICES) || Images.isImage(storage, path)
                      ? Images.files(storage, path)
                      : List.of());
      var listing =
          new ImageListing(
              rows,
              !pattern.namesSubject(),
              row ->
                  pattern.paths(row).stream()
                      .map(
                          path ->
                              Found.lookFor(
                                  storage,
                                  selector.isEmpty()
                                      ? path
                                      : storage.resolveBeside(path, path.getName() + selector)))
                      .toList());
      pattern.requireNoneUnpadded(
          rows,
          listing.scans.stream().filter(file -> !file.exists()).mapToInt(ScanFile::row).sorted());
      listing.warnings.addAll(pattern.warnings());
      if (!table.ordersStack() && !input.isOn(Option.STACK_IN_ORDER)) {
        listing.warnOfOrder();
      }
      return listing;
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

  static boolean isList(String name) {
    return name.endsWith(".txt") && !name.contains("{");
  }

  /** A text file with a path on each line, in the order of the rows. */
  private static ImageListing ofList(Storage storage, Path list, List<Scan> rows) {
    List<String> paths = BareRows.lines(storage, list);
    if (paths.size() != rows.size()) {
      throw new InputException(
          "%s has %d lines, but the subjects file has %d rows. List one file a row, in the rows' order, or put {subject} into a pattern."
              .formatted(Storage.display(list), paths.size(), rows.size()));
    }
    return new ImageListing(
        rows,
        false,
        row -> List.of(Found.lookFor(storage, storage.resolveBeside(list, paths.get(row)))));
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

  /** Adds a fault for each image that is listed twice. */
  void requireDistinct(List<ScanFile> wanted, Faults faults) {
    Map<String, ScanFile> seen = new HashMap<>();
    for (ScanFile file : wanted) {
      ScanFile earlier = seen.put(file.frame() + " " + file.file().identity(), file);
      if (earlier != null && file.exists()) {
        faults.add(
            "The same image, %s, is listed for %s and for %s. Give each row an image of its own."
                .formatted(Storage.display(file.path()), who(earlier), who(file)));
      }
    }
  }

  /** Stacks are mostly made from a shell's listing, in which sub-10 comes before sub-2. */
  private void warnOfOrder() {
    for (Path stack : new TreeSet<>(frameCounts.keySet())) {
      List<String> ids =
          scans.stream()
              .filter(file -> file.path().equals(stack))
              .sorted(comparing(ScanFile::frame))
              .map(file -> file.scan().subject())
              .toList();
      Comparator<String> inEnglish =
          comparing(id -> id.toLowerCase(Locale.ROOT).replaceAll("\\p{Punct}", ""));
      if (!ids.equals(ids.stream().sorted().toList())
          && !ids.equals(ids.stream().sorted(inEnglish).toList())) {
        int at =
            IntStream.range(1, ids.size())
                .filter(i -> ids.get(i - 1).compareTo(ids.get(i)) > 0)
                .findFirst()
                .orElseThrow();
        warnings.add(
            "The volumes of %s were matched to the subjects by row, and the ids are not in alphabetical order: %s comes before %s. If the stack was made from a listing of files, as by TBSS or fslmerge, sort the rows in the same way. If the order is right, add --stack-in-order."
                .formatted(Storage.display(stack), ids.get(at - 1), ids.get(at)));
      }
    }
  }

  private InputException nothingFound() {
    List<String> missing =
        scans.stream()
            .map(
                file ->
                    file.file().absence().orElseThrow()
                        + (stackedRows(file.path()) > 0 ? "" : ", for " + who(file)))
            .distinct()
            .toList();
    return new InputException(
        "None of the images exists. A path is relative to the subjects file, and a pattern to the working folder. Looked for:"
            + Shortlist.lines(missing, EXAMPLES_WHEN_ALL_ARE_MISSING));
  }

  private void warnOfSeveralMatches(List<List<Found>> files) {
    List<List<Found>> several = files.stream().filter(matches -> matches.size() > 1).toList();
    if (!several.isEmpty()) {
      warnings.add(
          ("The pattern matches several files for %s of the rows, such as %s and %s."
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
    return Threads.map(LOOKUPS_AT_ONCE, count, lookup);
  }
}
