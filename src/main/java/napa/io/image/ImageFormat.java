package napa.io.image;

import java.util.List;
import napa.io.Storage;
import org.apache.hadoop.fs.Path;

/** A kind of image file. {@link Images} lists them all. */
interface ImageFormat {
  /** The endings of its file names in lower case, to each of which .gz may be added. */
  List<String> endings();

  Image open(Storage storage, Path path);

  /** The files that make up an image; those that are absent under the name they should have. */
  default List<Path> files(Storage storage, Path path) {
    return List.of(path);
  }
}
