package napa.design;

import java.util.Arrays;
import java.util.stream.IntStream;
import napa.stage.Column;

/** Two independent groups, one row a subject. Relabelling shuffles the group labels. */
public final class TwoGroups implements Design {
  /** Below this share of the total, what is left within groups is the rounding of floats. */
  static final double FLOAT_NOISE = 2e-6;

  private final int[] cases;
  private final int[] controls;

  /**
   * Only one group is summed. Which one does not depend on its name, so a swap only flips signs.
   */
  private final boolean sumsCases;

  private final int[][] subsets;

  public TwoGroups(boolean[] isCase, Shuffles shuffles) {
    cases = IntStream.range(0, isCase.length).filter(row -> isCase[row]).toArray();
    controls = IntStream.range(0, isCase.length).filter(row -> !isCase[row]).toArray();
    sumsCases = cases.length == controls.length ? isCase[0] : cases.length < controls.length;
    subsets = shuffles.subsets(isCase.length, sumsCases ? cases : controls);
  }

  @Override
  public int rows() {
    return cases.length + controls.length;
  }

  @Override
  public int shuffles() {
    return subsets.length;
  }

  @Override
  public double labellings() {
    return Shuffles.choices(rows(), cases.length);
  }

  @Override
  public boolean isPlain() {
    return true;
  }

  @Override
  public void measure(double[][] values, Strip strip) {
    GroupMoments first = GroupMoments.of(values, cases);
    GroupMoments second = GroupMoments.of(values, controls);
    double[] centre = new double[strip.width];
    double[] scale = new double[strip.width];
    boolean gaps = false;
    for (int i = 0; i < strip.width; i++) {
      double n1 = first.count()[i];
      double n2 = second.count()[i];
      double within = first.squares()[i] + second.squares()[i];
      double difference = first.mean()[i] - second.mean()[i];
      double spread =
          Math.sqrt((within + difference * difference * n1 * n2 / (n1 + n2)) / (n1 + n2));
      strip.column(Column.N_CASE)[i] = n1;
      strip.column(Column.N_CONTROL)[i] = n2;
      strip.column(Column.MEAN_CASE)[i] = first.mean()[i];
      strip.column(Column.MEAN_CONTROL)[i] = second.mean()[i];
      strip.column(Column.DIFFERENCE)[i] = difference;
      strip.column(Column.CASE_ERROR)[i] = first.error(i);
      strip.column(Column.CONTROL_ERROR)[i] = second.error(i);
      strip.column(Column.CONTROL_WEIGHT)[i] = first.error(i) / (first.error(i) + second.error(i));
      strip.column(Column.SPREAD)[i] = spread;
      strip.column(Column.CASE_DF)[i] = n1 - 1;
      strip.column(Column.CONTROL_DF)[i] = n2 - 1;
      strip.column(Column.EFFECT_SIZE)[i] = difference / Math.sqrt(within / (n1 + n2 - 2));
      if (!Untested.isEnough(n1, cases.length) || !Untested.isEnough(n2, controls.length)) {
        strip.untested[i] = Untested.TOO_FEW_VALUES;
      } else if (within == 0) {
        strip.untested[i] = Untested.CONSTANT;
      } else {
        centre[i] = (n1 * first.mean()[i] + n2 * second.mean()[i]) / (n1 + n2);
        scale[i] = 1 / spread;
        gaps |= n1 + n2 < rows();
      }
    }
    int[] tested = strip.tested();
    if (tested.length > 0 && subsets.length > 0) {
      relabel(values, tested, centre, scale, gaps, strip);
    }
  }

  private void relabel(
      double[][] values, int[] tested, double[] centre, double[] scale, boolean gaps, Strip strip) {
    // The last subset is every row, which gives the totals.
    int all = subsets.length;
    int[][] summed = Arrays.copyOf(subsets, all + 1);
    summed[all] = IntStream.range(0, rows()).toArray();
    float[][] rows = new float[rows()][tested.length];
    for (int row = 0; row < rows.length; row++) {
      for (int k = 0; k < tested.length; k++) {
        int i = tested[k];
        float value = (float) ((values[row][i] - centre[i]) * scale[i]);
        rows[row][k] = Float.isNaN(value) ? 0 : value;
      }
    }
    float[][] sums = new float[all + 1][tested.length];
    float[][] squares = new float[all + 1][tested.length];
    SubsetSums.add(rows, summed, sums, squares);
    float[][] counts = gaps ? counts(values, tested, summed, rows) : fullCounts(tested.length);
    double[] inverse = new double[rows() + 1];
    Arrays.setAll(inverse, n -> 1.0 / n);
    int size = subsets[0].length;
    double sign = sumsCases ? 1 : -1;
    for (int s = 0; s < all; s++) {
      for (int k = 0; k < tested.length; k++) {
        int n1 = (int) counts[s][k];
        int n2 = (int) counts[all][k] - n1;
        double sum1 = sums[s][k];
        double sum2 = sums[all][k] - sum1;
        double within1 = squares[s][k] - sum1 * sum1 * inverse[n1];
        double within2 = squares[all][k] - (double) squares[s][k] - sum2 * sum2 * inverse[n2];
        boolean testable =
            Untested.isEnough(n1, size)
                && Untested.isEnough(n2, rows() - size)
                && within1 + within2 > FLOAT_NOISE * (n1 + n2);
        strip.shuffled[s][tested[k]] =
            testable
                ? ShuffledTest.welch(
                    sign * (sum1 * inverse[n1] - sum2 * inverse[n2]),
                    within1 > 0 ? within1 * inverse[n1] * inverse[n1 - 1] : 0,
                    within2 > 0 ? within2 * inverse[n2] * inverse[n2 - 1] : 0,
                    inverse[n1 - 1],
                    inverse[n2 - 1])
                : ShuffledTest.NOTHING;
      }
    }
  }

  private static float[][] counts(
      double[][] values, int[] tested, int[][] summed, float[][] buffer) {
    for (int row = 0; row < buffer.length; row++) {
      for (int k = 0; k < tested.length; k++) {
        buffer[row][k] = Double.isNaN(values[row][tested[k]]) ? 0 : 1;
      }
    }
    float[][] counts = new float[summed.length][tested.length];
    SubsetSums.add(buffer, summed, counts, new float[0][]);
    return counts;
  }

  private float[][] fullCounts(int width) {
    float[][] counts = new float[subsets.length + 1][];
    Arrays.fill(counts, new float[width]);
    Arrays.fill(counts[0], (float) subsets[0].length);
    counts[subsets.length] = new float[width];
    Arrays.fill(counts[subsets.length], (float) rows());
    return counts;
  }
}
