package napa.pipeline;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import napa.math.Groups;
import napa.math.Moments;
import napa.shard.Shards;

/**
 * Each subject's mean in some sets of locations, from the records where the first pass left them.
 */
public final class ClusterMeans {
  private ClusterMeans() {}

  /** By set, then subject. NaN where a subject has no value in a set. */
  public static List<double[]> of(Outcome outcome, List<int[]> sets) {
    byte[] setOf = new byte[outcome.tiling().value().domain().size()];
    IntStream.range(0, sets.size())
        .forEach(
            set ->
                Arrays.stream(sets.get(set))
                    .forEach(location -> setOf[location] = (byte) (set + 1)));
    Shards.Shared<byte[]> shared = outcome.values().share(() -> setOf);
    Map<Integer, Moments[]> sums =
        outcome.values().map(tile -> inTile(tile, shared.get())).sum(ClusterMeans::merged);
    return sums.values().stream()
        .map(subjects -> Arrays.stream(subjects).mapToDouble(Moments::meanIfAny).toArray())
        .toList();
  }

  private static Map<Integer, Moments[]> inTile(TileValues tile, byte[] setOf) {
    int[] locations = tile.sites().locations();
    var positions =
        Groups.of(
            IntStream.range(0, locations.length).filter(i -> setOf[locations[i]] > 0).toArray(),
            i -> setOf[locations[i]]);
    Map<Integer, Moments[]> sums = new TreeMap<>();
    double[] values = new double[locations.length];
    for (int row = 0; row < tile.rows() && !positions.isEmpty(); row++) {
      tile.read(row, 0, values);
      for (var set : positions.entrySet()) {
        double sum = 0;
        int count = 0;
        for (int i : set.getValue()) {
          if (!Double.isNaN(values[i])) {
            sum += values[i];
            count++;
          }
        }
        sums.computeIfAbsent(set.getKey(), first -> new Moments[tile.rows()])[row] =
            new Moments(count, sum / Math.max(1, count), 0);
      }
    }
    return sums;
  }

  private static Map<Integer, Moments[]> merged(
      Map<Integer, Moments[]> some, Map<Integer, Moments[]> others) {
    Map<Integer, Moments[]> both = new TreeMap<>(some);
    others.forEach(
        (set, right) ->
            both.merge(
                set,
                right,
                (left, same) ->
                    IntStream.range(0, left.length)
                        .mapToObj(row -> left[row].merge(right[row]))
                        .toArray(Moments[]::new)));
    return both;
  }
}
