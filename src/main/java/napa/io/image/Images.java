package napa.io.image;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.io.Storage;
import org.apache.hadoop.fs.Path;

/** Opens an image in whichever format its name shows. */
public final class Images {
  private static final List<ImageFormat> FORMATS =
      List.of(
          new NiftiFormat(),
          new PairFormat(),
          new MghFormat(),
          new GiftiFormat(),
          new FreeSurferFormat());

  private Images() {}

  public static Image open(Storage storage, Path path) {
    Selection selection = Selection.of(path);
    Path file = selection.file();
    return selection.open(
        () ->
            format(file)
                .or(() -> byContent(storage, file))
                .orElseThrow(() -> unknown(storage, file))
                .open(storage, file));
  }

  /** What an image says of itself, read at the least cost. */
  public static Header header(Storage storage, Path path) {
    try (Image image =
        endsWith(path, ".nii") ? NiftiFormat.peek(storage, path) : open(storage, path)) {
      return image.header();
    }
  }

  /** A NumPy array of a line or a plane for each scan, which is stored row by row. */
  public static Image openArray(Storage storage, Path path) {
    return Content.open(storage, path, content -> NpyFormat.read(content, false));
  }

  /** What chooses one volume at the end of a name, such as [1], or nothing. */
  public static String selector(String name) {
    return Selection.selectorOf(name);
  }

  /** The volume that a path chooses, from 0. */
  public static long chosenFrame(Path path) {
    return Selection.of(path).frame();
  }

  /** The .mat file beside a pair, which places it if it is an Analyze image. */
  public static Optional<Path> matFile(Storage storage, Path path) {
    Path file = Selection.of(path).file();
    return format(file)
        .filter(PairFormat.class::isInstance)
        .flatMap(pair -> PairFormat.matFile(storage, file));
  }

  /** The files that make up an image, whether or not they exist. The last holds the values. */
  public static List<Path> files(Storage storage, Path path) {
    Path file = Selection.of(path).file();
    return format(file).map(format -> format.files(storage, file)).orElse(List.of(file));
  }

  /** Whether a text looks like the path of an image. */
  public static boolean isName(String text) {
    return text.matches(
        "(?i).*\\.(nii|img|hdr|mgh|mgz|gii)(\\.gz)?('?\\[\\d+]'?|,\\d+)?|.*/[lr]h\\.[^/]+");
  }

  public static boolean isImage(Storage storage, Path path) {
    return format(path).or(() -> byContent(storage, path)).isPresent();
  }

  /** Files such as lh.thickness have no ending of their own. */
  private static Optional<ImageFormat> byContent(Storage storage, Path path) {
    return storage.firstBytes(path, 3).equals(FreeSurferFormat.VALUES)
        ? Optional.of(new FreeSurferFormat())
        : Optional.empty();
  }

  /** The files that an image may draw on besides its own. */
  public static Stream<Path> companions(Storage storage, Path path) {
    return Stream.concat(
        matFile(storage, path).stream(),
        Stream.of(path)
            .filter(file -> name(file).endsWith(GiftiFormat.ENDING))
            .map(file -> storage.resolveBeside(file, file.getName().replaceFirst("...$", "dat")))
            .filter(storage::exists));
  }

  static String name(Path path) {
    return path.getName().toLowerCase(Locale.ROOT);
  }

  static boolean endsWith(Path path, String ending) {
    return name(path).endsWith(ending) || name(path).endsWith(ending + ".gz");
  }

  private static Optional<ImageFormat> format(Path path) {
    return FORMATS.stream()
        .filter(format -> format.endings().stream().anyMatch(ending -> endsWith(path, ending)))
        .findFirst();
  }

  private static InputException unknown(Storage storage, Path path) {
    if (!storage.exists(path)) {
      return new InputException(Storage.display(path) + " does not exist.");
    }
    List<String> endings = FORMATS.stream().flatMap(format -> format.endings().stream()).toList();
    return ForeignFormats.refusal(path)
        .orElseGet(
            () ->
                new InputException(
                    "%s is not an image that can be read. Give a file that ends in %s, gzipped or not, or one of FreeSurfer's such as lh.thickness."
                        .formatted(Storage.display(path), String.join(", ", endings))));
  }
}
