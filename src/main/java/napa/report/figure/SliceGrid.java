package napa.report.figure;

import java.util.Arrays;
import java.util.stream.IntStream;
import napa.geometry.Grid;
import napa.geometry.Voxels;
import napa.math.Vectors;
import napa.options.Option;
import napa.report.findings.Findings;

/**
 * The cells that the page's slices show. They run to the right, the front and the top however the
 * images are stored. In a large image each is a block of voxels, which keeps the page small.
 */
final class SliceGrid {

  private static final int MARGIN = 3;

  private final Voxels voxels;
  private final int[] storedAxes;
  private final int[] first = new int[3];
  private final int[] extents = new int[3];
  private final int block;
  private final Grid cells;

  /**
   * Spans the tested voxels, or the whole image if there is a background to see or slices were
   * named.
   */
  SliceGrid(Findings findings, Voxels voxels, int mostCells) {
    this.voxels = voxels;
    storedAxes = voxels.grid().voxelAxes();
    boolean whole =
        findings.anatomy().background() != null || findings.summary().options().has(Option.SLICES);
    for (int axis = 0; axis < 3; axis++) {
      int low = whole ? 0 : Integer.MAX_VALUE;
      int high = whole ? length(axis) : 0;
      for (int row = 0; row < findings.size(); row++) {
        int index = index(findings.location(row), axis);
        low = Math.min(low, index);
        high = Math.max(high, index);
      }
      first[axis] = Math.max(0, low - MARGIN);
      extents[axis] = Math.min(length(axis), high + MARGIN + 1) - first[axis];
    }
    block =
        IntStream.iterate(1, size -> size + 1)
            .filter(size -> new Grid(shape(size), new double[0][]).voxelCount() <= mostCells)
            .findFirst()
            .orElseThrow();
    cells = new Grid(shape(block), affine());
  }

  Voxels voxels() {
    return voxels;
  }

  /** The cells, with the world position of their centres. */
  Grid cells() {
    return cells;
  }

  /** How many voxels lie along each side of a cell. */
  int block() {
    return block;
  }

  /** Whether the image's axes are turned against the world's by more than a degree or so. */
  private boolean isOblique() {
    return IntStream.range(0, 3)
        .anyMatch(axis -> cells.affine()[axis][axis] < 0.9998 * cells.voxelSize(axis));
  }

  int cellOf(int location) {
    int cell = 0;
    for (int axis = 0; axis < 3; axis++) {
      cell += (index(location, axis) - first[axis]) / block * cells.stride(axis);
    }
    return cell;
  }

  /** For each cell, the offset in the image of its first voxel. */
  int[] offsets() {
    return offsets(1);
  }

  /** The same where each side of a cell, and of a voxel, is cut into so many parts. */
  int[] offsets(int fineness) {
    int[][] parts = parts(fineness);
    int[] offsets = new int[parts[0].length * parts[1].length * parts[2].length];
    int cell = 0;
    for (int z : parts[2]) {
      for (int y : parts[1]) {
        for (int x : parts[0]) {
          offsets[cell++] = x + y + z;
        }
      }
    }
    return offsets;
  }

  /** By axis, what each of those parts along it adds to an offset. */
  int[][] parts(int fineness) {
    Grid image = voxels.grid().divided(fineness);
    int[][] parts = new int[3][];
    for (int axis = 0; axis < 3; axis++) {
      int along = axis;
      int stride = image.stride(storedAxes[axis]);
      int last = length(axis) * fineness - 1;
      parts[axis] =
          IntStream.range(0, cells.shape()[axis] * fineness)
              .map(i -> first[along] * fineness + i * block)
              .map(index -> (isReversed(along) ? last - index : index) * stride)
              .toArray();
    }
    return parts;
  }

  /** What the caption of its slices must say. */
  String notes() {
    return " The subject's left is on the left."
        + (isOblique() ? " Slices follow the image's oblique axes; labels give their centres." : "")
        + (block == 1
            ? ""
            : " Each square is a block of %d × %<d × %<d voxels and shows the strongest; the montage and the maps have every voxel."
                .formatted(block));
  }

  double[] lengths() {
    return Vectors.of(3, axis -> cells.shape()[axis] * cells.voxelSize(axis));
  }

  View broadest() {
    return cells.shape()[0] == 1
        ? View.SAGITTAL
        : cells.shape()[1] == 1 ? View.CORONAL : View.AXIAL;
  }

  private int[] shape(int size) {
    return Arrays.stream(extents).map(extent -> (extent + size - 1) / size).toArray();
  }

  private double[][] affine() {
    double[][] stored = voxels.grid().affine();
    double[][] affine = new double[3][4];
    for (int world = 0; world < 3; world++) {
      affine[world][3] = stored[world][3];
      for (int axis = 0; axis < 3; axis++) {
        double step = stored[world][storedAxes[axis]];
        double forward = isReversed(axis) ? -step : step;
        double centre = (Math.min(block, extents[axis]) - 1) / 2.0;
        affine[world][axis] = forward * block;
        affine[world][3] += step * turned(first[axis], axis) + forward * centre;
      }
    }
    return affine;
  }

  private int index(int location, int axis) {
    return turned(voxels.grid().index(voxels.offset(location), storedAxes[axis]), axis);
  }

  /** Turns a stored index into an upright one, and back. */
  private int turned(int index, int axis) {
    return isReversed(axis) ? length(axis) - 1 - index : index;
  }

  private boolean isReversed(int axis) {
    return voxels.grid().affine()[axis][storedAxes[axis]] < 0;
  }

  private int length(int axis) {
    return voxels.grid().shape()[storedAxes[axis]];
  }
}
