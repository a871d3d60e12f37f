package napa.math;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Small operations on arrays of doubles. */
public final class Vectors {
  private Vectors() {}

  public static double[] of(int size, IntToDoubleFunction element) {
    double[] values = new double[size];
    Arrays.setAll(values, element);
    return values;
  }

  public static double[] filled(int size, double value) {
    double[] values = new double[size];
    Arrays.fill(values, value);
    return values;
  }

  /** 0, 1, 2 and so on. */
  public static int[] indices(int size) {
    int[] indices = new int[size];
    for (int i = 0; i < size; i++) {
      indices[i] = i;
    }
    return indices;
  }

  /** The indices of the values that pass a test. */
  public static int[] where(double[] values, DoublePredicate test) {
    return IntStream.range(0, values.length).filter(i -> test.test(values[i])).toArray();
  }

  public static double[] select(double[] values, int[] indices) {
    double[] selected = new double[indices.length];
    for (int i = 0; i < indices.length; i++) {
      selected[i] = values[indices[i]];
    }
    return selected;
  }

  public static int[] select(int[] values, int[] indices) {
    int[] selected = new int[indices.length];
    for (int i = 0; i < indices.length; i++) {
      selected[i] = values[indices[i]];
    }
    return selected;
  }

  public static double[] concat(List<double[]> parts) {
    double[] all = new double[parts.stream().mapToInt(part -> part.length).sum()];
    int at = 0;
    for (double[] part : parts) {
      System.arraycopy(part, 0, all, at, part.length);
      at += part.length;
    }
    return all;
  }

  /** The distinct values, in ascending order. */
  public static double[] distinct(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    int kept = 0;
    for (double value : sorted) {
      if (kept == 0 || value != sorted[kept - 1]) {
        sorted[kept++] = value;
      }
    }
    return Arrays.copyOf(sorted, kept);
  }

  /** Where each number below {@code size} stands among some distinct ones, or −1. */
  public static int[] inverse(int[] numbers, int size) {
    int[] places = new int[size];
    Arrays.fill(places, -1);
    for (int place = 0; place < numbers.length; place++) {
      places[numbers[place]] = place;
    }
    return places;
  }

  public static double[] centred(double[] values) {
    double mean = Moments.ofFinite(values).mean();
    return of(values.length, i -> values[i] - mean);
  }

  /** In four sums, which the processor can work on at once. */
  public static double dot(double[] left, double[] right) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int i = 0;
    for (; i < left.length - 3; i += 4) {
      a += left[i] * right[i];
      b += left[i + 1] * right[i + 1];
      c += left[i + 2] * right[i + 2];
      d += left[i + 3] * right[i + 3];
    }
    for (; i < left.length; i++) {
      a += left[i] * right[i];
    }
    return (a + b) + (c + d);
  }

  /** Takes out of the values what lies along a direction of length 1, and returns how much. */
  public static double removeProjection(double[] values, double[] direction) {
    double projection = dot(direction, values);
    for (int i = 0; i < values.length; i++) {
      values[i] -= projection * direction[i];
    }
    return projection;
  }

  public static double[] scaled(double[] values, double factor) {
    double[] scaled = new double[values.length];
    for (int i = 0; i < scaled.length; i++) {
      scaled[i] = factor * values[i];
    }
    return scaled;
  }

  public static double[] sum(double[] left, double[] right) {
    return of(left.length, i -> left[i] + right[i]);
  }

  /** Element by element. */
  public static double[] product(double[] left, double[] right) {
    double[] product = new double[left.length];
    for (int i = 0; i < product.length; i++) {
      product[i] = left[i] * right[i];
    }
    return product;
  }

  /** Σ x·y·z, likewise. */
  public static double dot(double[] x, double[] y, double[] z) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int i = 0;
    for (; i < x.length - 3; i += 4) {
      a += x[i] * y[i] * z[i];
      b += x[i + 1] * y[i + 1] * z[i + 1];
      c += x[i + 2] * y[i + 2] * z[i + 2];
      d += x[i + 3] * y[i + 3] * z[i + 3];
    }
    for (; i < x.length; i++) {
      a += x[i] * y[i] * z[i];
    }
    return (a + b) + (c + d);
  }

  /**
   * 1 or 0, from the sign of the difference: a branch that is a coin toss costs more. Neither may
   * be NaN.
   */
  public static int oneIfAtMost(double value, double limit) {
    return (int) (~Double.doubleToRawLongBits(limit - value + 0.0) >>> 63);
  }

  /** How many of the sorted values are at most {@code limit}. */
  public static int countAtMost(double[] sorted, double limit) {
    return countAtMost(sorted, sorted.length, limit);
  }

  /** The same among the first {@code size} values. */
  public static int countAtMost(double[] sorted, int size, double limit) {
    int low = 0;
    int high = size;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] <= limit) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** How many of the sorted values are below {@code limit}. */
  public static int countBelow(double[] sorted, double limit) {
    return countAtMost(sorted, Math.nextDown(limit));
  }

  /** The indices that sort the values; equal values keep their order. */
  public static int[] order(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    int[] order = new int[values.length];
    int[] ties = new int[values.length];
    for (int i = 0; i < values.length; i++) {
      int first = countBelow(sorted, values[i]);
      order[first + ties[first]++] = i;
    }
    return order;
  }

  public static int[] order(int[] values) {
    return order(Arrays.stream(values).asDoubleStream().toArray());
  }

  /** Where each value stands among the distinct ones. */
  public static int[] places(double[] distinct, double[] values) {
    int[] places = new int[values.length];
    int place = 0;
    for (int i = 0; i < places.length; i++) {
      // On a grid, a value is mostly the one before it or the next.
      if (distinct[place] != values[i]) {
        boolean next = place + 1 < distinct.length && distinct[place + 1] == values[i];
        place = next ? place + 1 : countBelow(distinct, values[i]);
      }
      places[i] = place;
    }
    return places;
  }
}
