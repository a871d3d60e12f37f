package napa.subjects;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import napa.math.Moments;
import napa.math.Vectors;
import napa.model.Block;
import napa.model.GroupMoments;
import napa.model.Values;

/**
 * What the checks of a cohort need to know of each scan. Those of tiles add up.
 *
 * @param totals by {@link Sum}, then by scan
 * @param fingerprints by scan; equal for equal values at the same locations
 */
public record ScanSums(double[][] totals, long[] fingerprints) implements Serializable {
  /** Over the locations at which the scans differ. */
  enum Sum {
    COUNT,
    VALUE,
    SQUARE,
    /** Of the squared distance from the location's mean, in its variances. */
    DISTANCE,
    NONZERO,
    FRACTIONAL,
    /** Zeros where the other scans' values lie well away from zero. */
    STRAY_ZEROS,
    /** Zeros where the others are continuous and of both signs, which rounding can explain. */
    SIGNED_ZEROS
  }

  /** Whole numbers this large are a scaled measure, not counts. */
  private static final double LARGEST_COUNT = 100;

  double get(Sum sum, int scan) {
    return totals[sum.ordinal()][scan];
  }

  /** From values that have a row for each scan. */
  public static ScanSums of(Values scans) {
    ScanSums sums =
        new ScanSums(new double[Sum.values().length][scans.rows()], new long[scans.rows()]);
    Block.forEachStrip(scans, sums::add);
    return sums;
  }

  public ScanSums plus(ScanSums other) {
    double[][] sum = new double[totals.length][];
    Arrays.setAll(
        sum, k -> Vectors.of(fingerprints.length, scan -> totals[k][scan] + other.totals[k][scan]));
    long[] prints = new long[fingerprints.length];
    Arrays.setAll(prints, scan -> fingerprints[scan] + other.fingerprints[scan]);
    return new ScanSums(sum, prints);
  }

  private void add(Block block) {
    int width = block.sites().size();
    long[] places = Arrays.stream(block.sites().locations()).mapToLong(ScanSums::mix).toArray();
    GroupMoments all = GroupMoments.of(block.values(), IntStream.range(0, block.rows()).toArray());
    double[] mean = all.mean();
    double[] precision =
        Vectors.of(width, i -> all.squares()[i] > 0 ? all.count()[i] / all.squares()[i] : 0);
    Map<Integer, Optional<Sum>> zeros = new HashMap<>();
    for (int scan = 0; scan < block.rows(); scan++) {
      double[] row = block.values()[scan];
      int count = 0;
      int nonzero = 0;
      int fractional = 0;
      double sum = 0;
      double squares = 0;
      double distance = 0;
      long print = 0;
      for (int i = 0; i < width; i++) {
        double value = row[i];
        if (precision[i] > 0 && !Double.isNaN(value)) {
          count++;
          sum += value;
          squares += value * value;
          distance += (value - mean[i]) * (value - mean[i]) * precision[i];
          if (value != 0) {
            nonzero++;
            fractional += value == Math.rint(value) ? 0 : 1;
            print += mix(Double.doubleToRawLongBits(value) + places[i]);
          }
        }
      }
      for (int i = 0; nonzero < count && i < width; i++) {
        if (row[i] == 0 && precision[i] > 0) {
          int own = scan;
          zeros
              .computeIfAbsent(i, at -> kindOfZero(block.column(at)))
              .ifPresent(kind -> totals[kind.ordinal()][own]++);
        }
      }
      fingerprints[scan] += print;
      totals[Sum.COUNT.ordinal()][scan] += count;
      totals[Sum.VALUE.ordinal()][scan] += sum;
      totals[Sum.SQUARE.ordinal()][scan] += squares;
      totals[Sum.DISTANCE.ordinal()][scan] += distance;
      totals[Sum.NONZERO.ordinal()][scan] += nonzero;
      totals[Sum.FRACTIONAL.ordinal()][scan] += fractional;
    }
  }

  /** Nothing where a zero is an ordinary value, as in binary maps, counts and probabilities. */
  private static Optional<Sum> kindOfZero(double[] column) {
    double[] others = Arrays.stream(column).filter(value -> value != 0).toArray();
    Moments moments = Moments.of(others);
    boolean continuous = Arrays.stream(others).anyMatch(value -> value != Math.rint(value));
    if (others.length < Math.max(4, column.length / 3)
        || moments.squares() == 0
        || !(continuous || Math.abs(moments.mean()) >= LARGEST_COUNT)) {
      return Optional.empty();
    }
    // A few values can lie close together by chance.
    if (Math.abs(moments.mean()) > (3 + 12.0 / others.length) * moments.standardDeviation()) {
      return Optional.of(Sum.STRAY_ZEROS);
    }
    boolean signed = Arrays.stream(others).anyMatch(value -> value < 0);
    return signed ? Optional.of(Sum.SIGNED_ZEROS) : Optional.empty();
  }

  private static long mix(long bits) {
    long mixed = (bits ^ (bits >>> 31)) * 0x9e3779b97f4a7c15L;
    return mixed ^ (mixed >>> 29);
  }
}
