package napa.model;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import napa.math.Rows;
import napa.math.Vectors;
import napa.shard.Column;
import napa.shard.Tile;

/**
 * Imitates two groups whose variances differ, which shuffled labels cannot. Each group's residuals
 * are divided by its shrunk standard deviation and pooled. Both groups are drawn from that pool,
 * with replacement, and get their own deviations back.
 *
 * @param caseDraws the rows that each draw gives the case group
 */
record ScaledDraws(int[] cases, int[][] caseDraws, int[][] controlDraws, Pooling pooling)
    implements Relabelling {
  /** Keeps a group without any spread from being divided by 0. */
  private static final double LEAST_SHARE = 1e-4;

  @Override
  public int count() {
    return caseDraws.length;
  }

  @Override
  public void run(double[][] values, Tile observed, ObjIntConsumer<Tile> each) {
    int width = observed.size();
    double[] df1 = observed.get(Column.CASE_DF);
    double[] df2 = observed.get(Column.CONTROL_DF);
    double[] first = new double[width];
    double[] second = new double[width];
    GroupScore.Parts parts = new GroupScore.Parts(observed);
    double[] squares = parts.squares();
    double[] g = parts.shares(squares, pooling);
    for (int i = 0; i < width; i++) {
      first[i] = Math.sqrt(Math.max(g[i], LEAST_SHARE) * squares[i] / df1[i]);
      second[i] = Math.sqrt(Math.max(1 - g[i], LEAST_SHARE) * squares[i] / df2[i]);
    }
    // Residuals vary less than the noise, by df/n.
    float[][] rows =
        Rows.standardised(
            values,
            observed.get(Column.MEAN_CONTROL),
            Vectors.of(width, i -> second[i] * Math.sqrt(df2[i] / (df2[i] + 1))));
    float[][] asCases =
        Rows.standardised(
            values,
            observed.get(Column.MEAN_CASE),
            Vectors.of(width, i -> first[i] * Math.sqrt(df1[i] / (df1[i] + 1))));
    Arrays.stream(cases).forEach(row -> rows[row] = asCases[row]);
    GroupTests tests = new GroupTests(values, observed, cases.length, first, second);
    for (int from = 0; from < count(); from += CHUNK) {
      var drawnCases = GroupTests.Sums.of(rows, tests.present, Relabelling.chunk(caseDraws, from));
      var drawnControls =
          GroupTests.Sums.of(rows, tests.present, Relabelling.chunk(controlDraws, from));
      for (int s = 0; s < drawnCases.size(); s++) {
        each.accept(tests.of(drawnCases.get(s), drawnControls.get(s)), from + s);
      }
    }
  }
}
