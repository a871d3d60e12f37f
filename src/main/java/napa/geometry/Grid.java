package napa.geometry;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import napa.math.Numerals;
import napa.math.Vectors;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;

/**
 * The voxel grid of an image. Voxel (i, j, k) has the offset i + ni·(j + nj·k), as in the file.
 *
 * @param shape the three extents
 * @param affine three rows of four, from voxel indices to world millimetres (right, anterior,
 *     superior)
 */
public record Grid(int[] shape, double[][] affine, Template template) implements Serializable {
  private static final int[][] PERMUTATIONS = {
    {0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}
  };

  public Grid(int[] shape, double[][] affine) {
    this(shape, affine, Template.UNKNOWN);
  }

  /** The grid that the header's numbers would give in another unit. */
  public Grid readIn(Template.Unit unit) {
    double[][] scaled = new double[3][];
    Arrays.setAll(
        scaled,
        row -> Vectors.of(4, k -> affine[row][k] / template.unit().millimetres * unit.millimetres));
    return new Grid(shape, scaled, new Template(unit, template.sformCode(), template.qformCode()));
  }

  public int voxelCount() {
    return shape[0] * shape[1] * shape[2];
  }

  /** The length in millimetres of one step along a voxel axis. */
  public double voxelSize(int axis) {
    return Math.hypot(affine[0][axis], Math.hypot(affine[1][axis], affine[2][axis]));
  }

  /** For a message. */
  public String describe() {
    return "%d × %d × %d voxels of %s mm, from (%s)"
        .formatted(
            shape[0],
            shape[1],
            shape[2],
            IntStream.range(0, 3)
                .mapToObj(axis -> Numerals.brief(voxelSize(axis), 3))
                .collect(Collectors.joining(" × ")),
            IntStream.range(0, 3)
                .mapToObj(axis -> Numerals.brief(affine[axis][3], 5))
                .collect(Collectors.joining(", ")));
  }

  /** The voxels of the same lattice between two indices on each axis, both included. */
  public Grid between(int[] low, int[] high) {
    double[][] moved = new double[3][];
    Arrays.setAll(
        moved,
        world -> {
          double[] row = affine[world];
          return new double[] {
            row[0], row[1], row[2], row[3] + row[0] * low[0] + row[1] * low[1] + row[2] * low[2]
          };
        });
    return new Grid(
        IntStream.range(0, 3).map(axis -> high[axis] - low[axis] + 1).toArray(), moved, template);
  }

  /** Whether the voxel axes are the world's, in some order. */
  public boolean isUpright() {
    return alignment(voxelAxes()) == 3;
  }

  /** In cubic millimetres. */
  public double voxelVolume() {
    return Math.abs(
        new LUDecomposition(MatrixUtils.createRealMatrix(affine).getSubMatrix(0, 2, 0, 2), 0)
            .getDeterminant());
  }

  /** The index along a voxel axis of the voxel at an offset. */
  public int index(int offset, int axis) {
    return offset / stride(axis) % shape[axis];
  }

  public int stride(int axis) {
    return axis == 0 ? 1 : axis == 1 ? shape[0] : shape[0] * shape[1];
  }

  /** A world coordinate of the voxel at an offset. */
  public double world(int offset, int worldAxis) {
    double[] row = affine[worldAxis];
    return row[0] * index(offset, 0)
        + row[1] * index(offset, 1)
        + row[2] * index(offset, 2)
        + row[3];
  }

  /** Where the middle of a slice lies on the world axis that it is most nearly across. */
  public double centreOfSlice(int worldAxis, int index) {
    int across = voxelAxes()[worldAxis];
    return affine[worldAxis][3]
        + IntStream.range(0, 3)
            .mapToDouble(
                axis ->
                    affine[worldAxis][axis] * (axis == across ? index : (shape[axis] - 1) / 2.0))
            .sum();
  }

  /** For each world axis, the voxel axis that runs most nearly along it. */
  public int[] voxelAxes() {
    int[] best = PERMUTATIONS[0];
    for (int[] candidate : PERMUTATIONS) {
      if (alignment(candidate) > alignment(best)) {
        best = candidate;
      }
    }
    return best.clone();
  }

  private double alignment(int[] voxelAxes) {
    double sum = 0;
    for (int world = 0; world < 3; world++) {
      sum += Math.abs(affine[world][voxelAxes[world]]) / voxelSize(voxelAxes[world]);
    }
    return sum;
  }

  /** The same space, with each side of a voxel cut into so many parts. */
  public Grid divided(int parts) {
    double[][] finer = new double[3][];
    Arrays.setAll(
        finer,
        world -> {
          double[] row = affine[world];
          double corner = row[3] + (row[0] + row[1] + row[2]) * (0.5 / parts - 0.5);
          return new double[] {row[0] / parts, row[1] / parts, row[2] / parts, corner};
        });
    return new Grid(Arrays.stream(shape).map(extent -> extent * parts).toArray(), finer, template);
  }
}
