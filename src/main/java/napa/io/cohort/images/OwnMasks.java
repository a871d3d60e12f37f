package napa.io.cohort.images;

import java.util.List;
import java.util.regex.Pattern;
import napa.error.InputException;
import napa.io.Storage;
import napa.io.image.Images;
import napa.io.table.listing.FilePattern;
import napa.io.table.listing.SubjectTable;
import napa.options.Option;
import napa.options.Options;
import org.apache.hadoop.fs.Path;

/** The mask of each scan, where {@code --mask} is a pattern that holds a column of the subjects. */
final class OwnMasks {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{([^{}/]+)}");

  private OwnMasks() {}

  /** By scan, or none. A pattern of the series alone gives all subjects one mask a hemisphere. */
  static List<ScanFile.Found> find(
      Storage storage, Options input, SubjectTable table, List<ScanFile> scans) {
    String given = input.get(Option.MASK).orElse("");
    if (PLACEHOLDER
        .matcher(given)
        .results()
        .map(found -> found.group(1))
        .filter(name -> input.list(Option.SERIES).stream().noneMatch(name::equalsIgnoreCase))
        .noneMatch(name -> name.equalsIgnoreCase("subject") || table.has(name))) {
      return List.of();
    }
    var pattern =
        new FilePattern(
            storage,
            given,
            table,
            path -> Images.isImage(storage, path) ? Images.files(storage, path) : List.of());
    return ImageListing.inParallel(
        scans.size(),
        scan -> {
          List<Path> paths = pattern.paths(scans.get(scan).row());
          if (paths.size() > 1) {
            throw new InputException(
                "%s: --mask matches both %s and %s. Narrow the pattern to one mask a row."
                    .formatted(
                        scans.get(scan).scan().origin(),
                        Storage.display(paths.get(0)),
                        Storage.display(paths.get(1))));
          }
          return ScanFile.Found.lookFor(storage, paths.get(0));
        });
  }
}
