package napa.study;

import java.io.Serializable;
import java.util.Arrays;
import napa.geometry.Grid;
import napa.geometry.Voxels;

/** Where a synthetic cohort is measured: the voxels of a grid at which a field is above 0. */
record SyntheticSpace(Grid grid, Field inside) implements Serializable {

  /** A full lattice in one to three dimensions, numbered from 1. */
  static SyntheticSpace lattice(int... extents) {
    int[] shape = new int[3];
    Arrays.setAll(shape, axis -> axis < extents.length ? extents[axis] : 1);
    return new SyntheticSpace(
        new Grid(shape, new double[][] {{1, 0, 0, 1}, {0, 1, 0, 1}, {0, 0, 1, 1}}),
        Field.constant(1));
  }

  /** An ellipsoid of a brain's size in the box of the MNI template: 228,917 voxels at 2 mm. */
  static SyntheticSpace brain(double mm) {
    int[] shape = {
      (int) Math.round(182 / mm), (int) Math.round(218 / mm), (int) Math.round(182 / mm)
    };
    return new SyntheticSpace(
        new Grid(shape, new double[][] {{-mm, 0, 0, 90}, {0, mm, 0, -126}, {0, 0, mm, -72}}),
        (x, y, z) ->
            Math.pow(x / 72, 2) + Math.pow((y + 18) / 88, 2) + Math.pow((z - 12) / 69, 2) <= 1
                ? 1
                : 0);
  }

  int dimensions() {
    return (int) Arrays.stream(grid.shape()).filter(extent -> extent > 1).count();
  }

  Voxels voxels() {
    return new Voxels(
        grid, at -> inside.at(grid.world(at, 0), grid.world(at, 1), grid.world(at, 2)) > 0);
  }
}
