package napa.method;

import static napa.stage.Column.P;
import static napa.stage.Column.PRIOR;
import static napa.stage.Column.WEIGHT;

import java.util.List;
import java.util.Map;
import napa.stage.Shards;
import napa.stage.StepUp;
import napa.stage.Tile;

/**
 * The paper's tests with τ, the largest p-value that BH rejects at level 0.9. A p-value is large
 * when p ≥ τ, and the share of large ones tells how many hypotheses are null.
 *
 * @param tau 0 when BH rejects nothing even at 0.9
 */
record Screening(Shards<Tile> tiles, double tau) {
  private static final double LEVEL = 0.9;
  private static final double LEAST_PRIOR = 1e-5;

  static Screening of(Evidence evidence) {
    Shards<Tile> tiles = evidence.once(PaperTests.class, PaperTests::of).tiles();
    int m = evidence.tested();
    Double given = evidence.settings.tuning().get(Tuning.TAU);
    return new Screening(
        tiles,
        given != null
            ? given
            : new StepUp(tiles.map(tile -> tile.get(P)), x -> m * x, LEVEL).threshold());
  }

  /** π = 1 − large/((1 − τ)·all), kept away from 0 and 1. */
  static double prior(double large, double all, double tau) {
    return Math.max(LEAST_PRIOR, Math.min(1 - LEAST_PRIOR, 1 - large / ((1 - tau) * all)));
  }

  boolean foundNothing() {
    return tau == 0;
  }

  /** With no τ there are no weights, and no discoveries at any level. */
  Decision noDiscoveries() {
    Shards<Tile> plain = tiles.map(tile -> tile.with(PRIOR, i -> Double.NaN).with(WEIGHT, i -> 1));
    Shards<Tile> decided = Decision.decided(plain, tiles.map(tile -> tile.get(P)), 1, 0);
    return new Decision(decided, Map.of(), null, null, List.of());
  }
}
