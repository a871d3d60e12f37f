package napa.io.image;

/** Arithmetic on three rows of four. */
final class Affines {
  private Affines() {}

  /** The determinant of the first three columns. */
  static double determinant(double[][] m) {
    return m[0][0] * (m[1][1] * m[2][2] - m[1][2] * m[2][1])
        - m[0][1] * (m[1][0] * m[2][2] - m[1][2] * m[2][0])
        + m[0][2] * (m[1][0] * m[2][1] - m[1][1] * m[2][0]);
  }

  /** The length of the shortest step along a voxel axis. */
  static double smallestStep(double[][] affine) {
    double smallest = Double.POSITIVE_INFINITY;
    for (int axis = 0; axis < 3; axis++) {
      double step = Math.hypot(affine[0][axis], Math.hypot(affine[1][axis], affine[2][axis]));
      smallest = Math.min(smallest, step);
    }
    return smallest;
  }

  /** The furthest that two affines place one voxel apart, which is always at a corner. */
  static double gap(double[][] first, double[][] second, int[] shape) {
    double widest = 0;
    for (int corner = 0; corner < 8; corner++) {
      double squares = 0;
      for (int world = 0; world < 3; world++) {
        double apart = first[world][3] - second[world][3];
        for (int axis = 0; axis < Math.min(3, shape.length); axis++) {
          int index = ((corner >> axis) & 1) * (shape[axis] - 1);
          apart += (first[world][axis] - second[world][axis]) * index;
        }
        squares += apart * apart;
      }
      widest = Math.max(widest, Math.sqrt(squares));
    }
    return widest;
  }

  /** Analyze's convention: the first axis runs to the left, and the voxel at origin lies at 0. */
  static double[][] radiological(double[] sizes, double[] origin) {
    double[][] affine = new double[3][4];
    for (int axis = 0; axis < 3; axis++) {
      affine[axis][axis] = axis == 0 ? -sizes[axis] : sizes[axis];
      affine[axis][3] = -origin[axis] * affine[axis][axis];
    }
    return affine;
  }

  static double[] centre(long[] extents) {
    double[] centre = new double[3];
    for (int axis = 0; axis < Math.min(3, extents.length); axis++) {
      centre[axis] = (extents[axis] - 1) / 2.0;
    }
    return centre;
  }
}
