package napa.design;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import napa.math.Rows;
import napa.math.Vectors;
import napa.stage.Column;
import napa.stage.Tile;

/**
 * Shuffles the labels of two plain groups. A subject keeps its gaps, so with gaps the sizes of the
 * groups change from one shuffle to the next.
 *
 * @param subsets the rows of one group in each shuffle
 * @param ofCases whether that group is the case group
 */
record LabelShuffles(int[][] subsets, boolean ofCases) implements Relabelling {
  /** One group's part of the tests of a shuffle, by location. */
  private record Group(double[] error, double[] unitError, double[] df) {
    Group(int width) {
      this(new double[width], new double[width], new double[width]);
    }
  }

  /** The counts, sums and sums of squares of some subsets of the rows: by subset, then location. */
  private record Sums(float[][] counts, float[][] sums, float[][] squares) {
    static Sums of(float[][] rows, float[][] present, int[][] subsets) {
      int width = rows[0].length;
      Sums found =
          new Sums(
              new float[subsets.length][present.length == 0 ? 0 : width],
              new float[subsets.length][width],
              new float[subsets.length][width]);
      SubsetSums.add(rows, subsets, found.sums, found.squares);
      if (present.length > 0) {
        SubsetSums.add(present, subsets, found.counts, new float[0][]);
      } else {
        Arrays.fill(found.counts, new float[width]);
        Arrays.fill(found.counts[0], subsets[0].length);
      }
      return found;
    }
  }

  @Override
  public int count() {
    return subsets.length;
  }

  @Override
  public void run(double[][] values, Tile observed, ObjIntConsumer<Tile> each) {
    int width = observed.size();
    double[] n1 = observed.get(Column.N_CASE);
    double[] n2 = observed.get(Column.N_CONTROL);
    double[] centre =
        Vectors.of(
            width,
            i ->
                (n1[i] * observed.get(Column.MEAN_CASE)[i]
                        + n2[i] * observed.get(Column.MEAN_CONTROL)[i])
                    / (n1[i] + n2[i]));
    float[][] rows = Rows.standardised(values, centre, observed.get(Column.SPREAD));
    boolean gaps = IntStream.range(0, width).anyMatch(i -> n1[i] + n2[i] < values.length);
    float[][] present = gaps ? Rows.present(values) : new float[0][];
    Sums all = Sums.of(rows, present, new int[][] {IntStream.range(0, rows.length).toArray()});

    Group summed = new Group(width);
    Group rest = new Group(width);
    Tile tests = withNewColumns(observed, ofCases ? summed : rest, ofCases ? rest : summed, gaps);
    for (int first = 0; first < subsets.length; first += CHUNK) {
      int[][] chunk = Arrays.copyOfRange(subsets, first, Math.min(subsets.length, first + CHUNK));
      Sums some = Sums.of(rows, present, chunk);
      for (int s = 0; s < chunk.length; s++) {
        test(some, s, all, rows.length, summed, rest, tests.get(Column.DIFFERENCE));
        if (gaps) {
          double[] cases = tests.get(Column.CASE_UNIT_ERROR);
          double[] controls = tests.get(Column.CONTROL_UNIT_ERROR);
          Arrays.setAll(
              tests.get(Column.SKEW_FACTOR), i -> TwoGroups.skewFactor(cases[i], controls[i]));
        }
        each.accept(tests, first + s);
      }
    }
  }

  private static Tile withNewColumns(Tile observed, Group cases, Group controls, boolean gaps) {
    return (gaps ? observed.with(Column.SKEW_FACTOR, i -> 0) : observed)
        .with(Column.DIFFERENCE, i -> 0)
        .with(Column.CASE_ERROR, cases.error)
        .with(Column.CASE_UNIT_ERROR, cases.unitError)
        .with(Column.CASE_DF, cases.df)
        .with(Column.CONTROL_ERROR, controls.error)
        .with(Column.CONTROL_UNIT_ERROR, controls.unitError)
        .with(Column.CONTROL_DF, controls.df);
  }

  private void test(
      Sums some, int s, Sums all, int rows, Group summed, Group rest, double[] difference) {
    int size = subsets[0].length;
    double sign = ofCases ? 1 : -1;
    for (int i = 0; i < difference.length; i++) {
      double n1 = some.counts[s][i];
      double n2 = all.counts[0][i] - n1;
      double inverse1 = 1 / n1;
      double inverse2 = 1 / n2;
      double sum1 = some.sums[s][i];
      double sum2 = all.sums[0][i] - sum1;
      double within1 = some.squares[s][i] - sum1 * sum1 * inverse1;
      double within2 = all.squares[0][i] - (double) some.squares[s][i] - sum2 * sum2 * inverse2;
      boolean testable =
          Untested.isEnough(n1, size)
              && Untested.isEnough(n2, rows - size)
              && within1 + within2 > Rows.FLOAT_NOISE * (n1 + n2);
      difference[i] = sign * (sum1 * inverse1 - sum2 * inverse2);
      summed.error[i] = testable && within1 > 0 ? within1 * inverse1 / (n1 - 1) : 0;
      rest.error[i] = testable && within2 > 0 ? within2 * inverse2 / (n2 - 1) : 0;
      summed.unitError[i] = inverse1;
      rest.unitError[i] = inverse2;
      summed.df[i] = n1 - 1;
      rest.df[i] = n2 - 1;
    }
  }
}
