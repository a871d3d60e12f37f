package napa.model;

import java.util.Arrays;
import napa.math.Vectors;
import napa.shard.Column;
import napa.shard.Tile;

/**
 * The score of pairs, which is that of their t. Only U is pooled: it is the mean of the pairs' sums
 * over their spread, which no swap changes, unless the two conditions differ in their variances.
 */
record PairScore() implements Score.Pooled {
  @Override
  public double[] z(Tile tests, Pooling pooling) {
    double[] t = tests.get(Column.STATISTIC);
    double[] df = tests.get(Column.DF);
    double[] inverseDf = new double[t.length];
    for (int i = 0; i < t.length; i++) {
      inverseDf[i] = 1 / df[i];
    }
    return Skew.removed(Score.normal(t, inverseDf), tests, pooling);
  }

  @Override
  public String description() {
    return Skew.DESCRIPTION;
  }

  @Override
  public VarianceSums sums(Tile tests) {
    double[] tie = tests.get(Column.TIE);
    return new VarianceSums(
        tie.length,
        Arrays.stream(tie).sum(),
        Vectors.dot(tie, tie),
        0,
        Arrays.stream(tests.get(Column.SKEWNESS)).sum());
  }

  @Override
  public double heterogeneity(VarianceSums sums) {
    return sums.variance();
  }

  /** A swap leaves each difference as large as it was, whatever the variances. */
  @Override
  public boolean isImitatedWhenUnequal() {
    return true;
  }

  @Override
  public double[] auxiliary(Tile tests, Pooling pooling, boolean unequal) {
    double[] spread = tests.get(Column.SPREAD);
    return Vectors.of(
        spread.length,
        i -> {
          double mean = tests.get(Column.MEAN_CASE)[i] + tests.get(Column.MEAN_CONTROL)[i];
          double tie = pooling.shrink(tests.get(Column.TIE)[i], pooling.sums().meanDeparture());
          // The mean difference over the differences' standard deviation, with divisor n.
          double change = tests.get(Column.STATISTIC)[i] / Math.sqrt(tests.get(Column.DF)[i]);
          double regression = unequal ? tie * change * Math.hypot(1, change) : 0;
          return spread[i] > 0 ? mean / spread[i] - regression : 0;
        });
  }
}
