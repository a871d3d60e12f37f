package napa.geometry;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The voxels of a grid that lie inside a mask. They are numbered and measured along the voxel axes
 * nearest to right, anterior and superior, so that how a file is stored changes no result.
 */
public final class Voxels implements Domain {
  private final Grid grid;
  private final int[] voxelAxes;
  private final double[] sizes = new double[3];
  private final int[] offsets;

  /** The voxels whose offset in {@code grid} is {@code inside}. */
  public Voxels(Grid grid, IntPredicate inside) {
    this.grid = grid;
    this.voxelAxes = grid.voxelAxes();
    int[][] steps = new int[3][];
    for (int axis = 0; axis < 3; axis++) {
      int world = axis;
      sizes[axis] = grid.voxelSize(voxelAxes[axis]);
      steps[axis] =
          IntStream.range(0, grid.shape()[voxelAxes[axis]])
              .map(index -> upright(index, world) * grid.stride(voxelAxes[world]))
              .toArray();
    }
    IntStream.Builder found = IntStream.builder();
    for (int x : steps[0]) {
      for (int y : steps[1]) {
        for (int z : steps[2]) {
          if (inside.test(x + y + z)) {
            found.add(x + y + z);
          }
        }
      }
    }
    this.offsets = found.build().toArray();
  }

  public Grid grid() {
    return grid;
  }

  @Override
  public Optional<Domain> narrowed(IntPredicate kept) {
    BitSet inside = new BitSet();
    IntStream.range(0, size()).filter(kept).forEach(location -> inside.set(offsets[location]));
    return Optional.of(new Voxels(grid, inside::get));
  }

  @Override
  public int offset(int location) {
    return offsets[location];
  }

  @Override
  public int atlasIndex(int location) {
    return offsets[location];
  }

  @Override
  public IntStream atlasIndicesNear(int location, double reach) {
    IntStream box = IntStream.of(0);
    for (int axis = 0; axis < 3; axis++) {
      int steps = (int) (reach / grid.voxelSize(axis));
      int from = Math.max(0, grid.index(offsets[location], axis) - steps);
      int to = Math.min(grid.shape()[axis] - 1, grid.index(offsets[location], axis) + steps);
      int stride = grid.stride(axis);
      box =
          box.flatMap(
              offset -> IntStream.rangeClosed(from, to).map(index -> offset + index * stride));
    }
    return box;
  }

  @Override
  public double atlasPosition(int index, int axis) {
    return grid.world(index, axis);
  }

  @Override
  public int size() {
    return offsets.length;
  }

  @Override
  public int dimensions() {
    return 3;
  }

  @Override
  public double coordinate(int location, int axis) {
    return upright(grid.index(offsets[location], voxelAxes[axis]), axis) * sizes[axis];
  }

  @Override
  public double position(int location, int axis) {
    return grid.world(offsets[location], axis);
  }

  @Override
  public String noun() {
    return "voxels";
  }

  @Override
  public String distanceUnit() {
    return "mm";
  }

  @Override
  public String positionUnit() {
    return "mm";
  }

  @Override
  public List<PhysicalExtent> extents() {
    double volume = grid.voxelVolume();
    return List.of(PhysicalExtent.volume(locations -> volume * locations.length));
  }

  @Override
  public boolean liesOnLattice() {
    return true;
  }

  @Override
  public boolean hasVoxels() {
    return true;
  }

  @Override
  public Neighbours neighbours(int connectivity) {
    return new Neighbours.OnGrid(this, connectivity);
  }

  @Override
  public boolean areThin(int[] locations) {
    BitSet inside = new BitSet();
    Arrays.stream(locations).forEach(location -> inside.set(offsets[location]));
    int[] sample =
        IntStream.iterate(0, k -> k < locations.length, k -> k + 1 + locations.length / 10_000)
            .map(k -> offsets[locations[k]])
            .toArray();
    long thin =
        Arrays.stream(sample)
            .filter(
                offset ->
                    IntStream.range(0, 3)
                        .anyMatch(
                            axis ->
                                (grid.index(offset, axis) == 0
                                        || !inside.get(offset - grid.stride(axis)))
                                    && (grid.index(offset, axis) == grid.shape()[axis] - 1
                                        || !inside.get(offset + grid.stride(axis)))))
            .count();
    return 2 * thin > sample.length;
  }

  private int upright(int index, int axis) {
    int stored = voxelAxes[axis];
    return grid.affine()[axis][stored] < 0 ? grid.shape()[stored] - 1 - index : index;
  }
}
