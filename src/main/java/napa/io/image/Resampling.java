package napa.io.image;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.geometry.Box;
import napa.geometry.Grid;
import napa.geometry.Template;
import napa.math.Vectors;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** Looks the images of one grid up at the voxels of another, through world coordinates. */
public final class Resampling {
  /** Headers round their affines by less than this. */
  static final double TOLERANCE_IN_VOXELS = 0.01;

  private static final double TIE = 1e-4;

  private final Grid from;
  private final Grid onto;

  /** From the indices of a voxel of {@code onto} to those of {@code from}. */
  private final double[][] map;

  private interface Lookup {
    double at(double i, double j, double k);
  }

  /** A grid that names no unit is taken to have that of the other. */
  public Resampling(Grid from, Grid onto) {
    this.from =
        from.template().unit() == Template.Unit.UNKNOWN
            ? from.readIn(onto.template().unit())
            : from;
    this.onto = onto;
    this.map = MatrixUtils.inverse(square(this.from)).multiply(square(onto)).getData();
  }

  /** Whether the voxels of both lie on one lattice, so that none needs interpolation. */
  public boolean isOneLattice() {
    double[][] whole =
        Stream.of(map)
            .map(row -> DoubleStream.of(row).map(Math::rint).toArray())
            .toArray(double[][]::new);
    return Math.abs(Affines.determinant(whole)) == 1
        && IntStream.range(0, 3)
            .allMatch(axis -> DoubleStream.of(whole[axis]).limit(3).map(Math::abs).sum() == 1)
        && Affines.gap(map, whole, onto.shape()) <= TOLERANCE_IN_VOXELS;
  }

  /** The bounds of the voxels of {@code onto}, as indices of the other grid. */
  public Box bounds() {
    double[][] corners = new double[3][];
    Arrays.setAll(
        corners,
        axis ->
            Vectors.of(
                8,
                corner ->
                    index(
                        axis,
                        (corner & 1) * (onto.shape()[0] - 1),
                        ((corner >> 1) & 1) * (onto.shape()[1] - 1),
                        (corner >> 2) * (onto.shape()[2] - 1))));
    return Box.around(corners);
  }

  /** About what share of the smaller field of view lies in the other. */
  public double overlap() {
    Box bounds = bounds();
    double shared =
        IntStream.range(0, 3)
            .mapToDouble(
                axis ->
                    Math.max(
                        0,
                        Math.min(bounds.high()[axis], from.shape()[axis] - 1)
                            - Math.max(bounds.low()[axis], 0)
                            + 1))
            .reduce(1, (a, b) -> a * b);
    return shared
        / Math.min(from.voxelCount(), onto.voxelCount() * Math.abs(Affines.determinant(map)));
  }

  /** The value of the nearest voxel, and NaN beyond the image. */
  public double[] nearest(double[] values) {
    // Half-way between two voxels, take the same side however the file is stored.
    double[] half = new double[3];
    int[] voxelAxes = from.voxelAxes();
    for (int world = 0; world < 3; world++) {
      half[voxelAxes[world]] = 0.5 + Math.copySign(TIE, from.affine()[world][voxelAxes[world]]);
    }
    return everywhere(
        (i, j, k) -> value(values, floor(i + half[0]), floor(j + half[1]), floor(k + half[2])));
  }

  /** NaN wherever a voxel that has any weight is missing, or lies beyond the image. */
  public double[] trilinear(double[] values) {
    return isOneLattice()
        ? nearest(values)
        : everywhere(
            (i, j, k) -> {
              int low = floor(k + TIE);
              double lower = bilinear(values, i, j, low);
              return k - low < TIE
                  ? lower
                  : lower + (k - low) * (bilinear(values, i, j, low + 1) - lower);
            });
  }

  private double bilinear(double[] values, double i, double j, int k) {
    int low = floor(j + TIE);
    double lower = linear(values, i, low, k);
    return j - low < TIE ? lower : lower + (j - low) * (linear(values, i, low + 1, k) - lower);
  }

  private double linear(double[] values, double i, int j, int k) {
    int low = floor(i + TIE);
    double lower = value(values, low, j, k);
    return i - low < TIE ? lower : lower + (i - low) * (value(values, low + 1, j, k) - lower);
  }

  private double value(double[] values, int i, int j, int k) {
    int[] shape = from.shape();
    boolean inside = i >= 0 && j >= 0 && k >= 0 && i < shape[0] && j < shape[1] && k < shape[2];
    return inside ? values[i + shape[0] * (j + shape[1] * k)] : Double.NaN;
  }

  private double[] everywhere(Lookup lookup) {
    double[] values = new double[onto.voxelCount()];
    int offset = 0;
    for (int k = 0; k < onto.shape()[2]; k++) {
      for (int j = 0; j < onto.shape()[1]; j++) {
        for (int i = 0; i < onto.shape()[0]; i++) {
          values[offset++] = lookup.at(index(0, i, j, k), index(1, i, j, k), index(2, i, j, k));
        }
      }
    }
    return values;
  }

  private double index(int axis, int i, int j, int k) {
    return map[axis][0] * i + map[axis][1] * j + map[axis][2] * k + map[axis][3];
  }

  private static int floor(double index) {
    return (int) Math.floor(index);
  }

  private static RealMatrix square(Grid grid) {
    RealMatrix matrix = MatrixUtils.createRealIdentityMatrix(4);
    matrix.setSubMatrix(grid.affine(), 0, 0);
    return matrix;
  }
}
