package napa.model;

import java.io.Serializable;
import java.util.List;
import napa.math.Vectors;
import napa.shard.Column;
import napa.shard.Tile;

/**
 * How a test's t becomes an effect size. In a plain study that is Cohen's d or the partial
 * correlation. With units or weights it is the one that gives the same t in a plain study of as
 * many units, so that it depends neither on the working correlation nor on the weights' scale.
 *
 * @param units how many the effect rests on, where nothing is missing
 * @param rank P, that of the units' model
 * @param upper of two levels between units, how many have the first
 */
public record EffectSize(Kind kind, int units, int rank, int upper) implements Serializable {
  /** The kinds, in a plain study of n units. */
  public enum Kind {
    /** d = t/√n, for a mean or a contrast of levels within units. */
    D_OF_MEAN("d"),
    /** d = t·√(1/n₁ + 1/n₂), for two levels between units. */
    D_OF_GROUPS("d"),
    /** r = t/√(t² + n − P). */
    R("partial r"),
    /** For an F, which has no t to convert. */
    ETA_SQUARED("partial η²");

    private final String symbol;

    Kind(String symbol) {
      this.symbol = symbol;
    }

    public String symbol() {
      return symbol;
    }
  }

  /** Missed visits leave a little of a factor's variance between the units. */
  private static final double MOSTLY_WITHIN = 0.75;

  /**
   * Takes each row's level of each tested factor, and the weight of the row's levels in the
   * contrast. There are no factors where a slope is tested.
   */
  public static EffectSize of(Model model, List<double[]> factors, double[] weights) {
    Units units = model.units();
    int[] weighed = Vectors.where(weights, weight -> weight != 0);
    int count = units.among(weighed);
    int raised = units.among(Vectors.where(weights, weight -> weight > 0));
    if (!model.isSigned()) {
      return new EffectSize(Kind.ETA_SQUARED, count, 0, 0);
    }
    if (model.isOfMean()
        || (!factors.isEmpty()
            && factors.stream().allMatch(levels -> units.withinShare(levels) > MOSTLY_WITHIN))) {
      // Those who dropped out have no difference, unless hardly anyone has one.
      int both = raised + units.among(Vectors.where(weights, weight -> weight < 0)) - count;
      return new EffectSize(
          Kind.D_OF_MEAN, !model.isOfMean() && 4 * both >= count ? both : count, 1, 0);
    }
    if (factors.size() == 1
        && units.isConstantWithin(factors.get(0))
        && Vectors.distinct(Vectors.select(factors.get(0), weighed)).length == 2) {
      return new EffectSize(Kind.D_OF_GROUPS, count, 2, raised);
    }
    int rank = model.matrix().rankOfUnitMeans();
    // A column for each unit leaves only the mean of their effects.
    return new EffectSize(Kind.R, units.count(), rank < units.count() ? rank : 1, 0);
  }

  /** In a plain study, two levels have a d only if they were given as two groups. */
  public EffectSize in(Model model, boolean byGroup) {
    return kind == Kind.D_OF_GROUPS && model.units().arePlainRows() && !byGroup
        ? new EffectSize(Kind.R, units, rank, 0)
        : this;
  }

  /** A tile's effect sizes and {@link Column#SCALE_OF_T}, from its fits. */
  public Tile addedTo(Tile tile, Units all) {
    if (all.arePlainRows()) {
      return tile;
    }
    Tile scaled =
        tile.with(
            Column.SCALE_OF_T,
            i -> {
              double n = tile.get(Column.UNITS)[i] * units / all.count();
              return switch (kind) {
                case D_OF_GROUPS -> Math.sqrt((1.0 / upper + 1.0 / (units - upper)) * units / n);
                case R -> 1 / Math.sqrt(Math.max(1, n - rank));
                default -> 1 / Math.sqrt(n);
              };
            });
    return scaled.with(
        Column.EFFECT_SIZE,
        i -> at(scaled, i, tile.get(Column.ESTIMATE)[i] / tile.get(Column.STANDARD_ERROR)[i]));
  }

  /** That of some t, at one location. */
  public double at(Tile tile, int row, double t) {
    double scaled = t * tile.get(Column.SCALE_OF_T)[row];
    return kind == Kind.R ? scaled / Math.hypot(1, scaled) : scaled;
  }
}
