package napa.method;

import static napa.stage.Column.P;
import static napa.stage.Column.PRIOR;
import static napa.stage.Column.WEIGHT;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import napa.math.Vectors;
import napa.stage.Shards;
import napa.stage.StepUp;
import napa.stage.Tile;

/**
 * The decision rule of NAPA and LAWS: p_w = p·(1 − π)/π, and step up with V(x) = Σπ·x among the
 * locations with p_w ≤ 1.
 */
public final class OddsRule {
  private OddsRule() {}

  /** The rule with priors that are known, as in a simulation. */
  public static Decision oracle(Evidence evidence, Shards.Task<Tile, double[]> truePrior) {
    Shards<Tile> tiles = evidence.once(PaperTests.class, PaperTests::of).tiles();
    return decide(evidence, tiles, tiles.map(truePrior), Map.of());
  }

  /** Decides on tiles whose p-values may already have a weight. */
  static Decision decide(
      Evidence evidence,
      Shards<Tile> tests,
      Shards<double[]> priors,
      Map<String, Object> parameters) {
    Shards<Tile> tiles = tests.zip(priors, (tile, prior) -> tile.with(PRIOR, prior)).keep();
    double mass =
        tiles.collect(tile -> Arrays.stream(tile.get(PRIOR)).sum()).stream()
            .reduce(0.0, Double::sum);
    double alpha = evidence.settings.alpha();
    var stepUp = new StepUp(tiles.map(OddsRule::weightedP), x -> mass * x, alpha);
    Shards<Tile> weighted =
        tiles.map(
            tile ->
                tile.with(
                    WEIGHT, i -> odds(tile, i) * (tile.has(WEIGHT) ? tile.get(WEIGHT)[i] : 1)));
    return new Decision(
        Decision.decided(weighted, stepUp.q(), 0, alpha), parameters, null, null, List.of());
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
