package napa.procedure.calibrated;

import java.io.Serializable;
import java.util.EnumSet;
import java.util.List;
import napa.geometry.Domain;
import napa.model.Conjunction;
import napa.options.Alternative;
import napa.options.Option;
import napa.procedure.TestProblem;
import napa.resample.ScoreMap;
import napa.resample.ScoreMaps;
import napa.shard.Column;
import napa.shard.Shards;
import napa.shard.TestedLocations;
import napa.shard.Tile;

/** Weights the map of each labelling, in Spark's tasks. Each executor lays the kernels out once. */
record Weigher(
    Shards.Shared<TestedLocations> places,
    Shards.Shared<Scales> scales,
    Weights.Sigmas sigmas,
    List<Weighting> weightings,
    Kernels kernels,
    double maxP,
    double massOfZero)
    implements Serializable {
  private static final double VALUES_FOR_SIGMA = 1e6;

  record Scales(Weights weights, LevelCounter counter) {}

  static Weigher of(TestProblem problem, double[] auxiliary) {
    ScoreMaps maps = problem.scoreMaps();
    int m = problem.tested();
    Alternative alternative = problem.alternative();
    Kernels kernels =
        Kernels.of(Scale.of(problem), m, problem.options().value(Option.KERNEL), maps.shuffles());
    Shards.Shared<TestedLocations> places = problem.statistics().shared();
    boolean sampled = kernels.binned() && problem.domain().isSpatial();
    // A null's wrong signs all become 0 in a conjunction, and only half of them had a large p.
    double massOfZero = problem.design() instanceof Conjunction ? 0.5 : 1;
    Shards.Shared<Scales> scales =
        problem
            .tiles()
            .share(
                () ->
                    new Scales(
                        weights(places.get(), kernels, auxiliary, alternative),
                        LevelCounter.of(m, sampled, massOfZero)));
    int first = (int) Math.min(maps.shuffles(), Math.ceil(VALUES_FOR_SIGMA / m));
    Weights.Sigmas sigmas =
        !kernels.hasNear()
            ? Weights.Sigmas.NONE
            : Weights.Sigmas.of(
                maps.ofFirstShuffles(first, map -> scales.get().weights.meanSquares(map)));
    List<Weighting> all = weightings(problem.domain(), sigmas);
    List<Weighting> weightings =
        maps.shuffles() > 0
            ? all
            : List.of(all.get(problem.domain().isSpatial() ? Weighting.JOINT.slot() : 1));
    // Here p is two-sided, whichever p the results give.
    double maxP =
        problem.options().get(Option.MAX_P).orElse(1.0)
            * (alternative == Alternative.TWO_SIDED ? 1 : 2);
    return new Weigher(places, scales, sigmas, weightings, kernels, maxP, massOfZero);
  }

  /** Whether any weighting of such locations draws on the auxiliary statistic U. */
  static boolean usesAuxiliary(Domain domain) {
    return weightings(domain, Weights.Sigmas.NONE).contains(Weighting.AUXILIARY);
  }

  private static Weights weights(
      TestedLocations tested, Kernels kernels, double[] auxiliary, Alternative alternative) {
    return tested
        .domain()
        .incidence()
        .<Weights>map(edges -> new NodeWeights(edges, tested.locations(), alternative))
        .orElseGet(() -> new SpatialWeights(tested, kernels, auxiliary, alternative));
  }

  private static List<Weighting> weightings(Domain domain, Weights.Sigmas sigmas) {
    if (domain.incidence().isPresent()) {
      return NodeWeights.WEIGHTINGS;
    }
    Weighting last =
        !domain.isSpatial()
            ? Weighting.AUXILIARY
            : sigmas.local() > 0 ? Weighting.WIDE_REGION : Weighting.JOINT;
    return List.copyOf(EnumSet.range(Weighting.FLAT, last));
  }

  Shards<ScoreMaps.Batch<Tally[]>> tally(ScoreMaps maps) {
    return maps.each(map -> scales.get().counter.count(map, weigh(map), maxP));
  }

  Shards<Threshold> threshold(
      Shards<Tile> observed,
      Calibration calibration,
      List<List<Calibration>> partings,
      double[] levels) {
    return observed.gather(
        tile -> new double[][] {tile.get(Column.Z), tile.get(Column.P)},
        parts -> {
          var map = new ScoreMap(places.get().whole(parts, 0), places.get().whole(parts, 1));
          return Threshold.of(map, weigh(map), this, calibration, partings, levels);
        });
  }

  private Weights.Map weigh(ScoreMap map) {
    return scales.get().weights.of(map, sigmas);
  }
}
