package napa.procedure.calibrated;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import napa.math.Vectors;
import napa.options.Option;
import napa.procedure.Stability;
import napa.procedure.TestProblem;
import napa.procedure.VarianceCheck;
import napa.resample.ScoreMaps;
import napa.shard.Shards;
import napa.shard.Tile;

/**
 * Steps 5 to 8: what the shuffles, and any draws, make of the observed map.
 *
 * @param leastQ the least q that an increase can have, and then a decrease
 * @param counts how many shuffles were made, and then how many draws; none without shuffles
 */
record Verdict(
    Calibration calibration,
    Shards<Threshold> threshold,
    Threshold.Choice choice,
    Stability stability,
    double[] leastQ,
    List<Integer> counts) {

  /** Doubles the shuffles until the result no longer hangs on their seed. */
  static Verdict settled(
      TestProblem problem, Weigher weigher, VarianceCheck check, Shards<Tile> observed) {
    ScoreMaps maps = problem.scoreMaps();
    List<Tallies> made = new ArrayList<>();
    if (maps.shuffles() > 0) {
      made.add(Tallies.of(weigher, maps, problem.design().labellings()));
      check
          .draws(problem)
          .ifPresent(draws -> made.add(Tallies.of(weigher, draws, Double.POSITIVE_INFINITY)));
    }
    Verdict verdict = of(problem, weigher, observed, made);
    while (problem.shuffles().growing()
        && !verdict.stability.isSettled()
        && made.stream().anyMatch(Tallies::canDouble)) {
      problem
          .run()
          .progress()
          .accept(
              String.format(
                  Locale.ROOT,
                  "The result is not settled after %,d shuffles, so they are doubled",
                  Collections.max(verdict.counts)));
      made.replaceAll(own -> own.canDouble() ? own.doubled(problem.shuffles().seed()) : own);
      verdict = of(problem, weigher, observed, made);
    }
    return verdict;
  }

  /** Takes the tallies of the shuffles, and after them those of any draws. */
  private static Verdict of(
      TestProblem problem, Weigher weigher, Shards<Tile> observed, List<Tallies> made) {
    double alpha = problem.options().value(Option.ALPHA);
    // The score of an F is not corrected for skew, which in a noisy group only the draws imitate.
    List<Tallies> counted = made.stream().limit(problem.design().isSigned() ? 1 : 2).toList();
    Optional<Tallies.Sums> sums = counted.stream().map(Tallies::sums).reduce(Tallies.Sums::plus);
    Calibration calibration = sums.map(Tallies.Sums::all).orElse(Calibration.NONE);
    List<List<Calibration>> partings =
        counted.stream().allMatch(Tallies::isExhaustive)
            ? List.of()
            : sums.orElseThrow().partings();
    Shards<Threshold> threshold =
        weigher
            .threshold(
                observed, calibration, partings, Stability.levels(alpha, problem.run().tests()))
            .keep();
    Threshold.Choice choice = threshold.collect(Threshold::choice).get(0);
    List<List<Stability.SampledP>> tests = made.stream().map(Tallies::globalTests).toList();
    List<Stability.SampledP> global = tests.stream().map(own -> own.get(0)).toList();
    List<Stability.SampledP> directed = tests.size() > 1 ? tests.get(1).subList(1, 3) : List.of();
    return new Verdict(
        calibration,
        threshold,
        choice,
        new Stability(
            alpha,
            global,
            IntStream.range(0, directed.size())
                .filter(direction -> choice.found()[direction] > 0)
                .mapToObj(directed::get)
                .toList(),
            choice.overlaps()),
        Vectors.of(2, direction -> directed.isEmpty() ? 0 : directed.get(direction).p()),
        made.stream().map(Tallies::count).toList());
  }

  double globalP() {
    return stability.global().stream().mapToDouble(Stability.SampledP::p).max().orElse(0);
  }

  int shuffles() {
    return counts.isEmpty() ? 0 : counts.get(0);
  }

  int draws() {
    return counts.size() > 1 ? counts.get(1) : 0;
  }
}
