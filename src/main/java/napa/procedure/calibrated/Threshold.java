package napa.procedure.calibrated;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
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
import napa.shard.Tile;
import org.apache.commons.lang3.ArrayUtils;

/**
 * Step 6: the observed map under the weighting with the most discoveries. A discovery passes the
 * step-up over all locations, and that within its own direction.
 *
 * @param weight by location, in the direction of its z
 */
record Threshold(Choice choice, double[] weight, double[] prior) implements Serializable {

  /** The directions of each step-up. */
  static final int[][] STEP_UPS = {{0, 1}, {0}, {1}};

  /** Two maps that differ at fewer locations than this count as the same. */
  private static final int LEAST_DIFFERENCE = 5;

  /**
   * The weighting that is kept.
   *
   * @param masses M, up and then down
   * @param found how many discoveries it has, up and then down
   * @param overlaps by level: the least overlap of the discoveries of two halves of the shuffles
   */
  record Choice(Weighting weighting, double[] masses, int[] found, double[] overlaps)
      implements Serializable {}

  /** The last of the levels is α. */
  static Threshold of(
      ScoreMap map,
      Weights.Map weighing,
      Weigher weigher,
      Calibration calibration,
      List<List<Calibration>> partings,
      double[] levels) {
    double alpha = levels[levels.length - 1];
    List<Candidates> candidates = candidates(map, weighing, weigher, alpha);
    double[] overlaps = Vectors.filled(levels.length, 1);
    for (List<Calibration> halves : partings) {
      Candidates.Sieve one = Candidates.best(candidates, halves.get(0), alpha);
      Candidates.Sieve other = Candidates.best(candidates, halves.get(1), alpha);
      Arrays.setAll(
          overlaps,
          k ->
              Math.min(
                  overlaps[k], overlap(one.discoveries(levels[k]), other.discoveries(levels[k]))));
    }
    Candidates.Sieve best = Candidates.best(candidates, calibration, alpha);
    Weighting kept = best.candidates().weighting();
    int[] found = {best.count(0, alpha), best.count(1, alpha)};
    Threshold threshold =
        new Threshold(
            new Choice(kept, best.candidates().masses(), found, overlaps),
            new double[map.size()],
            new double[map.size()]);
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

  private static List<Candidates> candidates(
      ScoreMap map, Weights.Map weighing, Weigher weigher, double alpha) {
    List<Weighting> weightings = weigher.weightings();
    double maxP = weigher.maxP();
    Tally[] tallies =
        LevelCounter.of(map.size(), false, weigher.massOfZero()).count(map, weighing, maxP);
    double[] limits =
        Vectors.of(weightings.size(), k -> hopeless(of(weightings.get(k), tallies), alpha));
    List<IntStream.Builder> places =
        Stream.generate(IntStream::builder).limit(2L * limits.length).toList();
    List<DoubleStream.Builder> values =
        Stream.generate(DoubleStream::builder).limit(2L * limits.length).toList();
    forEachBlock(
        map,
        weighing,
        (sites, block) -> {
          for (int k = 0; k < limits.length; k++) {
            Weighting weighting = weightings.get(k);
            for (int at = 0; at < sites.length; at++) {
              int direction = direction(map.z()[sites[at]]);
              double weight = block.weights()[2 * weighting.slot() + direction][at];
              double x = weighted(map.p()[sites[at]], weight, weighting, maxP);
              if (x <= limits[k]) {
                places.get(2 * k + direction).add(sites[at]);
                values.get(2 * k + direction).add(x);
              }
            }
          }
        });
    return IntStream.range(0, limits.length)
        .mapToObj(
            k ->
                Candidates.of(
                    weightings.get(k),
                    masses(weightings.get(k), tallies),
                    places.subList(2 * k, 2 * k + 2).stream()
                        .map(own -> own.build().toArray())
                        .toList(),
                    values.subList(2 * k, 2 * k + 2).stream()
                        .map(own -> own.build().toArray())
                        .toList()))
        .toList();
  }

  /** Dice's. */
  private static double overlap(BitSet one, BitSet other) {
    double sizes = one.cardinality() + other.cardinality();
    one.xor(other);
    return one.cardinality() < LEAST_DIFFERENCE ? 1 : 1 - one.cardinality() / sizes;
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
