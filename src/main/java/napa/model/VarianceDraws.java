package napa.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import napa.math.Moments;
import napa.math.Rows;
import napa.math.Vectors;
import napa.shard.Shards;

/**
 * Imitates unequal variances, which plain permutations cannot. The null model is fitted with each
 * unit divided by its noise level. Those residuals are drawn with replacement, and then take on the
 * level of the place where they land. A permutation would keep their mean, whose noise moves the
 * estimate where the levels differ.
 */
public final class VarianceDraws extends PermutedResiduals {
  /** A unit's noise level is drawn towards 1 as if by so many more locations. */
  private static final double PRIOR_LOCATIONS = 10;

  /** By unit, over the whole map. */
  private final double[] noise;

  private final int[] next;
  private final Units weighted;
  private final Pooling pooling;

  /** Takes the observed pooling, and the values from which it was made. */
  public VarianceDraws(Model model, Shuffles shuffles, Pooling pooling, Shards<Block> sample) {
    super(model, ((Permutations) model.exchangeability()).withReplacement(shuffles));
    next = ((Permutations) model.exchangeability()).cycle();
    List<Moments[]> parts = sample.collect(block -> relativeSizes(model, block));
    this.pooling = pooling;
    this.noise =
        Vectors.of(
            model.units().count(),
            g -> {
              Moments own = Moments.merged(parts.stream().map(part -> part[g]).toList());
              return (own.count() * own.mean() + PRIOR_LOCATIONS) / (own.count() + PRIOR_LOCATIONS);
            });
    this.weighted = model.units().noisier(noise);
  }

  @Override
  boolean isNearlyWhole(ObservedFits.Pattern pattern) {
    return false;
  }

  @Override
  Pool pool(LeastSquares fitter, ObservedFits.Pattern pattern, Block block, Fit observed) {
    int[] units = fitter.whitening.units;
    int width = pattern.positions().length;
    NullFit standardising = new NullFit(pattern.model(model, block), weighted, pattern.rows());
    double[] sides = Vectors.distinct(fitter.sides);
    float[][] columns = new float[width][sides.length * units.length];
    pattern.forEach(
        block,
        (values, k) -> {
          int i = pattern.positions()[k];
          double[] own = standardising.residuals(values);
          double[] local = model.variance().localNoise(observed, i, pooling);
          for (int r = 0; r < units.length; r++) {
            own[r] /= local[1 + (int) fitter.sides[r]];
          }
          fitter.basis.removeFit(own, 0);
          double scale = 1 / Math.sqrt(Vectors.dot(own, own));
          for (int copy = 0; copy < sides.length; copy++) {
            double level = scale * local[1 + (int) sides[copy]];
            for (int r = 0; r < units.length; r++) {
              columns[k][copy * units.length + r] = (float) (own[r] * level);
            }
          }
        });
    return new Pool(
        Rows.transposed(columns),
        IntStream.of(Vectors.places(sides, fitter.sides))
            .map(copy -> copy * units.length)
            .toArray(),
        Vectors.select(noise, units),
        false);
  }

  /** In place of a missing unit, the next one of its stratum is drawn. */
  @Override
  int source(int[] order, int unit, int[] indexOf) {
    int source = order[unit];
    while (indexOf[source] < 0) {
      source = next[source];
    }
    return source;
  }

  /** By unit: its residuals' sizes over the mean one, which outliers sway less than squares. */
  private static Moments[] relativeSizes(Model model, Block block) {
    Moments[] byUnit = new Moments[model.units().count()];
    Arrays.fill(byUnit, Moments.NONE);
    for (ObservedFits.Pattern pattern : ObservedFits.patterns(block, model)) {
      LeastSquares fitter = pattern.fitter(model, block);
      int[] units = fitter.whitening.units;
      double[] shares = fitter.basis.residualShares();
      double[] sums = new double[units.length];
      pattern.forEach(
          block,
          (values, k) -> {
            double[] own = standardised(fitter.residuals(values), shares);
            double mean = Arrays.stream(own).map(Math::abs).sum() / own.length;
            Arrays.setAll(sums, r -> sums[r] + Math.abs(own[r]) / mean);
          });
      int count = pattern.positions().length;
      for (int r = 0; r < units.length; r++) {
        if (shares[r] > Basis.COLLINEAR) {
          byUnit[units[r]] = byUnit[units[r]].merge(new Moments(count, sums[r] / count, 0));
        }
      }
    }
    return byUnit;
  }

  private static double[] standardised(double[] residuals, double[] shares) {
    return Vectors.of(
        shares.length, r -> shares[r] > Basis.COLLINEAR ? residuals[r] / Math.sqrt(shares[r]) : 0);
  }
}
