package napa.io.cohort.images;

import java.util.BitSet;
import java.util.Optional;
import napa.error.InputException;
import napa.geometry.Domain;
import napa.geometry.Grid;
import napa.geometry.Voxels;
import napa.io.image.Alignment;
import napa.io.image.Header;
import napa.io.image.Limits;
import org.apache.hadoop.fs.Path;

/** The grid of one image, which all others must share. */
record VolumeSpace(String referenceFile, Grid grid) implements Space {

  static Voxels domain(Header reference, Mask masks, Optional<Path> mask) {
    if (reference.perVertex()) {
      throw new InputException(
          reference.file()
              + " holds a value for each vertex of a surface. Say where the vertices lie with"
              + " --surface, such as lh.white or a .surf.gii file.");
    }
    Grid grid = reference.grid();
    if (mask.isEmpty()) {
      Limits.requireRoom(reference.file(), (long) grid.voxelCount() * Double.BYTES);
      return new Voxels(grid, offset -> true);
    }
    return new VolumeSpace(reference.file(), grid).masked(masks, mask.get());
  }

  Voxels masked(Mask masks, Path mask) {
    BitSet inside =
        masks.read(
            mask,
            header -> {
              masks.log().note(header, 0);
              Alignment alignment = Alignment.of(header, grid, referenceFile);
              return offset -> alignment.offset(grid, offset);
            });
    return new Voxels(grid, inside::get);
  }

  @Override
  public Alignment align(Header image, int series) {
    return Alignment.of(image, grid, referenceFile);
  }

  @Override
  public int offset(Domain domain, Alignment alignment, int location) {
    return alignment.offset(grid, domain.offset(location));
  }
}
