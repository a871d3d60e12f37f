package napa.io.image;

import napa.geometry.Grid;
import napa.io.Storage;
import org.apache.hadoop.fs.Path;

/**
 * A whole 3-D image in memory, such as an atlas or a background.
 *
 * @param values by offset in the grid; scaled, and NaN where not finite
 */
public record Volume(Grid grid, double[] values) {
  /** The value of the nearest voxel for each offset of another grid, and NaN beyond the image. */
  public double[] nearest(Grid onto) {
    return new Resampling(grid, onto).nearest(values);
  }

  public static Volume read(Storage storage, Path path) {
    try (Image image = Images.open(storage, path)) {
      Header header = image.header();
      Grid grid = header.grid();
      header.requireOneFrame();
      Limits.requireRoom(header.file(), (long) header.frameSize() * Double.BYTES);
      return new Volume(grid, image.next().values());
    }
  }
}
