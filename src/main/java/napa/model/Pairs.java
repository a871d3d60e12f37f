package napa.model;

import java.util.stream.IntStream;
import napa.math.Tails;
import napa.shard.Column;

/**
 * Each subject measured in both groups: rows 2k and 2k + 1 are the k-th subject as case and as
 * control. The test is the one-sample t of the differences, and relabelling flips their signs.
 */
public final class Pairs implements Design {
  private final int pairs;

  public Pairs(int pairs) {
    this.pairs = pairs;
  }

  @Override
  public int rows() {
    return 2 * pairs;
  }

  @Override
  public Relabelling relabelling(Shuffles shuffles) {
    return new SignFlips(shuffles.flips(pairs));
  }

  @Override
  public Score score() {
    return new PairScore();
  }

  @Override
  public double labellings() {
    return Math.pow(2, pairs);
  }

  @Override
  public boolean givesTests() {
    return true;
  }

  @Override
  public void measure(double[][] values, Strip strip) {
    double[][] differences = combined(values, 1, -1);
    int[] all = IntStream.range(0, pairs).toArray();
    GroupMoments change = GroupMoments.of(differences, all);
    GroupMoments sum = GroupMoments.of(combined(values, 1, 1), all);
    GroupMoments first = GroupMoments.of(combined(values, 1, 0), all);
    GroupMoments second = GroupMoments.of(combined(values, 0, 1), all);
    for (int i = 0; i < strip.width; i++) {
      double n = change.count()[i];
      double size =
          Math.abs(first.mean()[i]) + Math.abs(second.mean()[i]) + Math.sqrt(sum.squares()[i] / n);
      if (!Untested.isEnough(n, pairs)) {
        strip.untested[i] = Untested.TOO_FEW_VALUES;
      } else if (Math.sqrt(change.squares()[i] / n) <= 4 * Math.ulp(size)) {
        // Adding one constant to every value gives differences that vary by rounding alone.
        strip.untested[i] = Untested.CONSTANT;
      }
      boolean tested = strip.untested[i] == null;
      double t = change.mean()[i] / Math.sqrt(change.error(i));
      double slope = (first.squares()[i] - second.squares()[i]) / change.squares()[i];
      double left = sum.squares()[i] - slope * slope * change.squares()[i];
      strip.column(Column.N_CASE)[i] = n;
      strip.column(Column.N_CONTROL)[i] = n;
      strip.column(Column.MEAN_CASE)[i] = first.mean()[i];
      strip.column(Column.MEAN_CONTROL)[i] = second.mean()[i];
      strip.column(Column.DIFFERENCE)[i] = change.mean()[i];
      strip.column(Column.CASE_SQUARED_SE)[i] = first.error(i);
      strip.column(Column.CONTROL_SQUARED_SE)[i] = second.error(i);
      strip.column(Column.EFFECT_SIZE)[i] = t / Math.sqrt(n);
      strip.column(Column.DF)[i] = n - 1;
      strip.column(Column.SKEWNESS)[i] = Skew.of(change.cubesAbout(i, 0), change.squares()[i]);
      strip.column(Column.SKEW_FACTOR)[i] = 1 / Math.sqrt(n);
      boolean level = Math.sqrt(sum.squares()[i] / n) <= 4 * Math.ulp(size);
      strip.column(Column.SPREAD)[i] = level ? 0 : Math.sqrt(sum.squares()[i] / n);
      strip.column(Column.TIE)[i] =
          level
              ? 0
              : slope
                  * change.squares()[i]
                  / Math.sqrt(
                      sum.squares()[i]
                          * (change.squares()[i] + n * change.mean()[i] * change.mean()[i]));
      strip.column(Column.STATISTIC)[i] = t;
      strip.column(Column.P)[i] = tested ? Tails.student(t, n - 1) : Double.NaN;
      strip.column(Column.AUXILIARY)[i] =
          left > 1e-12 * sum.squares()[i]
              ? (sum.mean()[i] - slope * change.mean()[i]) / Math.sqrt(left / (n - 1))
              : 0;
    }
  }

  /** A gap in either half of a pair is a gap in the result, even where its factor is 0. */
  static double[][] combined(double[][] values, double caseFactor, double controlFactor) {
    int pairs = values.length / 2;
    double[][] rows = new double[pairs][values[0].length];
    for (int pair = 0; pair < pairs; pair++) {
      for (int i = 0; i < rows[pair].length; i++) {
        rows[pair][i] = caseFactor * values[2 * pair][i] + controlFactor * values[2 * pair + 1][i];
      }
    }
    return rows;
  }
}
