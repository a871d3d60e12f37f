package napa.resample;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import napa.model.Block;
import napa.model.LeastEffect;
import napa.model.Model;
import napa.model.ModelFitter;
import napa.model.ReadyMadeTests;
import napa.model.Relabelling;
import napa.model.Shuffles;
import napa.model.VarianceDraws;
import napa.shard.ListShards;
import napa.shard.Shards;
import napa.shard.TestedLocations;
import napa.shard.Tile;

/**
 * The map of z under every labelling. Tiles score all labellings at their own locations, and send
 * them to batches, each of which holds whole maps of some labellings. Labelling 0 is the observed.
 */
public final class ScoreMaps {

  /** Something that is computed from the whole map of one labelling. It must not keep the map. */
  @FunctionalInterface
  public interface Statistic<R> extends Serializable {
    R of(ScoreMap map);
  }

  /** What is computed of consecutive labellings, from the one numbered {@code first}. */
  public record Batch<R>(int first, List<R> results) implements Serializable {}

  /** The maps that one test needs. */
  public record Request(LocationStatistics statistics, Shuffles shuffles, LeastEffect least) {}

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
  private final Optional<Scoring> scoring;
  private final List<ScoreMaps> parts;
  private final Shards<Tile> observed;

  private ScoreMaps(
      LocationStatistics statistics,
      Optional<Scoring> scoring,
      List<ScoreMaps> parts,
      Batches batches,
      Shards<Tile> observed) {
    this.statistics = statistics;
    this.scoring = scoring;
    this.parts = parts;
    this.batches = batches;
    this.observed = observed;
  }

  /** Those of one model, or the one map of ready-made tests. */
  public static ScoreMaps of(Request only) {
    LocationStatistics statistics = only.statistics;
    return statistics.modelFitter().design() instanceof ReadyMadeTests given
        ? new ScoreMaps(
            statistics,
            Optional.empty(),
            List.of(),
            Batches.NONE,
            statistics.tiles().map(given::scored).keep())
        : of(
                tiles(statistics).<IntFunction<ModelFitter.WithValues>>map(tile -> test -> tile),
                List.of(only))
            .get(0);
  }

  /**
   * Those of several models of the same values, which are read twice in all: for the samples that
   * variances are pooled over, and for the shuffles.
   *
   * @param tiles each with its values and observed fits, by test
   */
  public static List<ScoreMaps> of(
      Shards<IntFunction<ModelFitter.WithValues>> tiles, List<Request> tests) {
    List<Shards<Block>> samples =
        tiles.exchangeAll(
            IntStream.range(0, tests.size())
                .mapToObj(
                    k -> {
                      LocationStatistics own = tests.get(k).statistics;
                      return LocationSample.<IntFunction<ModelFitter.WithValues>>route(
                          tile -> tile.apply(k).values(),
                          ((Model) own.modelFitter().design()).rows(),
                          LocationSample.tested(own));
                    })
                .toList());
    List<Scoring> scorings =
        IntStream.range(0, tests.size())
            .mapToObj(
                k ->
                    Scoring.of(
                        tests.get(k).statistics,
                        samples.get(k),
                        tests.get(k).shuffles,
                        tests.get(k).least))
            .toList();
    List<Batches> batches = Collections.nCopies(tests.size(), Batches.NONE);
    if (tests.get(0).shuffles.wanted() > 0) {
      List<Shards<ScoreBatch>> sent =
          tiles.exchangeAll(
              IntStream.range(0, tests.size())
                  .mapToObj(
                      k ->
                          scorings
                              .get(k)
                              .<IntFunction<ModelFitter.WithValues>>route(tile -> tile.apply(k)))
                  .toList());
      // Reading one batch has the tiles send all of them, within the stage that is to be charged.
      sent.get(0).collectFirst(1, ScoreBatch::first);
      batches =
          IntStream.range(0, tests.size())
              .mapToObj(k -> new Batches(sent.get(k), scorings.get(k).firsts()))
              .toList();
    }
    List<ScoreMaps> maps = new ArrayList<>();
    for (Scoring own : scorings) {
      maps.add(
          new ScoreMaps(
              own.statistics(),
              Optional.of(own),
              List.of(),
              batches.get(maps.size()),
              own.observed().arranged().keep()));
    }
    return maps;
  }

  /**
   * Takes the statistics of {@link JointScores#observed}, and the maps that they were made from.
   */
  public static ScoreMaps joint(LocationStatistics statistics, List<ScoreMaps> parts) {
    return new ScoreMaps(
        statistics,
        Optional.empty(),
        parts,
        JointScores.batches(statistics, parts),
        statistics.tiles());
  }

  /** As many maps again, from draws that keep the unequal variances, as flips do anyway. */
  public ScoreMaps withUnequalVariances(long seed) {
    return relabelled(
        new Shuffles(shuffles(), seed),
        own ->
            own.model().flips()
                ? own.relabeller()
                : wanted ->
                    new VarianceDraws(
                        own.model(), wanted, own.variancePrior().observed(), own.sample()));
  }

  /** Further maps of the same kind, beside the same observed one. */
  public ScoreMaps further(Shuffles shuffles) {
    return relabelled(shuffles, Scoring::relabeller);
  }

  private ScoreMaps relabelled(
      Shuffles shuffles, Function<Scoring, Function<Shuffles, Relabelling>> relabeller) {
    if (!parts.isEmpty()) {
      return joint(
          statistics, parts.stream().map(part -> part.relabelled(shuffles, relabeller)).toList());
    }
    Scoring next =
        scoring.orElseThrow().relabelled(shuffles, relabeller.apply(scoring.orElseThrow()));
    Shards<ScoreBatch> sent =
        tiles(statistics)
            .exchangeAll(List.of(next.<ModelFitter.WithValues>route(tile -> tile)))
            .get(0);
    return new ScoreMaps(
        statistics, Optional.of(next), List.of(), new Batches(sent, next.firsts()), observed);
  }

  /** B, the number of labellings besides the observed one. */
  public int shuffles() {
    return batches.firsts[batches.firsts.length - 1] - 1;
  }

  /** Ready-made tests have none. */
  public Optional<VariancePrior> variancePrior() {
    return scoring.map(Scoring::variancePrior);
  }

  /** What became of each test, in a sentence. */
  public Optional<String> description() {
    return scoring.map(own -> own.model().variance().description(own.variancePrior().observed()));
  }

  /** The observed tiles, with z, p and U at full precision. */
  public Shards<Tile> observed() {
    return observed;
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
            Scoring.batchOf(batches.firsts, count) + 1,
            batch -> batch.apply(statistic, places.get(), 1, count + 1))
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private static Shards<ModelFitter.WithValues> tiles(LocationStatistics statistics) {
    return statistics.measured().zip(statistics.values(), ModelFitter.WithValues::new);
  }
}
