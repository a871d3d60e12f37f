package napa.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import napa.math.Groups;
import napa.math.Vectors;
import org.apache.commons.math3.random.MersenneTwister;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.util.CombinatoricsUtils;

/**
 * Units may change places within their stratum. A labelling gives, for each unit, the one whose
 * residual it takes.
 *
 * @param alike the sets of units that no column tells apart, so that their order changes nothing
 */
record Permutations(int[] strata, List<int[]> alike) implements Exchangeability {
  static Permutations of(int[] strata, List<double[]> columns) {
    Map<List<Object>, Integer> kinds = new HashMap<>();
    var alike =
        Groups.of(
            Vectors.indices(strata.length),
            g ->
                kinds.computeIfAbsent(
                    List.of(strata[g], columns.stream().map(x -> x[g] + 0.0).toList()),
                    first -> g));
    return new Permutations(strata, List.copyOf(alike.values()));
  }

  static int[][] random(int[] strata, Shuffles shuffles) {
    RandomGenerator random = new MersenneTwister(shuffles.seed());
    Collection<int[]> members = members(strata);
    int[][] orders = new int[shuffles.wanted()][strata.length];
    for (int[] order : orders) {
      for (int[] units : members) {
        for (int i = 0; i < units.length; i++) {
          int j = random.nextInt(i + 1);
          order[units[i]] = order[units[j]];
          order[units[j]] = units[i];
        }
      }
    }
    return orders;
  }

  /** Each unit takes any of its stratum, whether or not another has. */
  int[][] withReplacement(Shuffles shuffles) {
    RandomGenerator random = new MersenneTwister(shuffles.seed());
    Collection<int[]> members = members(strata);
    int[][] draws = new int[shuffles.wanted()][strata.length];
    for (int[] draw : draws) {
      for (int[] units : members) {
        Arrays.stream(units).forEach(g -> draw[g] = units[random.nextInt(units.length)]);
      }
    }
    return draws;
  }

  /** For each unit, the next one of its stratum. */
  int[] cycle() {
    int[] next = new int[strata.length];
    for (int[] units : members(strata)) {
      IntStream.range(0, units.length).forEach(k -> next[units[k]] = units[(k + 1) % units.length]);
    }
    return next;
  }

  @Override
  public double labellings() {
    return Math.rint(Math.exp(logOrders(members(strata)) - logOrders(alike)));
  }

  @Override
  public int[][] shuffles(Shuffles shuffles) {
    if (labellings() - 1 > shuffles.wanted()) {
      return random(strata, shuffles);
    }
    List<int[]> orders = List.of(Vectors.indices(strata.length));
    for (int set = 0; set < alike.size(); set++) {
      int[] own = alike.get(set);
      int[] open =
          alike.stream()
              .skip(set)
              .filter(units -> strata[units[0]] == strata[own[0]])
              .flatMapToInt(Arrays::stream)
              .toArray();
      orders = orders.stream().flatMap(order -> choices(order, open, own.length).stream()).toList();
    }
    int[] observed = Vectors.indices(strata.length);
    return orders.stream().filter(order -> !Arrays.equals(order, observed)).toArray(int[][]::new);
  }

  /** Every way to give the first so many of the open places some of the units in those places. */
  private static List<int[]> choices(int[] order, int[] open, int count) {
    List<int[]> choices = new ArrayList<>();
    CombinatoricsUtils.combinationsIterator(open.length, count)
        .forEachRemaining(
            chosen -> {
              IntStream others =
                  IntStream.range(0, open.length).filter(k -> Arrays.binarySearch(chosen, k) < 0);
              int[] places = IntStream.concat(IntStream.of(chosen), others).toArray();
              int[] changed = order.clone();
              IntStream.range(0, open.length)
                  .forEach(k -> changed[open[k]] = order[open[places[k]]]);
              choices.add(changed);
            });
    return choices;
  }

  private static Collection<int[]> members(int[] strata) {
    return Groups.of(Vectors.indices(strata.length), g -> strata[g]).values();
  }

  private static double logOrders(Collection<int[]> sets) {
    return sets.stream().mapToDouble(set -> CombinatoricsUtils.factorialLog(set.length)).sum();
  }
}
