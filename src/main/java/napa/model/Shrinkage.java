package napa.model;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import napa.shard.Column;
import napa.shard.Tile;
import org.apache.commons.math3.util.FastMath;

/**
 * Takes the selection out of a map's t values, by empirical Bayes. A posterior mean is not biased
 * by choosing on the data that it conditions on. With
 *
 * <pre>a = √(2·df)    b = √(1 − 1/df)    u = a·b·asinh(t/a)</pre>
 *
 * u is close to normal with variance 1, whatever the effect. The prior of its mean is fitted to the
 * map's histogram.
 *
 * @param posteriors for the bins that hold a u, and those beside them
 * @param sharedVariance c, that of the mean of a map without effects
 */
public record Shrinkage(Map<Integer, EffectPrior.Posterior> posteriors, double sharedVariance)
    implements Serializable {
  /** Fewer say too little of the prior. */
  private static final int LEAST_LOCATIONS = 20;

  /** No u beyond this is shrunk any differently, and the grid ends there. */
  private static final double LARGEST = 1000;

  private static final double NORMAL_QUANTILE = 1.96;

  /** How many locations have their u in each bin. Those of tiles add up. */
  public record Histogram(SortedMap<Integer, Long> counts) implements Serializable {
    /** It is empty for an F. */
    public static Histogram of(Tile tile) {
      int[] bins =
          IntStream.range(0, tile.has(Column.DF) ? tile.size() : 0)
              .map(i -> (int) Math.rint(bin(u(tile, i))))
              .sorted()
              .toArray();
      SortedMap<Integer, Long> counts = new TreeMap<>();
      for (int from = 0, to = 1; to <= bins.length; to++) {
        if (to == bins.length || bins[to] != bins[from]) {
          counts.put(bins[from], (long) to - from);
          from = to;
        }
      }
      return new Histogram(counts);
    }

    public Histogram plus(Histogram other) {
      SortedMap<Integer, Long> both = new TreeMap<>(counts);
      other.counts.forEach((bin, count) -> both.merge(bin, count, Long::sum));
      return new Histogram(both);
    }
  }

  public static Optional<Shrinkage> of(Histogram histogram, double sharedVariance) {
    if (histogram.counts.values().stream().mapToLong(count -> count).sum() < LEAST_LOCATIONS) {
      return Optional.empty();
    }
    EffectPrior prior = new EffectPrior(histogram.counts);
    Map<Integer, EffectPrior.Posterior> posteriors = new HashMap<>();
    histogram
        .counts
        .keySet()
        .forEach(
            bin ->
                IntStream.rangeClosed(bin - 1, bin + 1)
                    .forEach(near -> posteriors.computeIfAbsent(near, prior::posterior)));
    return Optional.of(new Shrinkage(posteriors, sharedVariance));
  }

  /** The tile with its shrunken columns. */
  public Tile addedTo(Tile tile, EffectSize size) {
    double[] estimates = new double[tile.size()];
    double[][] sizes = new double[3][tile.size()];
    for (int i = 0; i < estimates.length; i++) {
      double u = u(tile, i);
      int below = (int) Math.floor(bin(u));
      EffectPrior.Posterior own =
          Objects.requireNonNull(posteriors.get(below))
              .towards(Objects.requireNonNull(posteriors.get(below + 1)), bin(u) - below);
      // Noise that the whole map shares cannot be told from effect.
      double shared = NORMAL_QUANTILE * NORMAL_QUANTILE * sharedVariance;
      double mean = u + own.shift();
      double df = df(tile, i);
      double t = t(mean, df);
      double error = tile.get(Column.STANDARD_ERROR)[i];
      estimates[i] = t * error / errorRatio(tile.get(Column.ESTIMATE)[i] / error, t, df);
      sizes[0][i] = size.at(tile, i, t);
      sizes[1][i] = size.at(tile, i, t(mean - Math.sqrt(own.below() * own.below() + shared), df));
      sizes[2][i] = size.at(tile, i, t(mean + Math.sqrt(own.above() * own.above() + shared), df));
    }
    return tile.with(Column.SHRUNKEN_ESTIMATE, estimates)
        .with(Column.SHRUNKEN_EFFECT_SIZE, sizes[0])
        .with(Column.SHRUNKEN_LOW, sizes[1])
        .with(Column.SHRUNKEN_HIGH, sizes[2]);
  }

  /** δ, back from the shrunken estimate. */
  public static double noncentrality(Tile tile, int row) {
    double error = tile.get(Column.STANDARD_ERROR)[row];
    double t = tile.get(Column.ESTIMATE)[row] / error;
    double shrunken = tile.get(Column.SHRUNKEN_ESTIMATE)[row] / error;
    double df = df(tile, row);
    return shrunken * Math.sqrt(df / (df + t * (t - shrunken)));
  }

  private static double u(Tile tile, int row) {
    double df = df(tile, row);
    double a = Math.sqrt(2 * df);
    return a
        * Math.sqrt(1 - 1 / df)
        * FastMath.asinh(tile.get(Column.ESTIMATE)[row] / tile.get(Column.STANDARD_ERROR)[row] / a);
  }

  /** The last factor is the bias of a t as an estimate of its noncentrality. */
  private static double t(double u, double df) {
    double a = Math.sqrt(2 * df);
    return a * FastMath.sinh(u / (a * Math.sqrt(1 - 1 / df))) * (1 - 3 / (4 * df));
  }

  /**
   * The likeliest ratio τ of the observed error to the true one, given the noncentrality δ: the
   * root of (df + t²)·τ² − t·δ·τ = df. A huge t is off by its error, and hardly by its estimate.
   */
  private static double errorRatio(double t, double noncentrality, double df) {
    double both = t * noncentrality;
    return (both + Math.sqrt(both * both + 4 * df * (df + t * t))) / (2 * (df + t * t));
  }

  /** At 1 the transform has no inverse. */
  private static double df(Tile tile, int row) {
    return Math.max(2, tile.get(Column.DF)[row]);
  }

  private static double bin(double u) {
    return Math.max(-LARGEST, Math.min(LARGEST, u)) / EffectPrior.STEP;
  }
}
