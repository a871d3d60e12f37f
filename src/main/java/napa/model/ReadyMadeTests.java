package napa.model;

import napa.math.Tails;
import napa.math.Vectors;
import napa.shard.Column;
import napa.shard.Tile;

/**
 * Tests made elsewhere. The three rows are the statistic, the p-value and the auxiliary statistic.
 * A statistic without a p-value is a z-score.
 */
public record ReadyMadeTests(boolean hasStatistic, boolean hasP, boolean hasAuxiliary)
    implements Design, Score {

  @Override
  public int rows() {
    return 3;
  }

  @Override
  public Relabelling relabelling(Shuffles shuffles) {
    return new SignFlips(new int[0][]);
  }

  @Override
  public Score score() {
    return this;
  }

  /** NaN where there is no statistic to give the sign. */
  @Override
  public double[] z(Tile tests, Pooling pooling) {
    double[] statistic = tests.get(Column.STATISTIC);
    return hasP
        ? Vectors.of(
            statistic.length,
            i -> Math.signum(statistic[i]) * Tails.normalScore(tests.get(Column.P)[i]))
        : statistic;
  }

  @Override
  public double[] p(Tile tests, double[] z) {
    return tests.get(Column.P);
  }

  @Override
  public double labellings() {
    return 1;
  }

  @Override
  public boolean givesTests() {
    return true;
  }

  @Override
  public void measure(double[][] values, Strip strip) {
    for (int i = 0; i < strip.width; i++) {
      double statistic = values[0][i];
      double p = hasP || Double.isNaN(statistic) ? values[1][i] : Tails.normal(statistic);
      double auxiliary = hasAuxiliary ? values[2][i] : 0;
      if (Double.isNaN(p + auxiliary) || (hasStatistic && Double.isNaN(statistic))) {
        strip.untested[i] = Untested.MISSING;
      }
      strip.column(Column.STATISTIC)[i] = statistic;
      // A p that was rounded to 0 would give τ = 0, which means that screening found nothing.
      strip.column(Column.P)[i] = Math.max(p, Double.MIN_NORMAL);
      strip.column(Column.AUXILIARY)[i] = auxiliary;
    }
  }
}
