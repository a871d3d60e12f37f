package napa.model;

import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import napa.math.Tails;
import napa.math.Vectors;
import napa.shard.Column;
import napa.shard.Tile;

/**
 * Tests made elsewhere. The three rows are the statistic, the p-value and the auxiliary statistic.
 * A statistic without a p-value is a z-score.
 */
public record ReadyMadeTests(boolean hasStatistic, boolean hasP, boolean hasAuxiliary)
    implements Design {
  @Override
  public boolean isSigned() {
    return true;
  }

  @Override
  public double labellings() {
    return 1;
  }

  /** z is NaN where there is no statistic to give the sign. */
  public Tile scored(Tile tests) {
    double[] statistic = tests.get(Column.STATISTIC);
    double[] p = tests.get(Column.P);
    return tests.with(
        Column.Z, i -> hasP ? Math.signum(statistic[i]) * Tails.normalScore(p[i]) : statistic[i]);
  }

  @Override
  public Observed observe(Block strip, MissingDataRule missingRule) {
    int width = strip.sites().size();
    double[][] values = strip.values();
    double[] statistic = values[0];
    double[] p =
        Vectors.of(
            width,
            i -> hasP || Double.isNaN(statistic[i]) ? values[1][i] : Tails.normal(statistic[i]));
    double[] auxiliary = hasAuxiliary ? values[2] : new double[width];
    IntPredicate missing =
        i -> Double.isNaN(p[i] + auxiliary[i]) || (hasStatistic && Double.isNaN(statistic[i]));
    Tile tests =
        Tile.of(strip.sites())
            .with(Column.STATISTIC, statistic)
            // A p that was rounded to 0 would give τ = 0, which means that screening found nothing.
            .with(Column.P, i -> Math.max(p[i], Double.MIN_NORMAL))
            .with(Column.AUXILIARY, auxiliary);
    int[] untested =
        IntStream.range(0, width).filter(missing).map(i -> strip.sites().locations()[i]).toArray();
    return new Observed(
        tests.select(IntStream.range(0, width).filter(missing.negate()).toArray()),
        Fit.of(List.of(), 0),
        new double[0],
        Map.of(Untested.MISSING, untested));
  }
}
