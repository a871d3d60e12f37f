package napa.io.cohort.images;

import java.util.BitSet;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.io.Storage;
import napa.io.image.Frame;
import napa.io.image.Header;
import napa.io.image.Image;
import napa.io.image.Images;
import org.apache.hadoop.fs.Path;

/**
 * Reads where to test: wherever an image is above zero.
 *
 * @param dust the share of the full value below which a value is only resampling's rounding
 */
record Mask(Storage storage, ImageLog log, double dust) {
  static final double DUST = 1e-4;

  /** The places inside; {@code offsets} says where the mask's file stores each place. */
  BitSet read(Path path, Function<Header, IntUnaryOperator> offsets) {
    try (Image mask = Images.open(storage, path)) {
      IntUnaryOperator offset = offsets.apply(mask.header());
      mask.header().requireOneFrame();
      Frame values = mask.next();
      double largest =
          IntStream.range(0, values.size())
              .mapToDouble(values::get)
              .filter(value -> value > 0)
              .max()
              .orElseThrow(
                  () ->
                      new InputException(
                          "The mask %s is empty: none of its values is above zero. Give another --mask."
                              .formatted(Storage.display(path))));
      BitSet inside = new BitSet(values.size());
      int faint = 0;
      for (int place = 0, size = values.size(); place < size; place++) {
        double value = values.get(offset.applyAsInt(place));
        if (value > dust * Math.min(1, largest)) {
          inside.set(place);
          faint += value < 0.5 && value < largest ? 1 : 0;
        }
      }
      // Interpolation can overshoot 1.
      if (faint > 0 && largest < 1.5) {
        log.warn(
            String.format(
                Locale.ROOT,
                "The mask %s is not binary: %,d of the %,d places inside it are under 0.5. If it holds probabilities, threshold it first.",
                Storage.display(path),
                faint,
                inside.cardinality()));
      }
      return inside;
    }
  }
}
