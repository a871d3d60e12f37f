package napa.model;

import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import napa.math.Tails;
import napa.shard.Column;
import napa.shard.Tile;

/** One test that is made from the scores of several. Its rows are their maps of z. */
public interface Combination extends Design {
  /**
   * Takes the scores of one labelling, by test and then location. Labelling 0 is the observed one.
   */
  double[] z(double[][] scores, int labelling);

  /** What the results show of the observed scores. NaN where any test is lacking. */
  double[] statistic(double[][] scores);

  @Override
  default Observed observe(Block strip, MissingDataRule missingRule) {
    int width = strip.sites().size();
    double[] statistic = statistic(strip.values());
    double[] z = z(strip.values(), 0);
    IntPredicate tested = i -> !Double.isNaN(statistic[i]);
    Tile tests =
        Tile.of(strip.sites())
            .with(Column.STATISTIC, statistic)
            .with(Column.Z, z)
            .with(Column.P, i -> Tails.normal(z[i]))
            .with(Column.AUXILIARY, i -> 0);
    return new Observed(
        tests.select(IntStream.range(0, width).filter(tested).toArray()),
        Fit.of(List.of(), 0),
        new double[0],
        Map.of(
            Untested.MISSING,
            IntStream.range(0, width)
                .filter(tested.negate())
                .map(i -> strip.sites().locations()[i])
                .toArray()));
  }
}
