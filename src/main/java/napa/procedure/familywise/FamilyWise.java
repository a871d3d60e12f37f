package napa.procedure.familywise;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.geometry.Domain;
import napa.geometry.Graph;
import napa.math.Vectors;
import napa.model.Shuffles;
import napa.options.Alternative;
import napa.options.Option;
import napa.options.Options;
import napa.procedure.Decision;
import napa.procedure.Procedure;
import napa.procedure.ProcedureReport;
import napa.procedure.TestProblem;
import napa.procedure.VarianceCheck;
import napa.resample.ScoreMap;
import napa.resample.ScoreMaps;
import napa.shard.Column;
import napa.shard.Shards;
import napa.shard.TestedLocations;
import napa.shard.Tile;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Turns each map of z into an enhanced one. A location's corrected p is the share of labellings,
 * the observed one included, whose largest enhanced value is at least its own.
 */
abstract class FamilyWise implements Procedure {
  private static final int LEAST_SHUFFLES = 999;

  /** A labelling and its mirror image must tie, whatever the rounding. */
  private static final double TIE = 1 - 1e-9;

  /** Each location's enhanced value, from 0 up. A z of 0 is no part of any cluster. */
  interface Enhancer extends Serializable {
    double[] of(double[] z, Supplier<Graph> graph);
  }

  abstract Enhancer enhancer(TestProblem problem);

  /** What it makes of z, as the object of a sentence. */
  abstract String statistic(TestProblem problem);

  /** What a discovery allows to be said. */
  abstract String claim();

  List<String> warnings(TestProblem problem) {
    return List.of();
  }

  @Override
  public List<Option<?>> options() {
    return List.of(Option.PERMUTATIONS, Option.SEED);
  }

  @Override
  public Shuffles shuffles(Options options) {
    if (options.has(Option.STATISTICS) || options.get(Option.PERMUTATIONS).equals(Optional.of(0))) {
      throw new InputException(
          "--method "
              + name()
              + " needs shuffles of the subjects' own values, so neither --statistics nor --permutations 0.");
    }
    return TestProblem.shuffles(options, LEAST_SHUFFLES);
  }

  @Override
  public Decision decide(TestProblem problem) {
    ScoreMaps maps = problem.scoreMaps();
    Alternative alternative = problem.alternative();
    Enhancer enhancer = enhancer(problem);
    Shards.Shared<TestedLocations> places = problem.statistics().shared();
    int connectivity = problem.options().connectivity();
    Shards.Shared<Function<double[], Graph>> graphs =
        problem
            .tiles()
            .share(
                () ->
                    places
                        .get()
                        .domain()
                        .neighbours(connectivity)
                        .graphs(places.get().locations()));
    Shards.Task<double[], double[]> enhance =
        z ->
            enhancer.of(
                alternative == Alternative.TWO_SIDED
                    ? z
                    : Vectors.of(z.length, i -> alternative.seeks(z[i]) ? z[i] : 0),
                () -> graphs.get().apply(z));
    VarianceCheck check = VarianceCheck.of(problem);
    List<double[]> largest =
        Stream.concat(Stream.of(maps), check.draws(problem).stream())
            .map(some -> some.numbers(map -> StatUtils.max(enhance.apply(map.z()))))
            .toList();
    List<double[]> shuffled =
        largest.stream().map(all -> Arrays.stream(all).skip(1).sorted().toArray()).toList();
    Shards<Tile> tiles = maps.observed();
    Shards<double[][]> byTile =
        tiles
            .gather(
                tile -> new double[][] {tile.get(Column.Z)}, parts -> places.get().whole(parts, 0))
            .<double[][], double[][]>exchange(
                tiles.count(),
                (only, z) -> {
                  // The test rounds the observed z as it does the shuffled ones.
                  double[] rounded =
                      enhance.apply(Arrays.stream(z).map(ScoreMap::rounded).toArray());
                  return places
                      .get()
                      .toTiles(
                          enhance.apply(z),
                          Arrays.stream(rounded).map(value -> p(value, shuffled)).toArray());
                },
                (tile, only) -> only.get(0));
    Shards<Tile> enhanced =
        tiles.zip(
            byTile,
            (tile, own) ->
                TestProblem.sided(tile, alternative)
                    .with(Column.ENHANCED, own[0])
                    .with(Column.P_FWE, own[1])
                    .with(Column.PRIOR, i -> Double.NaN)
                    .with(Column.WEIGHT, i -> 1));
    var report =
        new Applied(
            statistic(problem),
            claim(),
            new ProcedureReport.GlobalTest(p(largest.get(0)[0], shuffled), maps.shuffles()),
            problem.shuffles().seed(),
            maps.description().orElse(""),
            largest.size() > 1,
            largest.get(0));
    return new Decision(
        Decision.decided(
            enhanced, byTile.map(own -> own[1]), 0, problem.options().value(Option.ALPHA)),
        report,
        Stream.concat(check.warnings(problem).stream(), warnings(problem).stream()).toList());
  }

  static Optional<String> needsNeighbours(Domain domain) {
    return Optional.of(
            "needs neighbours, which regions do not have. For the family-wise rate, use max-t")
        .filter(reason -> !domain.hasNeighbours());
  }

  /** The corrected p: the larger of those by the shuffles and by any resamples. */
  private static double p(double enhanced, List<double[]> shuffled) {
    double p = 0;
    for (double[] sorted : shuffled) {
      p =
          Math.max(
              p,
              (sorted.length + 1.0 - Vectors.countBelow(sorted, TIE * enhanced))
                  / (sorted.length + 1));
    }
    return p;
  }

  private record Applied(
      String statistic,
      String claim,
      GlobalTest test,
      long seed,
      String score,
      boolean drawn,
      double[] largest)
      implements ProcedureReport {
    @Override
    public Map<String, Object> parameters() {
      return Map.of("permutations", test.shuffles(), "enhancement", statistic);
    }

    @Override
    public List<String> methods(Terms terms) {
      return List.of(
          "From the normal scores we computed %s, and compared it with its largest value anywhere in each of %d %s (seed %d)%s."
              .formatted(
                  statistic,
                  test.shuffles(),
                  terms.relabellings(),
                  seed,
                  drawn && !terms.inGeneral()
                      ? ", and in as many resamples that kept the unequal variances, taking the larger p"
                      : ""));
    }

    @Override
    public String weights() {
      return "None: the test is of " + statistic + ".";
    }

    @Override
    public Optional<GlobalTest> globalTest() {
      return Optional.of(test);
    }

    @Override
    public Optional<String> scoring() {
      return Optional.of(score).filter(text -> !text.isEmpty());
    }

    @Override
    public Optional<String> familyWiseClaim() {
      return Optional.of(claim);
    }

    @Override
    public boolean usesAuxiliary() {
      return false;
    }
  }
}
