package napa.method;

import static napa.stage.Column.P;
import static napa.stage.Column.PRIOR;
import static napa.stage.Column.WEIGHT;

import java.util.List;
import java.util.Map;
import napa.math.Vectors;
import napa.stage.Shards;
import napa.stage.StepUp;
import napa.stage.Tile;

/** Benjamini and Hochberg's step-up rule, with V(x) = m·x. */
public final class BenjaminiHochberg {
  private BenjaminiHochberg() {}

  /** On the paper's p-values, which are from the normal distribution. */
  static Decision decide(Evidence evidence) {
    return unweighted(evidence, evidence.once(PaperTests.class, PaperTests::of).tiles());
  }

  /** On Welch's p-values, as most analysts run it. Studies use this as their baseline. */
  public static Decision onWelch(Evidence evidence) {
    Alternative alternative = evidence.settings.alternative();
    boolean given = evidence.design.givesTests();
    return unweighted(
        evidence,
        evidence
            .tiles
            .map(tile -> alternative.applyTo(given ? tile : StudentTests.welch(tile)))
            .keep());
  }

  private static Decision unweighted(Evidence evidence, Shards<Tile> tests) {
    Shards<Tile> tiles = tests.map(tile -> tile.with(PRIOR, i -> Double.NaN).with(WEIGHT, i -> 1));
    return new Decision(weighted(evidence, tiles), Map.of(), null, null, List.of());
  }

  /** Decides on min(p/weight, 1). */
  static Shards<Tile> weighted(Evidence evidence, Shards<Tile> tiles) {
    int m = evidence.tested();
    double alpha = evidence.settings.alpha();
    var stepUp = new StepUp(tiles.map(BenjaminiHochberg::weightedP), x -> m * x, alpha);
    return Decision.decided(tiles, stepUp.q(), 0, alpha);
  }

  static double[] weightedP(Tile tile) {
    return Vectors.of(tile.size(), i -> Math.min(1, tile.get(P)[i] / tile.get(WEIGHT)[i]));
  }
}
