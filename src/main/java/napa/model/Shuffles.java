package napa.model;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.random.MersenneTwister;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.util.CombinatoricsUtils;

/**
 * Seeded relabellings of subjects. Where no more exist than are wanted, all the others are used.
 *
 * @param growing whether a small problem gets more than are wanted
 */
public record Shuffles(int wanted, long seed, boolean growing) implements Serializable {
  public static final Shuffles NONE = new Shuffles(0, 0);

  public Shuffles(int wanted, long seed) {
    this(wanted, seed, false);
  }

  /** A few hundred leave much to the seed, and few locations can afford more. */
  public Shuffles forLocations(int m) {
    return new Shuffles(growing ? Math.max(wanted, Math.min(1999, 10_000_000 / m)) : wanted, seed);
  }

  /** The number of ways to choose k of n, to the precision of a double. */
  static double choices(int n, int k) {
    return Math.rint(Math.exp(CombinatoricsUtils.binomialCoefficientLog(n, k)));
  }

  /** Subsets of n rows, each as large as the observed one. */
  int[][] subsets(int n, int[] observed) {
    if (choices(n, observed.length) - 1 > wanted) {
      return Arrays.stream(permutations(new int[n]))
          .map(order -> Arrays.stream(observed).map(row -> order[row]).sorted().toArray())
          .toArray(int[][]::new);
    }
    List<int[]> all = new ArrayList<>();
    CombinatoricsUtils.combinationsIterator(n, observed.length).forEachRemaining(all::add);
    return all.stream().filter(subset -> !Arrays.equals(subset, observed)).toArray(int[][]::new);
  }

  /** The pairs whose sign each relabelling flips. */
  int[][] flips(int pairs) {
    if (Math.pow(2, pairs) - 1 > wanted) {
      RandomGenerator random = new MersenneTwister(seed);
      return Stream.generate(
              () -> IntStream.range(0, pairs).filter(pair -> random.nextBoolean()).toArray())
          .limit(wanted)
          .toArray(int[][]::new);
    }
    return IntStream.range(1, 1 << pairs)
        .mapToObj(
            bits -> IntStream.range(0, pairs).filter(pair -> (bits >> pair & 1) == 1).toArray())
        .toArray(int[][]::new);
  }

  /** Permutations that keep every row within its stratum, numbered from 0. */
  int[][] permutations(int[] strata) {
    int count = Arrays.stream(strata).max().orElse(0) + 1;
    int[][] members = new int[count][];
    Arrays.setAll(
        members, s -> IntStream.range(0, strata.length).filter(row -> strata[row] == s).toArray());
    RandomGenerator random = new MersenneTwister(seed);
    int[][] permutations = new int[wanted][strata.length];
    for (int[] order : permutations) {
      for (int[] rows : members) {
        for (int i = 0; i < rows.length; i++) {
          int j = random.nextInt(i + 1);
          order[rows[i]] = order[rows[j]];
          order[rows[j]] = rows[i];
        }
      }
    }
    return permutations;
  }

  /**
   * Draws of n rows with replacement, in ascending order: of the first so many, and of the rest.
   */
  int[][][] draws(int n, int first) {
    RandomGenerator random = new MersenneTwister(seed);
    return IntStream.of(first, n - first)
        .mapToObj(
            size ->
                Stream.generate(
                        () ->
                            IntStream.generate(() -> random.nextInt(n))
                                .limit(size)
                                .sorted()
                                .toArray())
                    .limit(wanted)
                    .toArray(int[][]::new))
        .toArray(int[][][]::new);
  }
}
