package napa.pipeline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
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

  /** Some sets of locations, and the rows to average in them. */
  public record Request(RowValues values, List<int[]> sets) {}

  /**
   * By request, set and then row; NaN where a row has no value in a set. The requests of one
   * measure share a pass over its values.
   */
  public static List<List<double[]>> of(List<Request> requests) {
    IdentityHashMap<Request, List<double[]>> means = new IdentityHashMap<>();
    IdentityHashMap<Shards<TileValues>, List<Request>> byMeasure = new IdentityHashMap<>();
    requests.stream()
        .filter(one -> !one.sets.isEmpty())
        .forEach(
            one ->
                byMeasure.computeIfAbsent(one.values.scans(), first -> new ArrayList<>()).add(one));
    byMeasure.forEach(
        (scans, own) -> {
          List<int[][]> rows = own.stream().map(one -> one.values.scansByRow()).toList();
          List<byte[]> sets = own.stream().map(ClusterMeans::setOfEachLocation).toList();
          Shards.Shared<List<byte[]>> shared = scans.share(() -> sets);
          List<Map<Integer, Moments[]>> sums =
              scans
                  .map(
                      tile ->
                          IntStream.range(0, rows.size())
                              .mapToObj(
                                  k -> inTile(tile.withRows(rows.get(k)), shared.get().get(k)))
                              .toList())
                  .sum(Shards.pairwise(ClusterMeans::merged));
          IntStream.range(0, own.size())
              .forEach(
                  k ->
                      means.put(
                          own.get(k),
                          sums.get(k).values().stream()
                              .map(
                                  byRow ->
                                      Arrays.stream(byRow)
                                          .mapToDouble(Moments::meanIfAny)
                                          .toArray())
                              .toList()));
        });
    return requests.stream().map(one -> means.getOrDefault(one, List.of())).toList();
  }

  /** From 1, or 0 for none. */
  private static byte[] setOfEachLocation(Request request) {
    byte[] setOf = new byte[request.values.tiling().value().domain().size()];
    for (int set = 0; set < request.sets.size(); set++) {
      for (int location : request.sets.get(set)) {
        setOf[location] = (byte) (set + 1);
      }
    }
    return setOf;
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
