package napa.procedure.published;

import static napa.shard.Column.P;
import static napa.shard.Column.PRIOR;
import static napa.shard.Column.WEIGHT;

import java.util.List;
import java.util.Map;
import napa.math.Vectors;
import napa.model.LeastEffect;
import napa.options.Alternative;
import napa.options.Option;
import napa.procedure.Decision;
import napa.procedure.TestProblem;
import napa.shard.Shards;
import napa.shard.StepUp;
import napa.shard.Tile;

/** Benjamini and Hochberg's step-up rule, with V(x) = m·x. */
public final class BenjaminiHochberg extends Published {
  public BenjaminiHochberg() {
    super("bh", "the step-up procedure of Benjamini and Hochberg", "");
  }

  @Override
  public List<Option<?>> options() {
    return List.of();
  }

  /** On the paper's p-values, which are from the normal distribution. */
  @Override
  Weighted weigh(TestProblem problem, Screening screening) {
    return new Weighted(unweighted(problem, screening.tiles()), Map.of());
  }

  /** On Welch's p-values, as most analysts run it. Studies use this as their baseline. */
  public static Shards<Tile> onWelch(TestProblem problem) {
    Alternative alternative = problem.alternative();
    LeastEffect least = problem.leastEffect();
    return unweighted(
        problem,
        StudentTests.unshrunk(problem)
            .map(tile -> TestProblem.sided(least.applyTo(tile), alternative))
            .keep());
  }

  private static Shards<Tile> unweighted(TestProblem problem, Shards<Tile> tests) {
    return weighted(
        problem, tests.map(tile -> tile.with(PRIOR, i -> Double.NaN).with(WEIGHT, i -> 1)));
  }

  /** Decides on min(p/weight, 1). */
  static Shards<Tile> weighted(TestProblem problem, Shards<Tile> tiles) {
    int m = problem.tested();
    double alpha = problem.options().value(Option.ALPHA);
    var stepUp = new StepUp(tiles.map(BenjaminiHochberg::weightedP), x -> m * x, alpha);
    return Decision.decided(tiles, stepUp.q(), 0, alpha);
  }

  static double[] weightedP(Tile tile) {
    return Vectors.of(tile.size(), i -> Math.min(1, tile.get(P)[i] / tile.get(WEIGHT)[i]));
  }
}
