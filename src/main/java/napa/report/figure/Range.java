package napa.report.figure;

import java.util.Arrays;
import java.util.stream.IntStream;

/** An interval of values, which is never empty. */
public record Range(double low, double high) {

  /** The least range that holds the finite values. */
  public static Range of(double[]... values) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (double[] some : values) {
      for (double value : some) {
        if (Double.isFinite(value)) {
          low = Math.min(low, value);
          high = Math.max(high, value);
        }
      }
    }
    if (low > high) {
      return new Range(0, 1);
    }
    double room = Math.max(0.5, Math.abs(low) * 1e-3);
    return high - low > Math.abs(low) * 1e-12
        ? new Range(low, high)
        : new Range(low - room, high + room);
  }

  public double length() {
    return high - low;
  }

  /** Where a value lies, from 0 at the low end to 1 at the high one. */
  public double share(double value) {
    return (value - low) / length();
  }

  public double clamp(double value) {
    return Math.max(low, Math.min(high, value));
  }

  /** Adds the same margin at both ends. */
  public Range widened(double margin) {
    return new Range(low - margin, high + margin);
  }

  /** Round values within the range, roughly as many as asked for. */
  public double[] ticks(int count) {
    double rough = length() / count;
    double power = Math.pow(10, Math.floor(Math.log10(rough)));
    double step =
        Arrays.stream(new double[] {1, 2, 5})
                .filter(factor -> factor * power * 1.45 >= rough)
                .findFirst()
                .orElse(10)
            * power;
    double first = Math.ceil(low / step - 1e-9);
    int steps = (int) (Math.floor(high / step + 1e-9) - first);
    return IntStream.rangeClosed(0, steps).mapToDouble(i -> (first + i) * step).toArray();
  }
}
