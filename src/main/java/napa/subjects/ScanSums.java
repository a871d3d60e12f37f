package napa.subjects;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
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
    FRACTIONAL
  }

  double get(Sum sum, int scan) {
    return totals[sum.ordinal()][scan];
  }

  /** The root mean square of one scan's values. */
  double size(int scan) {
    return Math.sqrt(get(Sum.SQUARE, scan) / get(Sum.COUNT, scan));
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

      fingerprints[scan] += print;
      totals[Sum.COUNT.ordinal()][scan] += count;
      totals[Sum.VALUE.ordinal()][scan] += sum;
      totals[Sum.SQUARE.ordinal()][scan] += squares;
      totals[Sum.DISTANCE.ordinal()][scan] += distance;
      totals[Sum.NONZERO.ordinal()][scan] += nonzero;
      totals[Sum.FRACTIONAL.ordinal()][scan] += fractional;
    }
  }

  private static long mix(long bits) {
    long mixed = (bits ^ (bits >>> 31)) * 0x9e3779b97f4a7c15L;
    return mixed ^ (mixed >>> 29);
  }
}
