package napa.io.cohort.images;

import java.util.BitSet;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import napa.error.InputException;
import napa.io.Storage;
import napa.io.image.Frame;
import napa.io.image.Header;
import napa.io.image.Image;
import napa.io.image.Images;
import org.apache.hadoop.fs.Path;

/** Reads where to test: wherever an image is above zero. */
final class Mask {
  private Mask() {}

  /** The places inside; {@code offsets} says where the mask's file stores each place. */
  static BitSet read(Storage storage, Path path, Function<Header, IntUnaryOperator> offsets) {
    try (Image mask = Images.open(storage, path)) {
      IntUnaryOperator offset = offsets.apply(mask.header());
      mask.header().requireOneFrame();
      Frame values = mask.next();
      BitSet inside = new BitSet(values.size());
      for (int place = 0, size = values.size(); place < size; place++) {
        if (values.get(offset.applyAsInt(place)) > 0) {
          inside.set(place);
        }
      }
      if (inside.isEmpty()) {
        throw new InputException(
            "The mask %s is empty: none of its values is above zero. Give another --mask."
                .formatted(Storage.display(path)));
      }
      return inside;
    }
  }
}
