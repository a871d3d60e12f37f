package napa.geometry;

import java.io.Serializable;
import java.util.Arrays;
import napa.math.Vectors;

/** The bounds of some coordinates. The box of none is near nothing. */
public record Box(double[] low, double[] high) implements Serializable {

  /** Bounds coordinates that are given by axis. */
  public static Box around(double[][] coordinates) {
    double[] low = new double[coordinates.length];
    double[] high = new double[coordinates.length];
    for (int axis = 0; axis < coordinates.length; axis++) {
      var range = Arrays.stream(coordinates[axis]).summaryStatistics();
      low[axis] = range.getMin();
      high[axis] = range.getMax();
    }
    return new Box(low, high);
  }

  public Box union(Box other) {
    return new Box(
        Vectors.of(low.length, axis -> Math.min(low[axis], other.low[axis])),
        Vectors.of(low.length, axis -> Math.max(high[axis], other.high[axis])));
  }

  /** Whether the gap to the other box is at most {@code reach} on every axis. */
  public boolean isNear(Box other, double reach) {
    for (int axis = 0; axis < low.length; axis++) {
      if (low[axis] - other.high[axis] > reach || other.low[axis] - high[axis] > reach) {
        return false;
      }
    }
    return true;
  }

  /** The longest side. */
  public double extent() {
    return Arrays.stream(Vectors.of(low.length, axis -> high[axis] - low[axis])).max().orElse(0);
  }
}
