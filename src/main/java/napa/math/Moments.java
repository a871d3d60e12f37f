package napa.math;

import java.io.Serializable;
import java.util.List;

/** A count, a mean and a centred sum of squares. Those of parts merge into that of the whole. */
public record Moments(long count, double mean, double squares) implements Serializable {
  public static final Moments NONE = new Moments(0, 0, 0);

  /** Equal values give exactly their value and exactly no spread. */
  public static Moments of(double... values) {
    double mean = 0;
    double squares = 0;
    for (int i = 0; i < values.length; i++) {
      double step = values[i] - mean;
      mean += step / (i + 1);
      squares += step * (values[i] - mean);
    }
    return new Moments(values.length, mean, squares);
  }

  /** Of those that are numbers. It is quicker than {@link #of}, and as exact for equal values. */
  public static Moments ofFinite(double[] values) {
    long count = 0;
    double origin = 0;
    double sum = 0;
    double squares = 0;
    for (double value : values) {
      if (Double.isFinite(value)) {
        origin = count++ == 0 ? value : origin;
        sum += value - origin;
        squares += (value - origin) * (value - origin);
      }
    }
    return count == 0
        ? NONE
        : new Moments(count, origin + sum / count, Math.max(0, squares - sum * sum / count));
  }

  public static Moments merged(List<Moments> parts) {
    return parts.stream().reduce(NONE, Moments::merge);
  }

  public Moments merge(Moments other) {
    if (count == 0 || other.count == 0) {
      return count == 0 ? other : this;
    }
    long total = count + other.count;
    double step = other.mean - mean;
    double between = step * step * count * other.count / total;
    return new Moments(total, mean + step * other.count / total, squares + other.squares + between);
  }

  /** NaN for no values. */
  public double meanIfAny() {
    return count == 0 ? Double.NaN : mean;
  }

  /** With divisor n − 1; 0 for a single value. */
  public double standardDeviation() {
    return count < 2 ? 0 : Math.sqrt(squares / (count - 1));
  }

  public double standardError() {
    return standardDeviation() / Math.sqrt((double) count);
  }
}
