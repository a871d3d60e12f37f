package napa.io.cohort.images;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import napa.io.Storage;
import napa.io.cohort.ImageSource;
import napa.io.cohort.Scan;
import napa.io.image.Images;
import napa.io.image.MatrixImages;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * Where one scan's values lie.
 *
 * @param row the scan's row in the subjects file
 * @param frame its place among the volumes of the file
 */
record ScanFile(Scan scan, int row, Found file, int frame) {

  /**
   * What came of looking for an image.
   *
   * @param identity equal for all names of one image: either half of a pair, or a link to it
   * @param absence what to tell the user if the image, or half of it, is not there
   */
  record Found(Path path, String identity, Optional<String> absence) {
    static Found lookFor(Storage storage, Path path) {
      List<Path> files = Images.files(storage, path);
      Path values = files.get(files.size() - 1);
      for (Path file : files) {
        if (!storage.exists(file)) {
          return absent(
              path, Storage.display(files.stream().anyMatch(storage::exists) ? file : path));
        }
      }
      String chosen =
          Images.selector(path.getName()).isEmpty() || MatrixImages.isMatlabs(path)
              ? Images.selector(path.getName())
              : "[" + Images.chosenFrame(path) + "]";
      return new Found(path, withoutLinks(values) + chosen, Optional.empty());
    }

    static Found absent(Path path, String what) {
      return new Found(path, path.toString(), Optional.of(what));
    }

    private static String withoutLinks(Path path) {
      try {
        return "file".equals(path.toUri().getScheme())
            ? java.nio.file.Path.of(Storage.display(path)).toRealPath().toString()
            : path.toString();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  Path path() {
    return file.path;
  }

  boolean exists() {
    return file.absence.isEmpty();
  }

  ImageSource source(Storage storage, int[] seriesOfRow, Optional<Found> mask) {
    StringBuilder stamp = new StringBuilder();
    if (exists()) {
      stamp.append(file.identity);
      Stream.of(
              Images.files(storage, path()).stream(),
              Images.companions(storage, path()),
              mask.filter(own -> own.absence.isEmpty()).stream()
                  .flatMap(own -> Images.files(storage, own.path).stream()))
          .flatMap(parts -> parts)
          .forEach(part -> stamp.append(' ').append(state(storage, part)));
    }
    return new ImageSource(Storage.display(path()), frame, seriesOfRow[row], stamp.toString());
  }

  /** Copying tools keep a file's time of modification, but cannot keep its time of change. */
  private static String state(Storage storage, Path part) {
    try {
      FileStatus status = storage.fileSystem(part).getFileStatus(part);
      boolean unix =
          "file".equals(part.toUri().getScheme())
              && FileSystems.getDefault().supportedFileAttributeViews().contains("unix");
      Object changed =
          unix
              ? Files.getAttribute(java.nio.file.Path.of(Storage.display(part)), "unix:ctime")
              : "";
      return status.getLen() + "," + status.getModificationTime() + "," + changed;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
