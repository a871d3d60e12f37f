package napa.subjects;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import napa.io.table.dialect.CsvWriter;
import napa.math.Moments;
import napa.math.Vectors;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/** Finds the values of a covariate that would decide the fit on their own. */
final class Extremes {
  private static final Pattern CODE =
      Pattern.compile("-[1-9]|9|-?(9+[7-9]|88+|77+|666+|9+\\.9+)|-10{3,}");
  private static final double MOST_DEVIATIONS = 8;
  private static final double MOST_LEVERAGE = 0.15;

  private Extremes() {}

  /** The values that look like codes for "missing", and lie far from all the others. */
  static List<Double> codes(double[] values) {
    double[] distinct = Vectors.distinct(values);
    double[] others = Arrays.stream(distinct).filter(value -> !isCode(value)).toArray();
    return Arrays.stream(distinct)
        .filter(
            value ->
                isCode(value)
                    && others.length > 0
                    && (isFar(value, others) || isBesideShortScale(value, values, distinct)))
        .boxed()
        .toList();
  }

  /** The rows that lie many robust deviations from the median, and weigh much in the fit. */
  static int[] rows(double[] values) {
    double median = new Median().evaluate(values);
    double[] distances = Vectors.of(values.length, i -> Math.abs(values[i] - median));
    // Where most values are equal, the others set the scale.
    double deviation =
        1.4826
            * new Median()
                .evaluate(Arrays.stream(distances).filter(distance -> distance > 0).toArray());
    Moments all = Moments.of(values);
    return IntStream.range(0, values.length)
        .filter(
            i ->
                distances[i] > MOST_DEVIATIONS * deviation
                    && Math.pow(values[i] - all.mean(), 2) > MOST_LEVERAGE * all.squares())
        .toArray();
  }

  /**
   * Whether a code stands beside a few whole numbers. Those that run evenly about 0 or through −2
   * are all steps of the scale, and so is a −1 that is as common as the others. Counts start from
   * 0, and can reach 9.
   */
  private static boolean isBesideShortScale(double code, double[] values, double[] sorted) {
    double largest = sorted[sorted.length - 1];
    double[] steps = Arrays.stream(sorted).filter(value -> value >= 0 && value != code).toArray();
    if (largest > 10
        || steps.length < 2
        || Arrays.stream(sorted).anyMatch(value -> value != Math.rint(value))) {
      return false;
    }
    if (code > 0) {
      return steps[0] == 1 && steps[steps.length - 1] == steps.length && steps.length <= 5;
    }
    boolean common =
        Arrays.stream(values).filter(value -> value == code).count()
            >= 0.75 * values.length / sorted.length;
    return sorted[0] != -largest
        && !(steps[0] == 0 && (ArrayUtils.contains(sorted, -2) || (sorted[0] == -1 && common)));
  }

  private static boolean isCode(double value) {
    return CODE.matcher(CsvWriter.format(value)).matches();
  }

  private static boolean isFar(double code, double[] sorted) {
    double range = sorted[sorted.length - 1] - sorted[0];
    double gap = Math.max(sorted[0] - code, code - sorted[sorted.length - 1]);
    if (sorted.length == 1) {
      // Two values are two categories, such as −1 and 1.
      return Math.abs(code) >= 99 && gap > Math.abs(code) / 2;
    }
    if (code < 0 && sorted[0] >= 0) {
      // Nothing else is negative.
      return gap > 1.5 * range / (sorted.length - 1)
          && (gap > 3 * range / (sorted.length - 1) || range <= 1);
    }
    return gap > (Math.abs(code) >= 99 ? 1 : Math.abs(code) < 10 ? 5 : 2) * range;
  }
}
