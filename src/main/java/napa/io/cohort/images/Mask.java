package napa.io.cohort.images;

import java.util.BitSet;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.geometry.Mesh;
import napa.io.Storage;
import napa.io.cohort.ScanSteps;
import napa.io.image.Alignment;
import napa.io.image.Header;
import napa.io.image.Image;
import napa.io.image.Images;
import napa.io.image.SurfaceFiles;
import org.apache.hadoop.fs.Path;

/**
 * Reads where to test: wherever an image is not zero.
 *
 * @param dust the share of the full value below which a value is only resampling's rounding
 */
record Mask(Storage storage, ImageLog log, double dust) {
  static final double DUST = 1e-4;

  /** The places inside, in the order of a space's placed values. */
  BitSet read(Path path, Space space, int series) {
    try (Image mask = Images.open(storage, path)) {
      Header header = mask.header();
      header.requireOneFrame();
      double[] stored = mask.next().values();
      double[] values = space.placedMask(header, stored, series);
      if (space instanceof VolumeSpace volumes) {
        log.note(header, series);
        log.note(
            ScanSteps.Step.MASK_RESAMPLED, Alignment.of(header.grid(), volumes.grid()).isEmpty());
      }
      BitSet inside = inside(header.file(), values.length, place -> values[place]);
      if (inside.isEmpty()) {
        throw DoubleStream.of(stored).anyMatch(value -> value > 0)
            ? new InputException(
                "The mask %s covers none of the images' voxels. Give one that is in their space."
                    .formatted(header.file()))
            : empty(header.file());
      }
      return inside;
    }
  }

  /** The vertices inside; without a mask, all of them. */
  BitSet onMesh(Optional<SurfaceFiles.Values> mask, Mesh mesh) {
    return mask.map(
            values ->
                inside(values.file(), mesh.vertexCount(), vertex -> values.byVertex()[vertex]))
        .orElseGet(() -> inside("", mesh.vertexCount(), vertex -> 1));
  }

  static InputException empty(String file) {
    return new InputException(
        "The mask %s is empty: it is 0 or missing everywhere. Give another --mask."
            .formatted(file));
  }

  private BitSet inside(String file, int size, IntToDoubleFunction values) {
    // Without any 0, the negative values are the background.
    boolean signed = IntStream.range(0, size).mapToDouble(values).anyMatch(value -> value == 0);
    double largest =
        IntStream.range(0, size)
            .mapToDouble(values)
            .map(value -> signed ? Math.abs(value) : value)
            .filter(value -> value > 0)
            .max()
            .orElse(1);
    BitSet inside = new BitSet(size);
    int faint = 0;
    for (int place = 0; place < size; place++) {
      double value = values.applyAsDouble(place);
      // Interpolation undershoots 0, but not by half of the full value.
      if (signed && value <= -Math.min(1, largest) / 2) {
        inside.set(place);
      } else if (value > dust * Math.min(1, largest)) {
        inside.set(place);
        faint += value < 0.5 && value < largest ? 1 : 0;
      }
    }
    // Interpolation can overshoot 1.
    if (faint > 0 && largest < 1.5) {
      log.noteSoftMask(
          String.format(
              Locale.ROOT,
              "The mask %s is not binary: %,d of the %,d places inside it are under 0.5. If it holds probabilities, threshold it first.",
              file,
              faint,
              inside.cardinality()));
    }
    return inside;
  }
}
