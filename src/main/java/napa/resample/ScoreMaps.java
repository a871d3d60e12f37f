package napa.resample;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import napa.math.Tails;
import napa.model.Block;
import napa.model.Model;
import napa.model.Observed;
import napa.model.Pooling;
import napa.model.Presence;
import napa.model.ReadyMadeTests;
import napa.model.Relabelling;
import napa.model.Shuffles;
import napa.model.Values;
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

  /** The codes of the labellings from {@code first} to before {@code end}, from each tile. */
  private record Batch(int first, int end, List<byte[]> byTile) {
    <R> List<R> apply(Statistic<R> statistic, TestedLocations tested, int from, int to) {
      List<R> results = new ArrayList<>();
      ScoreMap map = new ScoreMap(tested.size());
      for (int labelling = Math.max(first, from); labelling < Math.min(end, to); labelling++) {
        for (int tile = 0; tile < byTile.size(); tile++) {
          int[] places = tested.places(tile);
          map.decode(byTile.get(tile), (labelling - first) * places.length, places);
        }
        results.add(statistic.of(map));
      }
      return results;
    }
  }

  /** A model's maps, and how they were made. */
  private record Scored(Model model, Shards<Block> sample, Pilot pilot) {}

  private final LocationStatistics statistics;
  private final Optional<Scored> scored;
  private final int shuffles;
  private @Nullable Shards<Tile> observed;
  private final Shards<Batch> batches;

  /** Each batch's first labelling, and last the number of labellings. */
  private final int[] firsts;

  /** Without shuffles, there is only the observed map. */
  private ScoreMaps(LocationStatistics statistics, Optional<Scored> scored) {
    this.statistics = statistics;
    this.scored = scored;
    this.shuffles = 0;
    this.batches = new ListShards<>(List.of(), 1);
    this.firsts = new int[] {0};
  }

  private ScoreMaps(LocationStatistics statistics, Scored scored, Relabelling relabelling) {
    Shards<Values> tiles = statistics.values();
    Model model = scored.model;
    Pilot pilot = scored.pilot;
    Presence presence = statistics.measurement().presence();
    this.statistics = statistics;
    this.scored = Optional.of(scored);
    this.shuffles = relabelling.count();
    int[] starts = cut(shuffles + 1, statistics.tested().size(), tiles.parallelism());
    int[] sizes = statistics.tested().tileSizes();
    this.firsts = starts;
    // Both grow with the shuffles, and so go to each executor once and not with every task.
    Shards.Shared<Relabelling> shuffled = tiles.share(() -> relabelling);
    Shards.Shared<Pilot> pooled = tiles.share(() -> pilot);
    this.batches =
        tiles.<byte[], Batch>exchangeLarge(
            starts.length - 1,
            (tile, values) -> {
              byte[][] codes = new byte[starts.length - 1][];
              Arrays.setAll(
                  codes, k -> new byte[(starts[k + 1] - starts[k]) * sizes[tile] * ScoreMap.BYTES]);
              List<Pooling> poolings = pooled.get().poolings();
              Variance variance = model.variance();
              Relabelling.Sink encode =
                  (labelling, at, fit) -> {
                    int k = batchOf(starts, labelling);
                    ScoreMap.encode(
                        variance.z(fit, poolings.get(labelling)),
                        codes[k],
                        (labelling - starts[k]) * sizes[tile] + at);
                  };
              shuffled.get().run(model, values, presence, encode);
              return Shards.Parcel.toEach(codes.length, k -> codes[k]);
            },
            (k, byTile) -> new Batch(starts[k], starts[k + 1], byTile));
  }

  public static ScoreMaps of(LocationStatistics statistics, Shuffles wanted) {
    if (!(statistics.measurement().design() instanceof Model model)) {
      return new ScoreMaps(statistics, Optional.empty());
    }
    Shuffles shuffles = wanted.forLocations(statistics.tested().size());
    Relabelling relabelling =
        model.relabelling(
            shuffles.wanted() > 0 ? shuffles : new Shuffles(PILOT_SHUFFLES, wanted.seed()));
    Shards<Block> sample =
        LocationSample.of(
                statistics.values(), model.rows(), statistics.tested().sample(LocationSample.SIZE))
            .map(only -> only.get(0));
    Presence presence = statistics.measurement().presence();
    var scored =
        new Scored(
            model, sample, Pilot.of(model, sample, presence, relabelling, OptionalDouble.empty()));
    if (shuffles.wanted() == 0 || relabelling.count() == 0) {
      return new ScoreMaps(statistics, Optional.of(scored));
    }
    ScoreMaps maps = new ScoreMaps(statistics, scored, relabelling);
    // Reading one batch has the tiles send all of them, within the stage that is to be charged.
    maps.batches.collectFirst(1, Batch::first);
    return maps;
  }

  /** As many maps again of a model that permutes, from draws that keep the unequal variances. */
  public ScoreMaps withUnequalVariances(long seed) {
    Scored own = scored.orElseThrow();
    var draws =
        new VarianceDraws(
            own.model, new Shuffles(shuffles, seed), own.pilot.observed(), own.sample);
    Presence presence = statistics.measurement().presence();
    Pilot pilot =
        Pilot.of(own.model, own.sample, presence, draws, OptionalDouble.of(own.pilot.usual()));
    return new ScoreMaps(statistics, new Scored(own.model, own.sample, pilot), draws);
  }

  /** B, the number of labellings besides the observed one. */
  public int shuffles() {
    return shuffles;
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
      observed = scoredTiles().keep();
    }
    return observed;
  }

  private Shards<Tile> scoredTiles() {
    if (statistics.measurement().design() instanceof ReadyMadeTests given) {
      return statistics.tiles().map(given::scored);
    }
    Scored own = scored.orElseThrow();
    Variance variance = own.model.variance();
    Pooling pooling = own.pilot.observed();
    boolean unequal = own.pilot.unequal();
    return statistics
        .measured()
        .map(tile -> tile.join(strip -> scored(strip, variance, pooling, unequal)));
  }

  /** A statistic of every labelling, in their order, by batch. */
  public <R> Shards<List<R>> each(Statistic<R> statistic) {
    Shards.Shared<TestedLocations> places = statistics.shared();
    return batches.map(batch -> batch.apply(statistic, places.get(), 0, batch.end));
  }

  /** One number for every labelling, in their order. */
  public double[] numbers(Statistic<Double> statistic) {
    return each(statistic).collect(batch -> batch).stream()
        .flatMap(List::stream)
        .mapToDouble(number -> number)
        .toArray();
  }

  /** A statistic of the first few shuffles. */
  public <R> List<R> ofFirstShuffles(int count, Statistic<R> statistic) {
    Shards.Shared<TestedLocations> places = statistics.shared();
    return batches
        .collectFirst(
            batchOf(firsts, count) + 1, batch -> batch.apply(statistic, places.get(), 1, count + 1))
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private static Tile scored(Observed strip, Variance variance, Pooling pooling, boolean unequal) {
    double[] z = variance.z(strip.fit(), pooling);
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
