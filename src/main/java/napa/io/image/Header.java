package napa.io.image;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import napa.error.InputException;
import napa.geometry.Grid;
import napa.geometry.Template;

/**
 * What a file says of its values.
 *
 * @param file the name for messages
 * @param shape the extents as stored; those after the third count frames
 * @param affine three rows of four, from voxel indices to world millimetres
 * @param perVertex whether the values belong to a surface, so that the affine means nothing
 */
public record Header(
    String file,
    int[] shape,
    double[][] affine,
    boolean perVertex,
    Set<Caveat> caveats,
    Template template,
    Contents contents) {
  /** FreeSurfer folds vertex lists into volumes one voxel high; no real image is so long. */
  private static final int LONGEST_THIN_VOLUME = 2048;

  /** Refuses extents beyond the limits, and an affine that is not finite. */
  static Header checked(
      String file, long[] extents, double[][] affine, boolean perVertex, Set<Caveat> caveats) {
    int[] shape = Limits.shape(file, extents);
    if (!Arrays.stream(affine).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
      throw Refusals.damaged(file, "its header's position or voxel size is not a number");
    }
    boolean folded = shape[0] > LONGEST_THIN_VOLUME && (shape.length == 1 || shape[1] == 1);
    return new Header(
        file, shape, affine, perVertex || folded, caveats, Template.UNKNOWN, Contents.NONE);
  }

  /** The same, where the affine was in the template's unit. */
  Header in(Template space) {
    return new Header(
        file,
        shape,
        new Grid(shape, affine).readIn(space.unit()).affine(),
        perVertex,
        caveats,
        space,
        contents);
  }

  /** Of so many frames of values on a surface. */
  static Header ofVertices(String file, long vertices, long frames, Contents contents) {
    return new Header(
        file,
        Limits.shape(file, new long[] {vertices, 1, 1, frames}),
        new double[3][4],
        true,
        Set.of(),
        Template.UNKNOWN,
        contents);
  }

  public String structure() {
    return contents.structure();
  }

  /** That of one of the frames, as an image of its own. */
  Header ofOneFrame(String name, int frame) {
    return new Header(
        name,
        Arrays.stream(shape).limit(3).toArray(),
        affine,
        perVertex,
        caveats,
        template,
        contents.ofFrame(frame));
  }

  /** The number of values in one frame. */
  public int frameSize() {
    return Arrays.stream(shape).limit(3).reduce(1, Math::multiplyExact);
  }

  public int frameCount() {
    return Arrays.stream(shape).skip(3).reduce(1, Math::multiplyExact);
  }

  /** The grid of a volume. Per-vertex data and an affine that spans no space are refused. */
  public Grid grid() {
    if (perVertex) {
      throw new InputException(
          file + " holds a value for each vertex of a surface, but a volume is needed here.");
    }
    int[] extents = {1, 1, 1};
    System.arraycopy(shape, 0, extents, 0, Math.min(3, shape.length));
    Grid grid = new Grid(extents, affine, template);
    double box = grid.voxelSize(0) * grid.voxelSize(1) * grid.voxelSize(2);
    if (!(Math.abs(Affines.determinant(affine)) > 1e-6 * box)) {
      throw new InputException(
          file + " has an affine that gives its voxels no volume. Repair its header first.");
    }
    return grid;
  }

  public boolean isPlacedAs(Grid grid) {
    return Affines.gap(affine, grid.affine(), shape) < 0.01 * Affines.smallestStep(affine);
  }

  /** Refuses a stack where one volume, or one value for each vertex, is needed. */
  public void requireOneFrame() {
    if (frameCount() != 1) {
      throw new InputException(
          "%s holds %s volumes, but one is needed here. Choose it by adding [0] for the first to the name, or save it as a file of its own."
              .formatted(file, frameCount()));
    }
  }

  static String describe(long[] extents) {
    return Arrays.stream(extents).mapToObj(Long::toString).collect(Collectors.joining(" × "));
  }
}
