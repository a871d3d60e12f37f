package napa.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import napa.math.Rows;
import napa.shard.Column;
import napa.shard.Tile;

/** Turns the sums of two groups, in one relabelling after another, into a tile of tests. */
final class GroupTests {
  /** The counts, sums and sums of squares of one group, by location. */
  record Sums(float[] counts, float[] sums, float[] squares) {
    /**
     * Of each subset of the rows.
     *
     * @param present 1 where a row has a value; no rows if all have
     */
    static List<Sums> of(float[][] rows, float[][] present, int[][] subsets) {
      int width = rows[0].length;
      float[][] counts = new float[subsets.length][present.length == 0 ? 0 : width];
      float[][] sums = new float[subsets.length][width];
      float[][] squares = new float[subsets.length][width];
      SubsetSums.add(rows, subsets, sums, squares);
      if (present.length > 0) {
        SubsetSums.add(present, subsets, counts, new float[0][]);
      } else {
        Arrays.fill(counts, new float[width]);
        Arrays.fill(counts[0], subsets[0].length);
      }
      return IntStream.range(0, subsets.length)
          .mapToObj(s -> new Sums(counts[s], sums[s], squares[s]))
          .toList();
    }

    void setTo(Sums all, Sums others) {
      Rows.subtract(counts, all.counts, others.counts);
      Rows.subtract(sums, all.sums, others.sums);
      Rows.subtract(squares, all.squares, others.squares);
    }
  }

  private final Tile tests;
  private final int cases;
  private final int controls;
  private final double[] caseScale;
  private final double[] controlScale;
  final float[][] present;

  /** Takes the size of each group, and what its standardised values are multiplied by. */
  GroupTests(
      double[][] values, Tile observed, int cases, double[] caseScale, double[] controlScale) {
    double[] n1 = observed.get(Column.N_CASE);
    double[] n2 = observed.get(Column.N_CONTROL);
    boolean gaps = IntStream.range(0, n1.length).anyMatch(i -> n1[i] + n2[i] < values.length);
    this.present = gaps ? Rows.present(values) : new float[0][];
    this.cases = cases;
    this.controls = values.length - cases;
    this.caseScale = caseScale;
    this.controlScale = controlScale;
    // Copies, which each relabelling overwrites.
    this.tests = observed.select(IntStream.range(0, n1.length).toArray());
  }

  Tile of(Sums first, Sums second) {
    double[] difference = tests.get(Column.DIFFERENCE);
    double[] a = tests.get(Column.CASE_SQUARED_SE);
    double[] b = tests.get(Column.CONTROL_SQUARED_SE);
    if (present.length > 0) {
      resize(first.counts, second.counts);
    }
    double[] inverse1 = tests.get(Column.CASE_UNIT_ERROR);
    double[] inverse2 = tests.get(Column.CONTROL_UNIT_ERROR);
    for (int i = 0; i < difference.length; i++) {
      double n1 = first.counts[i];
      double n2 = second.counts[i];
      double mean1 = first.sums[i] * inverse1[i];
      double mean2 = second.sums[i] * inverse2[i];
      double within1 = first.squares[i] - mean1 * first.sums[i];
      double within2 = second.squares[i] - mean2 * second.sums[i];
      boolean testable =
          Untested.isEnough(n1, cases)
              && Untested.isEnough(n2, controls)
              && within1 + within2 > Rows.FLOAT_NOISE * (n1 + n2);
      difference[i] = caseScale[i] * mean1 - controlScale[i] * mean2;
      a[i] = testable && within1 > 0 ? within1 * caseScale[i] * caseScale[i] / (n1 * (n1 - 1)) : 0;
      b[i] =
          testable && within2 > 0
              ? within2 * controlScale[i] * controlScale[i] / (n2 * (n2 - 1))
              : 0;
    }
    return tests;
  }

  /** A subject keeps its gaps, so the groups' sizes change from one relabelling to the next. */
  private void resize(float[] n1, float[] n2) {
    double[] inverse1 = tests.get(Column.CASE_UNIT_ERROR);
    double[] inverse2 = tests.get(Column.CONTROL_UNIT_ERROR);
    double[] df1 = tests.get(Column.CASE_DF);
    double[] df2 = tests.get(Column.CONTROL_DF);
    double[] skewFactor = tests.get(Column.SKEW_FACTOR);
    for (int i = 0; i < n1.length; i++) {
      inverse1[i] = 1.0 / n1[i];
      inverse2[i] = 1.0 / n2[i];
      df1[i] = n1[i] - 1;
      df2[i] = n2[i] - 1;
      skewFactor[i] = TwoGroups.skewFactor(inverse1[i], inverse2[i]);
    }
  }
}
