package napa.io.image;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.geometry.Grid;

/**
 * Where the voxels of a reference grid lie in a file that stores the same voxels, perhaps with its
 * axes flipped or in another order: voxel (i, j, k) is at first + i·stepI + j·stepJ + k·stepK.
 */
public record Alignment(int first, int stepI, int stepJ, int stepK) {
  private static final double TOLERANCE_IN_VOXELS = 0.01;
  private static final int[][] AXIS_ORDERS = {
    {0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}
  };

  private record Candidate(Alignment alignment, double gap) {}

  /** Refuses an image whose voxels are not those of the reference, and says how far off it is. */
  public static Alignment of(Header image, Grid reference, String referenceFile) {
    Grid grid = image.grid();
    // Many programs copy an affine's numbers and forget their unit.
    List<Grid> readings = List.of(grid, grid.readIn(reference.template().unit()));
    Candidate best =
        Arrays.stream(AXIS_ORDERS)
            .filter(axes -> sameShape(grid, axes, reference))
            .flatMap(
                axes ->
                    IntStream.range(0, 16)
                        .mapToObj(k -> view(readings.get(k / 8), axes, k % 8, reference)))
            .min(Comparator.comparingDouble(Candidate::gap))
            .orElseThrow(
                () ->
                    new InputException(
                        "%s has %s, but %s has %s. Resample the images to one space first."
                            .formatted(
                                image.file(), describe(grid), referenceFile, describe(reference))));
    if (!(best.gap <= TOLERANCE_IN_VOXELS * Affines.smallestStep(reference.affine()))) {
      throw new InputException(
          "%s lies %s mm from the grid of %s. Resample the images to one space first."
              .formatted(image.file(), millimetres(best.gap), referenceFile));
    }
    return best.alignment;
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

  private static String describe(Grid grid) {
    return "%s voxels of %s × %s × %s mm"
        .formatted(
            Header.describe(Arrays.stream(grid.shape()).asLongStream().toArray()),
            millimetres(grid.voxelSize(0)),
            millimetres(grid.voxelSize(1)),
            millimetres(grid.voxelSize(2)));
  }

  private static double millimetres(double length) {
    return Double.isFinite(length)
        ? BigDecimal.valueOf(length).round(new MathContext(3)).doubleValue()
        : length;
  }
}
