package napa.geometry;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import napa.math.Rows;

/** A Gaussian along each axis of a grid in turn, cut at four deviations as SciPy's is. */
public final class VolumeSmoothing implements UnaryOperator<double[]> {
  private final Grid grid;
  private final double sigma;

  /** The sum of each voxel's weights, where nothing is missing. */
  private final float[] whole;

  /** Takes the standard deviation in millimetres. */
  public VolumeSmoothing(Grid grid, double sigma) {
    this.grid = grid;
    this.sigma = sigma;
    float[] ones = new float[grid.voxelCount()];
    Arrays.fill(ones, 1);
    this.whole = sums(ones);
  }

  /** By offset: the weighted mean of the values that are present. A missing one stays missing. */
  @Override
  public double[] apply(double[] values) {
    float[] filled = new float[values.length];
    float[] present = new float[values.length];
    boolean gaps = false;
    for (int i = 0; i < values.length; i++) {
      boolean missing = Double.isNaN(values[i]);
      filled[i] = missing ? 0 : (float) values[i];
      present[i] = missing ? 0 : 1;
      gaps |= missing;
    }
    float[] weights = gaps ? sums(present) : whole;
    float[] sums = sums(filled);
    for (int i = 0; i < values.length; i++) {
      values[i] = Double.isNaN(values[i]) ? Double.NaN : sums[i] / weights[i];
    }
    return values;
  }

  /** Each step sums across the planes of the slowest axis, and makes that the fastest. */
  private float[] sums(float[] values) {
    for (int axis = 2; axis >= 0; axis--) {
      int count = grid.shape()[axis];
      int size = values.length / count;
      float[][] planes = new float[count][];
      Arrays.setAll(planes, p -> Arrays.copyOfRange(values, p * size, (p + 1) * size));
      double width = sigma / grid.voxelSize(axis);
      int radius = (int) (4 * width + 0.5);
      float[] sum = new float[size];
      for (int p = 0; p < count; p++) {
        Arrays.fill(sum, 0);
        for (int q = Math.max(0, p - radius); q <= Math.min(count - 1, p + radius); q++) {
          Rows.addScaled(sum, (float) Math.exp(-Math.pow((q - p) / width, 2) / 2), planes[q]);
        }
        for (int i = 0; i < size; i++) {
          values[i * count + p] = sum[i];
        }
      }
    }
    return values;
  }
}
