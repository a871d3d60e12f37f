package napa.method;

import static napa.stage.Column.AUXILIARY;
import static napa.stage.Column.P;
import static napa.stage.Column.PRIOR;
import static napa.stage.Column.SCORE;
import static napa.stage.Column.WEIGHT;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import napa.math.Tails;
import napa.math.Vectors;
import napa.space.Axes;
import napa.space.Gaussian;
import napa.stage.RangeSort;
import napa.stage.Shards;
import napa.stage.StepUp;
import napa.stage.Tile;

/**
 * NAPA's idea, made to hold the error rate on correlated noise. A location is left out of its own
 * weight, the count of false discoveries is checked against shuffled labels, and a global test
 * guards the case of no signal. {@code docs/method.md} gives the formulas.
 */
final class Calibrated {
  private static final double BINS_PER_WIDTH = 1.5;

  private Calibrated() {}

  /** A tile with its weights by weighting, and last its prior. */
  private record WeighedTile(Tile tile, double[][] weights) implements Serializable {
    double[] weightedP(Weighting weighting) {
      double[] p = tile.get(P);
      double[] weight = weights[weighting.ordinal()];
      double largest = weighting == Weighting.FLAT ? 1 : Tally.NULL_P;
      return Vectors.of(
          p.length, i -> p[i] <= largest ? p[i] / weight[i] : Double.POSITIVE_INFINITY);
    }

    Tile under(Weighting weighting) {
      return tile.with(WEIGHT, weights[weighting.ordinal()]).with(PRIOR, weights[Weighting.COUNT]);
    }
  }

  private record Candidate(Weighting weighting, StepUp stepUp) {}

  static Decision decide(Evidence evidence) {
    Settings settings = evidence.settings;
    Alternative alternative = settings.alternative();
    int shuffles = evidence.design.shuffles();
    StudentTests tests = evidence.once(StudentTests.class, StudentTests::of);
    Shards<Tile> scored =
        tests.tieAuxiliaryToT()
            ? tests.tiles().map(tile -> tile.with(SCORE, i -> 0))
            : scored(tests.tiles(), evidence.tested());
    Patch.Kernels kernels = kernels(evidence);
    Relabelling relabelling = Relabelling.of(evidence, scored, kernels);

    List<Weighting> weightings =
        Arrays.stream(Weighting.values())
            .filter(weighting -> shuffles > 0 || weighting == Weighting.JOINT)
            .filter(weighting -> relabelling.sigma() > 0 || weighting != Weighting.LOCAL)
            .toList();
    double flatMass = evidence.tested() * (alternative.up + alternative.down) / 2;
    var calibration = new Calibration(relabelling.tallies(), weightings, flatMass);
    Shards<WeighedTile> tiles = scored.zip(relabelling.observed(), WeighedTile::new).keep();
    List<Candidate> candidates = new ArrayList<>();
    for (Weighting weighting : weightings) {
      Shards<double[]> weighted = tiles.map(tile -> tile.weightedP(weighting));
      candidates.add(
          new Candidate(
              weighting,
              new StepUp(weighted, calibration.falseCount(weighting), settings.alpha())));
    }
    Candidate best =
        candidates.stream()
            .max(Comparator.comparingLong(c -> c.stepUp.discoveries()))
            .orElseThrow();
    Weighting kept = best.weighting;
    double globalP = shuffles > 0 ? calibration.globalP() : 0;

    Map<String, Object> parameters = new HashMap<>();
    parameters.put("h_s", evidence.spatialBandwidth());
    parameters.put("kernel", Names.of(kernels.wide().binned() ? Kernel.FAST : Kernel.EXACT));
    parameters.put("permutations", shuffles);
    parameters.put("null_mass", calibration.mass(0, kept));
    parameters.put("auxiliary", tests.tieAuxiliaryToT() ? "unused" : "used");
    parameters.put("sigma", relabelling.sigma());
    parameters.put("spacing", evidence.layout.axes().spacing());
    Shards<Tile> reported = tiles.map(tile -> alternative.applyTo(tile.under(kept)));
    return new Decision(
        Decision.decided(reported, best.stepUp.q(), globalP, settings.alpha()),
        parameters,
        Names.of(kept),
        shuffles > 0 ? globalP : null,
        Cautions.ofCalibrated(evidence, tests));
  }

  /** Adds z = Φ⁻¹((rank(U) − ½)/m), clipped. */
  static Shards<Tile> scored(Shards<Tile> tiles, int m) {
    Shards<double[]> ranks = new RangeSort(tiles.map(tile -> tile.get(AUXILIARY))).ranks();
    return tiles
        .zip(
            ranks,
            (tile, rank) ->
                tile.with(
                    SCORE, i -> Patch.clippedScore(Tails.normalQuantile((rank[i] - 0.5) / m))))
        .keep();
  }

  static Patch.Kernels kernels(Evidence evidence) {
    Axes axes = evidence.layout.axes();
    double m = evidence.tested();
    // An exact sum costs about this much for each labelling: pair by pair, or axis by axis.
    double cost = axes.scattered() ? m * m : m * Arrays.stream(axes.counts()).sum();
    double bins =
        evidence.settings.kernel().resolve(cost <= 1e6) == Kernel.FAST ? BINS_PER_WIDTH : 0;
    Gaussian wide = Gaussian.of(evidence.spatialBandwidth() / 2, bins, axes);
    double spacing = axes.spacing();
    if (evidence.design.shuffles() == 0 || Double.isInfinite(spacing)) {
      return new Patch.Kernels(wide, null);
    }
    return new Patch.Kernels(
        wide, new Gaussian(2 * spacing, 6.01 * spacing, axes.scattered() ? bins : 0, axes));
  }
}
