package napa.model;

import java.io.Serializable;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.IntStream;
import napa.math.Vectors;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The distribution of the true means behind some normal scores of variance 1. It lies on a grid,
 * and is a mixture of normal bumps whose shares EM fits to the scores' histogram.
 */
final class EffectPrior {
  /** Of the bins and of the grid, whose points are numbered from that at 0. */
  static final double STEP = 0.1;

  private static final int BEYOND_COUNTS = 10;
  private static final int BETWEEN_BUMPS = 3;
  private static final double BUMP_DEVIATION = 0.5;
  private static final int ITERATIONS = 200;
  private static final double TAIL = 0.025;

  /**
   * A score has no likelihood to speak of so many points away, so the work is linear in the bins.
   */
  private static final int REACH = 120;

  private static final double[] NOISE =
      Vectors.of(REACH + 1, k -> Math.exp(-Math.pow(k * STEP, 2) / 2));
  private static final double[] BUMP =
      Vectors.of(REACH / 2 + 1, k -> Math.exp(-Math.pow(k * STEP / BUMP_DEVIATION, 2) / 2));

  /**
   * What a score says of its true mean.
   *
   * @param shift the posterior mean less the score
   * @param below how far the 2.5% point lies below that mean; {@code above} is for the 97.5% point
   */
  record Posterior(double shift, double below, double above) implements Serializable {
    Posterior towards(Posterior next, double share) {
      return new Posterior(
          shift + share * (next.shift - shift),
          below + share * (next.below - below),
          above + share * (next.above - above));
    }
  }

  private final int first;
  private final int last;

  /** By point, from the first. */
  private final double[] density;

  /** Takes the count of each bin that has any. */
  EffectPrior(SortedMap<Integer, Long> counts) {
    first = Math.min(0, counts.firstKey()) - BEYOND_COUNTS;
    last = Math.max(0, counts.lastKey()) + BEYOND_COUNTS;
    int[] centres =
        IntStream.rangeClosed(first, last).filter(point -> point % BETWEEN_BUMPS == 0).toArray();
    double[] totals =
        Vectors.of(
            centres.length,
            k ->
                near(centres[k], BUMP)
                    .mapToDouble(point -> BUMP[Math.abs(point - centres[k])])
                    .sum());
    List<Bin> bins =
        counts.entrySet().stream()
            .map(bin -> bin(bin.getKey(), bin.getValue(), centres, totals))
            .toList();
    double[] shares = Vectors.filled(centres.length, 1);
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      double[] next = new double[shares.length];
      for (Bin bin : bins) {
        bin.shareOut(shares, next);
      }
      shares = next;
    }
    density = new double[last - first + 1];
    for (int k = 0; k < centres.length; k++) {
      for (int point : near(centres[k], BUMP).toArray()) {
        density[point - first] += shares[k] * BUMP[Math.abs(point - centres[k])] / totals[k];
      }
    }
  }

  Posterior posterior(int bin) {
    int[] points = near(bin, NOISE).toArray();
    double[] mass =
        Vectors.of(
            points.length, j -> density[points[j] - first] * NOISE[Math.abs(points[j] - bin)]);
    double total = StatUtils.sum(mass);
    double mean = points[0] + Vectors.dot(mass, Vectors.of(mass.length, j -> j)) / total;
    return new Posterior(
        STEP * (mean - bin),
        STEP * (mean - points[0] - quantile(mass, TAIL * total)),
        STEP * (points[0] + quantile(mass, (1 - TAIL) * total) - mean));
  }

  /** Each point's mass is spread over its step. */
  private static double quantile(double[] mass, double wanted) {
    int point = 0;
    double rest = wanted;
    while (rest > mass[point]) {
      rest -= mass[point++];
    }
    return point - 0.5 + rest / mass[point];
  }

  /** The likelihood of each bump within reach, from the one numbered {@code from}. */
  private record Bin(long count, int from, double[] likelihoods) {
    /** A step of EM: each bump gets the part of the count that it explains. */
    void shareOut(double[] shares, double[] next) {
      double total = 0;
      for (int k = 0; k < likelihoods.length; k++) {
        total += shares[from + k] * likelihoods[k];
      }
      for (int k = 0; k < likelihoods.length; k++) {
        next[from + k] += count * shares[from + k] * likelihoods[k] / total;
      }
    }
  }

  private Bin bin(int bin, long count, int[] centres, double[] totals) {
    int from = Math.max(0, (bin - REACH - centres[0]) / BETWEEN_BUMPS);
    int to = Math.min(centres.length, (bin + REACH - centres[0]) / BETWEEN_BUMPS + 1);
    return new Bin(
        count,
        from,
        Vectors.of(
            to - from,
            k -> {
              int centre = centres[from + k];
              double sum = 0;
              for (int point = Math.max(first, Math.max(centre - REACH / 2, bin - REACH));
                  point <= Math.min(last, Math.min(centre + REACH / 2, bin + REACH));
                  point++) {
                sum += BUMP[Math.abs(point - centre)] * NOISE[Math.abs(point - bin)];
              }
              return sum / totals[from + k];
            }));
  }

  /** The points of the grid that a kernel reaches from one. */
  private IntStream near(int centre, double[] kernel) {
    return IntStream.rangeClosed(
        Math.max(first, centre - kernel.length + 1), Math.min(last, centre + kernel.length - 1));
  }
}
