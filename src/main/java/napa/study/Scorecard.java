package napa.study;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import napa.geometry.Components;
import napa.geometry.Neighbours;
import napa.math.Vectors;
import napa.procedure.TestProblem;
import napa.procedure.TrueDiscoveries;
import napa.shard.Column;
import napa.shard.ListShards;
import napa.shard.Shards;
import napa.shard.Tile;

/**
 * How one method did on one replicate.
 *
 * @param correct the discoveries at locations with signal, of whichever sign
 * @param signed whether the discoveries claim a direction, as those of an F do not
 */
record Scorecard(
    String method,
    int correct,
    int signals,
    double falseShare,
    boolean signed,
    Claims increases,
    Claims decreases)
    implements Serializable {
  /** The discoveries of one direction, and how many of them truly lie in it. */
  record Claims(int made, int right) implements Serializable {
    double falseShare() {
      return (made - right) / Math.max(1.0, made);
    }
  }

  /** The locations at which the tested effect is truly positive, and negative. */
  record Truth(BitSet up, BitSet down) implements Serializable {
    static Truth of(double[] effect) {
      Truth truth = new Truth(new BitSet(), new BitSet());
      for (int location = 0; location < effect.length; location++) {
        truth.up.set(location, effect[location] > 0);
        truth.down.set(location, effect[location] < 0);
      }
      return truth;
    }

    /** Discoveries by their own direction, 0 for down and 1 for up, and then by the true sign. */
    private int[] count(Tile tile) {
      int[] counts = new int[6];
      for (int i = 0; i < tile.size(); i++) {
        int location = tile.sites().locations()[i];
        int claimed = tile.get(Column.STATISTIC)[i] > 0 ? 3 : 0;
        counts[claimed + (up.get(location) ? 2 : down.get(location) ? 0 : 1)] +=
            (int) tile.get(Column.DISCOVERY)[i];
      }
      return counts;
    }
  }

  /** Runs each method, and checks its discoveries against the truth. */
  static List<Scorecard> of(
      TestProblem problem, Map<String, Function<TestProblem, Shards<Tile>>> methods, Truth truth) {
    List<Scorecard> scores = new ArrayList<>();
    methods.forEach(
        (name, method) -> {
          if (name.equals(ReplicatePlan.AT_LEAST) && problem.tested() > 0) {
            scores.add(ofBound(problem, method.apply(problem), truth));
            return;
          }
          Shards<Tile> decided =
              problem.tested() == 0 ? new ListShards<>(List.of(), 1) : method.apply(problem);
          scores.add(of(name, decided, truth, problem.design().isSigned()));
        });
    return scores;
  }

  static Scorecard of(String method, Shards<Tile> decided, Truth truth, boolean signed) {
    List<int[]> tiles = decided.collect(truth::count);
    int[] n = new int[6];
    Arrays.setAll(n, k -> tiles.stream().mapToInt(tile -> tile[k]).sum());
    return new Scorecard(
        method,
        n[0] + n[2] + n[3] + n[5],
        truth.up.cardinality() + truth.down.cardinality(),
        (n[1] + n[4]) / Math.max(1.0, Arrays.stream(n).sum()),
        signed,
        new Claims(n[3] + n[4] + n[5], n[5]),
        new Claims(n[0] + n[1] + n[2], n[0]));
  }

  int found() {
    return increases.made + decreases.made;
  }

  /** Wholly false if any cluster's bound exceeds the truth. What the bounds vouch for is found. */
  private static Scorecard ofBound(TestProblem problem, Shards<Tile> decided, Truth truth) {
    Tile all =
        Tile.merged(
            decided
                .zip(
                    TrueDiscoveries.steps(problem),
                    (tile, steps) -> tile.with(Column.BOUND_STEP, steps))
                .collect(tile -> tile.only(Column.DISCOVERY, Column.Z, Column.BOUND_STEP)));
    Neighbours neighbours = problem.domain().neighbours(problem.options().connectivity());
    int vouched = 0;
    boolean exceeds = false;
    for (int sign : new int[] {1, -1}) {
      Tile found =
          all.select(
              IntStream.range(0, all.size())
                  .filter(
                      row ->
                          all.get(Column.DISCOVERY)[row] == 1 && sign * all.get(Column.Z)[row] > 0)
                  .toArray());
      for (int[] cluster : Components.of(neighbours, found.sites().locations())) {
        int bound = TrueDiscoveries.atLeast(Vectors.select(found.get(Column.BOUND_STEP), cluster));
        vouched += bound;
        exceeds |=
            bound
                > Arrays.stream(cluster)
                    .map(row -> found.sites().locations()[row])
                    .filter(location -> truth.up.get(location) || truth.down.get(location))
                    .count();
      }
    }
    return new Scorecard(
        ReplicatePlan.AT_LEAST,
        vouched,
        truth.up.cardinality() + truth.down.cardinality(),
        exceeds ? 1 : 0,
        false,
        new Claims(vouched, vouched),
        new Claims(0, 0));
  }
}
