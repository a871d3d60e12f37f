package napa.procedure.calibrated;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.math.Vectors;
import napa.resample.ScoreMap;
import napa.shard.Column;
import napa.shard.Shards;
import napa.shard.StepUp;
import napa.shard.Steps;
import napa.shard.Tile;
import org.apache.commons.lang3.ArrayUtils;

/**
 * Step 6: the observed map under the weighting with the most discoveries. A discovery passes the
 * step-up over all locations, and that within its own direction.
 *
 * @param masses M, up and then down
 * @param weight by location, in the direction of its z
 */
record Threshold(Weighting weighting, double[] masses, double[] weight, double[] prior)
    implements Serializable {
  /** The directions of each step-up. */
  static final int[][] STEP_UPS = {{0, 1}, {0}, {1}};

  /**
   * Chooses the weighting. That needs only the few p_w that could pass, so nothing else is sorted.
   */
  static Threshold of(
      ScoreMap map,
      Weights.Map weighing,
      Calibration calibration,
      List<Weighting> weightings,
      double alpha,
      double maxP) {
    Tally[] tallies = LevelCounter.of(map.size(), false).count(map, weighing, maxP);
    double[] limits =
        Vectors.of(weightings.size(), k -> hopeless(of(weightings.get(k), tallies), alpha));
    DoubleStream.Builder[][] hopeful = new DoubleStream.Builder[weightings.size()][];
    Arrays.setAll(
        hopeful, k -> new DoubleStream.Builder[] {DoubleStream.builder(), DoubleStream.builder()});
    forEachBlock(
        map,
        weighing,
        (sites, block) -> {
          for (int k = 0; k < limits.length; k++) {
            for (int at = 0; at < sites.length; at++) {
              int direction = direction(map.z()[sites[at]]);
              double x =
                  weighted(
                      map.p()[sites[at]],
                      block.weights()[2 * weightings.get(k).slot() + direction][at],
                      weightings.get(k),
                      maxP);
              if (x <= limits[k]) {
                hopeful[k][direction].add(x);
              }
            }
          }
        });
    double[] found =
        Vectors.of(
            limits.length,
            k ->
                -discoveries(
                    Stream.of(hopeful[k]).map(own -> own.build().toArray()).toList(),
                    weightings.get(k),
                    masses(weightings.get(k), tallies),
                    calibration,
                    alpha));
    Weighting kept = weightings.get(Vectors.order(found)[0]);

    Threshold threshold =
        new Threshold(kept, masses(kept, tallies), new double[map.size()], new double[map.size()]);
    forEachBlock(
        map,
        weighing,
        (sites, block) -> {
          for (int at = 0; at < sites.length; at++) {
            threshold.prior[sites[at]] = block.prior()[at];
            threshold.weight[sites[at]] =
                block.weights()[2 * kept.slot() + direction(map.z()[sites[at]])][at];
          }
        });
    return threshold;
  }

  /** Each location's q, from the distributed sort. The tiles have their weights and two-sided p. */
  static Shards<double[]> q(
      Shards<Tile> tiles,
      Weighting weighting,
      double[] masses,
      Calibration calibration,
      double alpha,
      double maxP) {
    List<Shards<double[]>> each =
        Stream.of(STEP_UPS)
            .map(
                directions ->
                    new StepUp(
                            tiles.map(
                                tile -> {
                                  double[] z = tile.get(Column.Z);
                                  double[] p = tile.get(Column.P);
                                  double[] weight = tile.get(Column.WEIGHT);
                                  return Vectors.of(
                                      z.length,
                                      i ->
                                          ArrayUtils.contains(directions, direction(z[i]))
                                              ? weighted(p[i], weight[i], weighting, maxP)
                                              : Double.POSITIVE_INFINITY);
                                }),
                            calibration.falseCount(weighting, masses, directions),
                            alpha)
                        .q())
            .toList();
    // A location has q = 1 in the other direction's step-up.
    Shards<double[]> inItsDirection =
        each.get(1)
            .zip(each.get(2), (up, down) -> Vectors.of(up.length, i -> Math.min(up[i], down[i])));
    return each.get(0)
        .zip(
            inItsDirection,
            (overall, own) -> Vectors.of(own.length, i -> Math.max(overall[i], own[i])));
  }

  /** Takes p_w up and down. */
  private static int discoveries(
      List<double[]> x,
      Weighting weighting,
      double[] masses,
      Calibration calibration,
      double alpha) {
    double overall =
        Steps.of(Vectors.concat(x), calibration.falseCount(weighting, masses, STEP_UPS[0]))
            .threshold(alpha);
    return IntStream.range(0, 2)
        .map(
            direction -> {
              Steps own =
                  Steps.of(x.get(direction), calibration.falseCount(weighting, masses, direction));
              return Vectors.countAtMost(own.sorted(), Math.min(overall, own.threshold(alpha)));
            })
        .sum();
  }

  /** No step-up can end above this p_w, since there M·x alone is more than α of all below it. */
  private static double hopeless(List<Tally> tallies, double alpha) {
    double limit = 0;
    for (int[] directions : STEP_UPS) {
      double[] counts = new double[Levels.COUNT];
      Arrays.stream(directions).forEach(direction -> tallies.get(direction).addTo(counts));
      double mass =
          Arrays.stream(directions).mapToDouble(direction -> tallies.get(direction).mass()).sum();
      double found = 0;
      for (int level = 0; level < Levels.COUNT; level++) {
        found += counts[level];
        if (level == 0 || mass * Levels.value(level - 1) <= alpha * found) {
          limit = Math.max(limit, Levels.value(level));
        }
      }
    }
    return limit;
  }

  private static double weighted(double p, double weight, Weighting weighting, double maxP) {
    return p <= weighting.largestP(maxP) ? p / weight : Double.POSITIVE_INFINITY;
  }

  /** Tests without a sign all count as down, where half the mass makes that step-up no obstacle. */
  private static int direction(double z) {
    return z > 0 ? 0 : 1;
  }

  private static List<Tally> of(Weighting weighting, Tally[] all) {
    return List.of(all[2 * weighting.slot()], all[2 * weighting.slot() + 1]);
  }

  private static double[] masses(Weighting weighting, Tally[] all) {
    return of(weighting, all).stream().mapToDouble(Tally::mass).toArray();
  }

  private static void forEachBlock(
      ScoreMap map, Weights.Map weighing, BiConsumer<int[], Weights.Block> work) {
    for (int from = 0; from < map.size(); from += Weights.BLOCK) {
      int[] sites = IntStream.range(from, Math.min(map.size(), from + Weights.BLOCK)).toArray();
      work.accept(sites, weighing.at(sites));
    }
  }
}
