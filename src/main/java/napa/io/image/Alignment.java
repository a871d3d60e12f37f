package napa.io.image;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import napa.geometry.Grid;

/**
 * Where the voxels of a reference grid lie in a file that stores the same voxels, perhaps with its
 * axes flipped or in another order: voxel (i, j, k) is at first + i·stepI + j·stepJ + k·stepK.
 */
public record Alignment(int first, int stepI, int stepJ, int stepK) {
  private static final int[][] AXIS_ORDERS = {
    {0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}
  };

  private record Candidate(Alignment alignment, double gap) {}

  /** None unless the file has the very voxels of the reference. */
  public static Optional<Alignment> of(Grid grid, Grid reference) {
    if (Arrays.equals(grid.shape(), reference.shape())
        && Arrays.deepEquals(grid.affine(), reference.affine())) {
      return Optional.of(inOrder(grid));
    }
    // Many programs copy an affine's numbers and forget their unit.
    List<Grid> readings = List.of(grid, grid.readIn(reference.template().unit()));
    return Arrays.stream(AXIS_ORDERS)
        .filter(axes -> sameShape(grid, axes, reference))
        .flatMap(
            axes ->
                IntStream.range(0, 16)
                    .mapToObj(k -> view(readings.get(k / 8), axes, k % 8, reference)))
        .min(Comparator.comparingDouble(Candidate::gap))
        .filter(
            best ->
                best.gap
                    <= Resampling.TOLERANCE_IN_VOXELS * Affines.smallestStep(reference.affine()))
        .map(Candidate::alignment);
  }

  /** That of a grid with itself. */
  public static Alignment inOrder(Grid grid) {
    return new Alignment(0, 1, grid.stride(1), grid.stride(2));
  }

  /** The offset in the file of the voxel at an offset of the reference. */
  public int offset(Grid reference, int offset) {
    return first
        + stepI * reference.index(offset, 0)
        + stepJ * reference.index(offset, 1)
        + stepK * reference.index(offset, 2);
  }

  private static boolean sameShape(Grid grid, int[] axes, Grid reference) {
    return IntStream.range(0, 3).allMatch(i -> grid.shape()[axes[i]] == reference.shape()[i]);
  }

  private static Candidate view(Grid grid, int[] axes, int flips, Grid reference) {
    int first = 0;
    int[] steps = new int[3];
    double[][] affine = new double[3][4];
    for (int axis = 0; axis < 3; axis++) {
      int stored = axes[axis];
      int direction = ((flips >> axis) & 1) == 0 ? 1 : -1;
      first += direction < 0 ? (grid.shape()[stored] - 1) * grid.stride(stored) : 0;
      steps[axis] = direction * grid.stride(stored);
      for (int world = 0; world < 3; world++) {
        affine[world][axis] = direction * grid.affine()[world][stored];
      }
    }
    for (int world = 0; world < 3; world++) {
      affine[world][3] = grid.world(first, world);
    }
    return new Candidate(
        new Alignment(first, steps[0], steps[1], steps[2]),
        Affines.gap(affine, reference.affine(), reference.shape()));
  }
}
