package napa.model;

import napa.math.Vectors;
import napa.shard.Column;
import napa.shard.Tile;

/**
 * The score of a linear model. HC2's variance over that of least squares, r, is shrunk towards its
 * mean over the locations, so that the test lies between the two.
 */
record RegressionScore(int columns, boolean ofMean) implements Score.Pooled {
  /** Below this, the variance of r is the rounding of floats. */
  private static final double ROUNDING = 1e-9;

  @Override
  public String description() {
    return ofMean
        ? Skew.DESCRIPTION
        : "The ratio of the HC2 variance to that of least squares was pooled over locations as far as it varied no more than under shuffling, and each test was turned into a normal score%s."
            .formatted(columns == 1 ? ", corrected for skewness" : "");
  }

  @Override
  public VarianceSums sums(Tile tests) {
    double[] ratio = tests.get(Column.VARIANCE_RATIO);
    double[] tie = tests.get(ofMean ? Column.SKEWNESS : Column.TIE);
    double[] sums = new double[4];
    for (int i = 0; i < ratio.length; i++) {
      if (Double.isFinite(ratio[i])) {
        sums[0]++;
        sums[1] += ratio[i] - 1;
        sums[2] += (ratio[i] - 1) * (ratio[i] - 1);
        sums[3] += tie[i];
      }
    }
    return new VarianceSums(sums[0], sums[1], sums[2], sums[0], sums[3]);
  }

  @Override
  public double heterogeneity(VarianceSums sums) {
    return sums.variance() < ROUNDING ? 0 : sums.variance() / (sums.mean() * sums.mean());
  }

  /** An F's r looks along the estimate alone, and can miss what the mean variance shows. */
  @Override
  public double[] inequalities(VarianceSums sums) {
    return new double[] {sums.meanDeparture(), columns > 1 ? sums.meanTie() : 0};
  }

  /** A flip leaves each residual as large as it was. */
  @Override
  public boolean isImitatedWhenUnequal() {
    return ofMean;
  }

  @Override
  public double[] z(Tile tests, Pooling pooling) {
    double c = pooling.kept();
    double mean = 1 + pooling.sums().meanDeparture();
    double[] plain = tests.get(Column.PLAIN_STATISTIC);
    double[] ratio = tests.get(Column.VARIANCE_RATIO);
    double[] df = tests.get(Column.DF);
    double[] residualDf = tests.get(Column.RESIDUAL_DF);
    double[] shrunk = new double[plain.length];
    double[] inverseDf = new double[plain.length];
    for (int i = 0; i < plain.length; i++) {
      shrunk[i] = pooling.shrink(ratio[i], mean);
    }
    for (int i = 0; i < plain.length; i++) {
      inverseDf[i] = (1 - c) / residualDf[i] + c / df[i];
    }
    if (columns > 1) {
      return Vectors.of(plain.length, i -> normal(plain[i] / shrunk[i], inverseDf[i]));
    }
    for (int i = 0; i < plain.length; i++) {
      shrunk[i] = plain[i] / Math.sqrt(shrunk[i]);
    }
    double[] z = Score.normal(shrunk, inverseDf);
    return ofMean ? Skew.removed(z, tests, pooling) : Score.unskewed(z, tests, pooling);
  }

  /** The mean over the spread, less its tie to the estimate where no shuffle imitates that. */
  @Override
  public double[] auxiliary(Tile tests, Pooling pooling, boolean unequal) {
    double[] plain = tests.get(Column.AUXILIARY);
    return !unequal || ofMean || columns > 1
        ? plain
        : Vectors.of(
            plain.length,
            i ->
                plain[i]
                    - pooling.shrink(tests.get(Column.TIE)[i], pooling.sums().meanTie())
                        * tests.get(Column.ESTIMATE)[i]
                        / tests.get(Column.SPREAD)[i]);
  }

  /** Paulson's normal score of F, or 0 where nothing varies. */
  private double normal(double f, double inverseDf) {
    double above = 2.0 / (9 * columns);
    double below = 2 * inverseDf / 9;
    double root = Math.cbrt(f);
    return Double.isFinite(root)
        ? ((1 - below) * root - (1 - above)) / Math.sqrt(above + below * root * root)
        : 0;
  }
}
