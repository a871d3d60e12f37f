package napa.io.image;

import java.util.Optional;
import napa.geometry.Grid;
import org.apache.commons.math3.geometry.euclidean.threed.Rotation;

/**
 * NIfTI's second way to place an image: a rotation, voxel sizes and a shift, but no shear.
 *
 * @param quaternion b, c and d of a unit quaternion whose first part is not negative
 * @param handedness −1 when the third axis is mirrored, else 1
 */
record Qform(double[] quaternion, double[] shift, double[] sizes, int handedness) {
  /** Below this, the square of the first part is only the rounding of the other three. */
  private static final double ROUNDING = 1e-7;

  private static final double SHEAR_IN_VOXELS = 0.01;

  /** The qform that places a grid as its affine does, unless the affine is sheared. */
  static Optional<Qform> of(Grid grid) {
    double[][] affine = grid.affine();
    double[] sizes = {grid.voxelSize(0), grid.voxelSize(1), grid.voxelSize(2)};
    int handedness = Affines.determinant(affine) < 0 ? -1 : 1;
    double[][] turn = new double[3][3];
    for (int world = 0; world < 3; world++) {
      for (int axis = 0; axis < 3; axis++) {
        turn[world][axis] = affine[world][axis] / sizes[axis] * (axis == 2 ? handedness : 1);
      }
    }
    if (!(Affines.determinant(turn) > 0.999)) {
      return Optional.empty();
    }
    // Commons Math's quaternion is the conjugate of NIfTI's.
    Rotation rotation = new Rotation(turn, 1e-10);
    double sign = rotation.getQ0() < 0 ? 1 : -1;
    double[] parts = {sign * rotation.getQ1(), sign * rotation.getQ2(), sign * rotation.getQ3()};
    double[] shift = {affine[0][3], affine[1][3], affine[2][3]};
    Qform qform = new Qform(parts, shift, sizes, handedness);
    double gap = Affines.gap(affine, qform.affine(), grid.shape());
    boolean matches = gap < SHEAR_IN_VOXELS * Affines.smallestStep(affine);
    return matches ? Optional.of(qform) : Optional.empty();
  }

  double[][] affine() {
    double b = quaternion[0];
    double c = quaternion[1];
    double d = quaternion[2];
    double rest = 1 - b * b - c * c - d * d;
    double a = rest < ROUNDING ? 0 : Math.sqrt(rest);
    double[][] affine = new double[3][4];
    double[][] turn = new Rotation(a, -b, -c, -d, true).getMatrix();
    for (int world = 0; world < 3; world++) {
      for (int axis = 0; axis < 3; axis++) {
        affine[world][axis] = turn[world][axis] * sizes[axis] * (axis == 2 ? handedness : 1);
      }
      affine[world][3] = shift[world];
    }
    return affine;
  }
}
