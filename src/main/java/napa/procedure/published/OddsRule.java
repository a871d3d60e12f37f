package napa.procedure.published;

import static napa.shard.Column.P;
import static napa.shard.Column.PRIOR;
import static napa.shard.Column.WEIGHT;

import java.util.Arrays;
import java.util.Map;
import napa.math.Vectors;
import napa.options.Option;
import napa.procedure.Decision;
import napa.procedure.TestProblem;
import napa.shard.Shards;
import napa.shard.StepUp;
import napa.shard.Tile;

/**
 * The decision rule of NAPA and LAWS: p_w = p·(1 − π)/π, and step up with V(x) = Σπ·x among the
 * locations with p_w ≤ 1.
 */
public final class OddsRule {
  private OddsRule() {}

  /** The rule with priors that are known, as in a simulation. */
  public static Shards<Tile> oracle(TestProblem problem, Shards.Task<Tile, double[]> truePrior) {
    Shards<Tile> tiles = PaperTests.of(problem).tiles();
    return decide(problem, tiles, tiles.map(truePrior), Map.of()).tiles();
  }

  /** Decides on tiles whose p-values may already have a weight. */
  static Published.Weighted decide(
      TestProblem problem,
      Shards<Tile> tests,
      Shards<double[]> priors,
      Map<String, Object> parameters) {
    Shards<Tile> tiles = tests.zip(priors, (tile, prior) -> tile.with(PRIOR, prior)).keep();
    double mass =
        tiles.collect(tile -> Arrays.stream(tile.get(PRIOR)).sum()).stream()
            .reduce(0.0, Double::sum);
    double alpha = problem.options().value(Option.ALPHA);
    var stepUp = new StepUp(tiles.map(OddsRule::weightedP), x -> mass * x, alpha);
    Shards<Tile> weighted =
        tiles.map(
            tile ->
                tile.with(
                    WEIGHT, i -> odds(tile, i) * (tile.has(WEIGHT) ? tile.get(WEIGHT)[i] : 1)));
    return new Published.Weighted(Decision.decided(weighted, stepUp.q(), 0, alpha), parameters);
  }

  private static double[] weightedP(Tile tile) {
    double[] p = tile.has(WEIGHT) ? BenjaminiHochberg.weightedP(tile) : tile.get(P);
    return Vectors.of(
        p.length, i -> p[i] / odds(tile, i) <= 1 ? p[i] / odds(tile, i) : Double.POSITIVE_INFINITY);
  }

  private static double odds(Tile tile, int i) {
    return tile.get(PRIOR)[i] / (1 - tile.get(PRIOR)[i]);
  }
}
