package napa.procedure;

import java.util.Arrays;
import java.util.stream.IntStream;
import napa.options.Alternative;
import napa.options.Option;
import napa.resample.ScoreMap;
import napa.resample.ScoreMaps;
import napa.shard.Column;
import napa.shard.Shards;

/**
 * A lower bound on the locations that truly differ, for all sets at once (Andreella et al. 2023).
 * With l_i = (i − δ)/(m − δ), the sorted p-values of the null locations stay above λ·l_i with
 * confidence 1 − α, where λ comes from the labellings.
 */
public final class TrueDiscoveries {
  private static final int LOCATIONS_PER_SHIFT = 8000;

  /**
   * Counting p-values at the floats' leading bits rounds each down by under 0.4%: the safe side.
   */
  private static final int DROPPED_BITS = 15;

  private static final int LOWEST = Float.floatToRawIntBits(0x1p-40f) >> DROPPED_BITS;
  private static final int LEVELS = (Float.floatToRawIntBits(1) >> DROPPED_BITS) - LOWEST + 1;

  private TrueDiscoveries() {}

  /** By tile, each location's {@link Column#BOUND_STEP}: the least i with p &lt; λ·l_i. */
  public static Shards<double[]> steps(TestProblem problem) {
    ScoreMaps maps = problem.scoreMaps();
    Alternative alternative = problem.alternative();
    int m = problem.tested();
    int shift = m / LOCATIONS_PER_SHIFT;
    double[] slopes = maps.numbers(map -> slope(map, alternative, shift));
    Arrays.sort(slopes);
    int rank = (int) (problem.options().value(Option.ALPHA) * slopes.length + 1e-9);
    double lambda = rank == 0 ? 0 : slopes[rank - 1];
    return maps.observed()
        .map(
            tile ->
                Arrays.stream(tile.get(Column.Z))
                    .map(ScoreMap::rounded)
                    .map(
                        z ->
                            Math.floor(
                                    alternative.sided(ScoreMap.pOfRounded(z), z)
                                        * (1 + 1e-6)
                                        * (m - shift)
                                        / lambda)
                                + shift
                                + 1)
                    .toArray());
  }

  /** From the steps of a set's locations. */
  public static int atLeast(double[] steps) {
    double[] sorted = steps.clone();
    Arrays.sort(sorted);
    return (int)
        IntStream.range(0, sorted.length).mapToDouble(k -> k + 2 - sorted[k]).reduce(0, Math::max);
  }

  /** λ_b, the least p_(i)/l_i. */
  private static double slope(ScoreMap map, Alternative alternative, int shift) {
    int[] counts = new int[LEVELS];
    for (int i = 0; i < map.size(); i++) {
      counts[
          Math.max(
              0,
              (Float.floatToRawIntBits((float) alternative.sided(map.p()[i], map.z()[i]))
                      >> DROPPED_BITS)
                  - LOWEST)]++;
    }
    double least = 1;
    for (int level = 0, found = 0; level < LEVELS; level++) {
      found += counts[level];
      if (counts[level] > 0 && found > shift) {
        least =
            Math.min(
                least,
                (level == 0 ? 0 : Float.intBitsToFloat((level + LOWEST) << DROPPED_BITS))
                    * (double) (map.size() - shift)
                    / (found - shift));
      }
    }
    return least;
  }
}
