package napa.io.image;

import java.net.URI;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import napa.error.InputException;
import napa.io.Storage;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;

/** One volume of a file, chosen as AFNI does, file.nii[0], or as SPM does, file.nii,1. */
record Selection(Path file, String selector) {
  private static final Pattern SELECTOR =
      Pattern.compile("(?i)(?<=\\.(?:nii|gz|img|hdr|mgh|mgz|gii|mat))('?\\[[^/]*]'?|,\\d+)$");

  /** The selector at the end of a name, or nothing. */
  static String selectorOf(String name) {
    Matcher selector = SELECTOR.matcher(name);
    return selector.find() ? selector.group() : "";
  }

  static Selection of(Path path) {
    String selector = selectorOf(path.getName());
    URI uri = path.toUri();
    return new Selection(
        selector.isEmpty()
            ? path
            : new Path(
                uri.getScheme(),
                uri.getAuthority(),
                StringUtils.removeEnd(uri.getPath(), selector)),
        selector);
  }

  /** The chosen frame of the whole file, which the result closes. */
  Image open(Supplier<Image> file) {
    if (selector.isEmpty()) {
      return file.get();
    }
    long frame = frame();
    Image whole = file.get();
    int count = whole.header().frameCount();
    if (frame < 0 || frame >= count) {
      whole.close();
      throw new InputException(
          "%s has no volume %s: it holds %d. [0] and ,1 both name the first."
              .formatted(whole.header().file(), selector, count));
    }
    return new Image() {
      @Override
      public Header header() {
        return whole.header().ofOneFrame(whole.header().file() + selector, (int) frame);
      }

      /** The other frames are read too, since the checksum follows them. */
      @Override
      public Frame next() {
        LongStream.range(0, frame).forEach(earlier -> whole.next());
        Frame chosen = whole.next().copy();
        LongStream.range(frame + 1, count).forEach(later -> whole.next());
        return chosen;
      }

      @Override
      public void close() {
        whole.close();
      }
    };
  }

  /** Counted from 0. */
  long frame() {
    String number = selector.replaceAll("^'?\\[|]'?$|^,", "");
    if (!selector.isEmpty() && !number.matches("\\d{1,9}")) {
      throw new InputException(
          "%s%s must choose one volume by its number, such as [0] for the first."
              .formatted(Storage.display(file), selector));
    }
    return selector.isEmpty() ? 0 : Long.parseLong(number) - (selector.startsWith(",") ? 1 : 0);
  }
}
