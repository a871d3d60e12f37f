package napa.resample;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import napa.math.Tails;
import napa.model.Block;
import napa.model.LeastEffect;
import napa.model.MissingDataRule;
import napa.model.Model;
import napa.model.ModelFitter;
import napa.model.Pooling;
import napa.model.Relabelling;
import napa.model.Shuffles;
import napa.model.Variance;
import napa.shard.Column;
import napa.shard.Shards;
import napa.shard.Tile;

/**
 * How a model's labellings become maps of z.
 *
 * @param sample the values from which the variances are pooled
 * @param relabeller makes the labellings, and further ones of the same kind
 */
record Scoring(
    LocationStatistics statistics,
    Shards<Block> sample,
    LeastEffect least,
    Function<Shuffles, Relabelling> relabeller,
    Relabelling relabelling,
    VariancePrior variancePrior) {
  /** Enough to tell what shuffling explains of the variances, where no maps are shuffled. */
  private static final int PRIOR_SHUFFLES = 199;

  /** 32 MB of codes. */
  private static final double MOST_BATCH_SCORES = 1 << 24;

  private static final int MOST_BATCH_LABELLINGS = 256;

  static Scoring of(
      LocationStatistics statistics, Shards<Block> sample, Shuffles shuffles, LeastEffect least) {
    Model model = (Model) statistics.modelFitter().design();
    MissingDataRule missingRule = statistics.modelFitter().missingRule();
    Relabelling relabelling =
        model.relabelling(
            shuffles.wanted() > 0 ? shuffles : new Shuffles(PRIOR_SHUFFLES, shuffles.seed()));
    VariancePrior variancePrior =
        VariancePrior.of(model, sample, missingRule, relabelling, OptionalDouble.empty());
    if (variancePrior.unequal() && !model.flips()) {
      var few = new Shuffles(Math.min(PRIOR_SHUFFLES, relabelling.count()), shuffles.seed());
      variancePrior =
          variancePrior.confirmedBy(
              VariancePrior.of(
                  model,
                  sample,
                  missingRule,
                  model.relabellingWithoutEffect(few),
                  OptionalDouble.empty()));
    }
    return new Scoring(statistics, sample, least, model::relabelling, relabelling, variancePrior);
  }

  Model model() {
    return (Model) statistics.modelFitter().design();
  }

  /** With other labellings, and the same observed map. */
  Scoring relabelled(Shuffles shuffles, Function<Shuffles, Relabelling> by) {
    Relabelling others = by.apply(shuffles);
    VariancePrior pooled =
        VariancePrior.of(
            model(),
            sample,
            statistics.modelFitter().missingRule(),
            others,
            OptionalDouble.of(variancePrior.usual()));
    return new Scoring(statistics, sample, least, by, others, pooled);
  }

  /**
   * Each batch's first labelling, and last the number of labellings. The batches fit in memory and
   * fill the cores. They go by the whole domain, so that those of several measures lie side by
   * side.
   */
  int[] firsts() {
    long labellings = relabelling.count() + 1L;
    int cores = sample.parallelism();
    double needed =
        labellings
            * Math.max(
                statistics.tested().domain().size() / MOST_BATCH_SCORES,
                1.0 / MOST_BATCH_LABELLINGS);
    int count = (int) Math.min((double) labellings, Math.ceil(needed / cores) * cores);
    return IntStream.rangeClosed(0, count).map(k -> (int) (k * labellings / count)).toArray();
  }

  static int batchOf(int[] firsts, int labelling) {
    int found = Arrays.binarySearch(firsts, labelling);
    return found >= 0 ? found : -found - 2;
  }

  /** From each tile, which scores all labellings at its own locations, to the batches. */
  <T> Shards.Route<T, byte[], ScoreBatch> route(Shards.Task<T, ModelFitter.WithValues> tiles) {
    int[] firsts = firsts();
    int[] sizes = statistics.tested().tileSizes();
    MissingDataRule missingRule = statistics.modelFitter().missingRule();
    Variance variance = model().variance();
    LeastEffect beyond = least;
    Shards.Shared<Relabelling> shuffled = shared(relabelling);
    Shards.Shared<VariancePrior> pooled = shared(variancePrior);
    return new Shards.Route<>(
        firsts.length - 1,
        (tile, own) -> {
          byte[][] codes = new byte[firsts.length - 1][];
          Arrays.setAll(
              codes, k -> new byte[(firsts[k + 1] - firsts[k]) * sizes[tile] * ScoreMap.BYTES]);
          List<Pooling> poolings = pooled.get().poolings();
          Relabelling.Sink encode =
              (labelling, at, fit) -> {
                int k = batchOf(firsts, labelling);
                double[] z = variance.z(fit, poolings.get(labelling));
                ScoreMap.encode(
                    labelling == 0 ? beyond.applyTo(z, fit) : z,
                    codes[k],
                    (labelling - firsts[k]) * sizes[tile] + at);
              };
          shuffled.get().run(tiles.apply(own), missingRule, encode);
          return Shards.Parcel.toEach(codes.length, k -> codes[k]);
        },
        (k, byTile) -> new ScoreBatch(firsts[k], firsts[k + 1], byTile));
  }

  /** The observed tiles, with z, p and U at full precision. */
  Shards<Tile> observed() {
    Variance variance = model().variance();
    Pooling pooling = variancePrior.observed();
    boolean unequal = variancePrior.unequal();
    LeastEffect beyond = least;
    return statistics
        .measured()
        .map(
            tile ->
                tile.join(
                    strip -> {
                      double[] z = beyond.applyTo(variance.z(strip.fit(), pooling), strip.fit());
                      return strip
                          .tile()
                          .with(Column.Z, z)
                          .with(Column.P, i -> Tails.normal(z[i]))
                          .with(Column.AUXILIARY, variance.auxiliary(strip, pooling, unequal));
                    }));
  }

  /** What grows with the shuffles goes to each executor once, and not with every task. */
  private <V> Shards.Shared<V> shared(V value) {
    return sample.share(() -> value);
  }
}
