package napa.procedure.published;

import static napa.shard.Column.P;
import static napa.shard.Column.PRIOR;
import static napa.shard.Column.WEIGHT;

import java.util.Map;
import napa.options.Option;
import napa.procedure.Decision;
import napa.procedure.TestProblem;
import napa.shard.Shards;
import napa.shard.StepUp;
import napa.shard.Tile;

/**
 * The paper's tests with τ, the largest p-value that BH rejects at level 0.9. A p-value is large
 * when p ≥ τ, and the share of large ones tells how many hypotheses are null.
 *
 * @param tau 0 when BH rejects nothing even at 0.9
 */
record Screening(Shards<Tile> tiles, double tau) {
  private static final double LEVEL = 0.9;
  private static final double LEAST_PRIOR = 1e-5;

  static Screening of(TestProblem problem, Shards<Tile> tiles) {
    int m = problem.tested();
    return new Screening(
        tiles,
        problem
            .options()
            .get(Option.TAU)
            .orElseGet(
                () -> new StepUp(tiles.map(tile -> tile.get(P)), x -> m * x, LEVEL).threshold()));
  }

  /** π = 1 − large/((1 − τ)·all), kept away from 0 and 1. */
  static double prior(double large, double all, double tau) {
    return Math.max(LEAST_PRIOR, Math.min(1 - LEAST_PRIOR, 1 - large / ((1 - tau) * all)));
  }

  boolean foundNothing() {
    return tau == 0;
  }

  /** With no τ there are no weights, and no discoveries at any level. */
  Published.Weighted noDiscoveries() {
    Shards<Tile> plain = tiles.map(tile -> tile.with(PRIOR, i -> Double.NaN).with(WEIGHT, i -> 1));
    Shards<Tile> decided = Decision.decided(plain, tiles.map(tile -> tile.get(P)), 1, 0);
    return new Published.Weighted(decided, Map.of());
  }
}
