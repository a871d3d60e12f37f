package napa.io.atlas;

import napa.geometry.Grid;
import napa.io.image.Volume;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** Looks an image up at the voxels of another grid, through world coordinates. */
final class Resampling {
  private static final double TIE = 1e-4;

  private Resampling() {}

  /** The value of the nearest voxel for each offset of the grid, and NaN beyond the image. */
  static double[] nearest(Volume image, Grid onto) {
    Grid source = image.grid();
    RealMatrix toSource = MatrixUtils.inverse(square(source));
    double[][] map = toSource.multiply(square(onto)).getData();
    int[] voxelAxes = source.voxelAxes();
    for (int world = 0; world < 3; world++) {
      // Half-way between two voxels, take the same side however the file is stored.
      int axis = voxelAxes[world];
      map[axis][3] += 0.5 + Math.copySign(TIE, source.affine()[world][axis]);
    }
    double[] values = new double[onto.voxelCount()];
    int offset = 0;
    for (int k = 0; k < onto.shape()[2]; k++) {
      for (int j = 0; j < onto.shape()[1]; j++) {
        for (int i = 0; i < onto.shape()[0]; i++) {
          values[offset++] = valueAt(image, map, i, j, k);
        }
      }
    }
    return values;
  }

  private static double valueAt(Volume image, double[][] map, int i, int j, int k) {
    int[] shape = image.grid().shape();
    int offset = 0;
    for (int axis = 2; axis >= 0; axis--) {
      double index = map[axis][0] * i + map[axis][1] * j + map[axis][2] * k + map[axis][3];
      if (index < 0 || index >= shape[axis]) {
        return Double.NaN;
      }
      offset = offset * shape[axis] + (int) index;
    }
    return image.values()[offset];
  }

  private static RealMatrix square(Grid grid) {
    RealMatrix matrix = MatrixUtils.createRealIdentityMatrix(4);
    matrix.setSubMatrix(grid.affine(), 0, 0);
    return matrix;
  }
}
