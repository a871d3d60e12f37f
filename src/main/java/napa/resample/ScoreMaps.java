package napa.resample;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import napa.math.Tails;
import napa.model.Block;
import napa.model.LeastEffect;
import napa.model.Measurement;
import napa.model.Model;
import napa.model.Observed;
import napa.model.Pooling;
import napa.model.Presence;
import napa.model.ReadyMadeTests;
import napa.model.Relabelling;
import napa.model.Shuffles;
import napa.model.Variance;
import napa.model.VarianceDraws;
import napa.shard.Column;
import napa.shard.ListShards;
import napa.shard.Shards;
import napa.shard.TestedLocations;
import napa.shard.Tile;
import org.jspecify.annotations.Nullable;

/**
 * The map of z under every labelling. Tiles score all labellings at their own locations, and send
 * them to batches, each of which holds whole maps of some labellings. Labelling 0 is the observed.
 */
public final class ScoreMaps {
  /** 32 MB of codes. */
  private static final double MOST_BATCH_SCORES = 1 << 24;

  private static final int MOST_BATCH_LABELLINGS = 256;

  /** Enough to tell what shuffling explains of the variances, where no maps are shuffled. */
  private static final int PILOT_SHUFFLES = 199;

  /** Something that is computed from the whole map of one labelling. It must not keep the map. */
  @FunctionalInterface
  public interface Statistic<R> extends Serializable {
    R of(ScoreMap map);
  }

  /** A model's maps, and how they were made. */
  private record Scored(
      Model model,
      Shards<Block> sample,
      Pilot pilot,
      LeastEffect least,
      Function<Shuffles, Relabelling> relabeller) {
    Scored with(Pilot other, Function<Shuffles, Relabelling> by) {
      return new Scored(model, sample, other, least, by);
    }
  }

  /** What is computed of consecutive labellings, from the one numbered {@code first}. */
  public record Batch<R>(int first, List<R> results) implements Serializable {}

  /**
   * The maps, in batches.
   *
   * @param firsts each batch's first labelling, and last the number of labellings
   */
  record Batches(Shards<ScoreBatch> shards, int[] firsts) {
    /** Without shuffles, there is only the observed map. */
    static final Batches NONE = new Batches(new ListShards<>(List.of(), 1), new int[] {0, 1});
  }

  final LocationStatistics statistics;
  final Batches batches;
  private final Optional<Scored> scored;
  private final List<ScoreMaps> parts;
  private @Nullable Shards<Tile> observed;

  private ScoreMaps(
      LocationStatistics statistics,
      Optional<Scored> scored,
      List<ScoreMaps> parts,
      Batches batches) {
    this.statistics = statistics;
    this.scored = scored;
    this.parts = parts;
    this.batches = batches;
  }

  private static ScoreMaps shuffled(
      LocationStatistics statistics, Scored scored, Relabelling relabelling) {
    Shards<Measurement.WithValues> tiles =
        statistics.measured().zip(statistics.values(), Measurement.WithValues::new);
    Model model = scored.model;
    Pilot pilot = scored.pilot;
    LeastEffect least = scored.least;
    Presence presence = statistics.measurement().presence();
    // By the whole domain, so that the batches of several measures lie side by side.
    int[] starts =
        cut(relabelling.count() + 1, statistics.tested().domain().size(), tiles.parallelism());
    int[] sizes = statistics.tested().tileSizes();
    // Both grow with the shuffles, and so go to each executor once and not with every task.
    Shards.Shared<Relabelling> shuffled = tiles.share(() -> relabelling);
    Shards.Shared<Pilot> pooled = tiles.share(() -> pilot);
    Shards<ScoreBatch> batches =
        tiles.<byte[], ScoreBatch>exchangeLarge(
            starts.length - 1,
            (tile, own) -> {
              byte[][] codes = new byte[starts.length - 1][];
              Arrays.setAll(
                  codes, k -> new byte[(starts[k + 1] - starts[k]) * sizes[tile] * ScoreMap.BYTES]);
              List<Pooling> poolings = pooled.get().poolings();
              Variance variance = model.variance();
              Relabelling.Sink encode =
                  (labelling, at, fit) -> {
                    int k = batchOf(starts, labelling);
                    double[] z = variance.z(fit, poolings.get(labelling));
                    ScoreMap.encode(
                        labelling == 0 ? least.applyTo(z, fit) : z,
                        codes[k],
                        (labelling - starts[k]) * sizes[tile] + at);
                  };
              shuffled.get().run(own, presence, encode);
              return Shards.Parcel.toEach(codes.length, k -> codes[k]);
            },
            (k, byTile) -> new ScoreBatch(starts[k], starts[k + 1], byTile));
    return new ScoreMaps(statistics, Optional.of(scored), List.of(), new Batches(batches, starts));
  }

  /**
   * Takes the statistics of {@link JointScores#observed}, and the maps that they were made from.
   */
  public static ScoreMaps joint(LocationStatistics statistics, List<ScoreMaps> parts) {
    return new ScoreMaps(
        statistics, Optional.empty(), parts, JointScores.batches(statistics, parts));
  }

  public static ScoreMaps of(LocationStatistics statistics, Shuffles shuffles, LeastEffect least) {
    if (!(statistics.measurement().design() instanceof Model model)) {
      return new ScoreMaps(statistics, Optional.empty(), List.of(), Batches.NONE);
    }

    Relabelling relabelling =
        model.relabelling(
            shuffles.wanted() > 0 ? shuffles : new Shuffles(PILOT_SHUFFLES, shuffles.seed()));
    Shards<Block> sample =
        LocationSample.of(statistics.values(), model.rows(), LocationSample.tested(statistics));
    Presence presence = statistics.measurement().presence();
    Pilot pilot = Pilot.of(model, sample, presence, relabelling, OptionalDouble.empty());
    if (pilot.unequal() && !model.flips()) {
      var few = new Shuffles(Math.min(PILOT_SHUFFLES, relabelling.count()), shuffles.seed());
      pilot =
          pilot.confirmedBy(
              Pilot.of(
                  model,
                  sample,
                  presence,
                  model.relabellingWithoutEffect(few),
                  OptionalDouble.empty()));
    }
    var scored = new Scored(model, sample, pilot, least, model::relabelling);
    if (shuffles.wanted() == 0 || relabelling.count() == 0) {
      return new ScoreMaps(statistics, Optional.of(scored), List.of(), Batches.NONE);
    }
    ScoreMaps maps = shuffled(statistics, scored, relabelling);
    // Reading one batch has the tiles send all of them, within the stage that is to be charged.
    maps.batches.shards.collectFirst(1, ScoreBatch::first);
    return maps;
  }

  /** As many maps again of a model that permutes, from draws that keep the unequal variances. */
  public ScoreMaps withUnequalVariances(long seed) {
    if (!parts.isEmpty()) {
      return joint(
          statistics, parts.stream().map(part -> part.withUnequalVariances(seed)).toList());
    }
    Scored own = scored.orElseThrow();
    return relabelled(
        new Shuffles(shuffles(), seed),
        wanted -> new VarianceDraws(own.model, wanted, own.pilot.observed(), own.sample));
  }

  /** Further maps of the same kind, beside the same observed one. */
  public ScoreMaps further(Shuffles shuffles) {
    return parts.isEmpty()
        ? relabelled(shuffles, scored.orElseThrow().relabeller)
        : joint(statistics, parts.stream().map(part -> part.further(shuffles)).toList());
  }

  private ScoreMaps relabelled(Shuffles shuffles, Function<Shuffles, Relabelling> relabeller) {
    Scored own = scored.orElseThrow();
    Relabelling relabelling = relabeller.apply(shuffles);
    Presence presence = statistics.measurement().presence();
    Pilot pilot =
        Pilot.of(
            own.model, own.sample, presence, relabelling, OptionalDouble.of(own.pilot.usual()));
    return shuffled(statistics, own.with(pilot, relabeller), relabelling);
  }

  /** B, the number of labellings besides the observed one. */
  public int shuffles() {
    return batches.firsts[batches.firsts.length - 1] - 1;
  }

  /** Ready-made tests have none. */
  public Optional<Pilot> pilot() {
    return scored.map(Scored::pilot);
  }

  /** What became of each test, in a sentence. */
  public Optional<String> description() {
    return scored.map(own -> own.model.variance().description(own.pilot.observed()));
  }

  /** The observed tiles, with z, p and U at full precision. */
  public Shards<Tile> observed() {
    if (observed == null) {
      observed = scoredTiles().arranged().keep();
    }
    return observed;
  }

  private Shards<Tile> scoredTiles() {
    if (statistics.measurement().design() instanceof ReadyMadeTests given) {
      return statistics.tiles().map(given::scored);
    }
    if (scored.isEmpty()) {
      return statistics.tiles();
    }
    Scored own = scored.get();
    LeastEffect least = own.least;
    Variance variance = own.model.variance();
    Pooling pooling = own.pilot.observed();
    boolean unequal = own.pilot.unequal();
    return statistics
        .measured()
        .map(tile -> tile.join(strip -> scored(strip, variance, pooling, unequal, least)));
  }

  /** A statistic of every labelling, in their order, by batch. */
  public <R> Shards<Batch<R>> each(Statistic<R> statistic) {
    Shards.Shared<TestedLocations> places = statistics.shared();
    return batches.shards.map(
        batch -> new Batch<>(batch.first(), batch.apply(statistic, places.get(), 0, batch.end())));
  }

  /** One number for every labelling, in their order. */
  public double[] numbers(Statistic<Double> statistic) {
    return each(statistic).collect(Batch::results).stream()
        .flatMap(List::stream)
        .mapToDouble(number -> number)
        .toArray();
  }

  /** A statistic of the first few shuffles. */
  public <R> List<R> ofFirstShuffles(int count, Statistic<R> statistic) {
    Shards.Shared<TestedLocations> places = statistics.shared();
    return batches
        .shards
        .collectFirst(
            batchOf(batches.firsts, count) + 1,
            batch -> batch.apply(statistic, places.get(), 1, count + 1))
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private static Tile scored(
      Observed strip, Variance variance, Pooling pooling, boolean unequal, LeastEffect least) {
    double[] z = least.applyTo(variance.z(strip.fit(), pooling), strip.fit());
    return strip
        .tile()
        .with(Column.Z, z)
        .with(Column.P, i -> Tails.normal(z[i]))
        .with(Column.AUXILIARY, variance.auxiliary(strip, pooling, unequal));
  }

  /** Into batches that fit in memory and fill the cores. */
  private static int[] cut(long labellings, int locations, int cores) {
    double needed =
        labellings * Math.max(locations / MOST_BATCH_SCORES, 1.0 / MOST_BATCH_LABELLINGS);
    int count = (int) Math.min((double) labellings, Math.ceil(needed / cores) * cores);
    return IntStream.rangeClosed(0, count).map(k -> (int) (k * labellings / count)).toArray();
  }

  private static int batchOf(int[] firsts, int labelling) {
    int found = Arrays.binarySearch(firsts, labelling);
    return found >= 0 ? found : -found - 2;
  }
}
