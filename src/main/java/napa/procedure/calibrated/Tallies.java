package napa.procedure.calibrated;

import java.io.Serializable;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.model.Shuffles;
import napa.procedure.Stability;
import napa.resample.ScoreMaps;
import napa.shard.Shards;

/**
 * The tallies of all the shuffles that have been made, or of all the draws, which stay where they
 * were counted. Each round of them begins with the observed labelling.
 *
 * @param possible how many labellings there are, the observed one included
 */
record Tallies(
    Weigher weigher,
    ScoreMaps maps,
    double possible,
    List<Shards<ScoreMaps.Batch<Tally[]>>> rounds,
    Sums sums) {
  private static final int PARTINGS = 4;

  /**
   * The sums over the shuffles.
   *
   * @param halves one half of each parting
   */
  record Sums(Calibration all, List<Calibration> halves, List<Tally[]> observed)
      implements Serializable {
    /** The shuffles are independent, so each bit of their numbers parts them at random. */
    static Sums of(ScoreMaps.Batch<Tally[]> batch) {
      return new Sums(
          among(batch, number -> true),
          IntStream.range(0, PARTINGS)
              .mapToObj(bit -> among(batch, number -> (number >> bit & 1) == 1))
              .toList(),
          batch.first() == 0 ? List.<Tally[]>of(batch.results().get(0)) : List.of());
    }

    private static Calibration among(ScoreMaps.Batch<Tally[]> batch, IntPredicate chosen) {
      return Calibration.of(
          IntStream.range(Math.max(1, batch.first()), batch.first() + batch.results().size())
              .filter(chosen)
              .mapToObj(number -> batch.results().get(number - batch.first()))
              .toList());
    }

    /** Both halves of each parting. */
    List<List<Calibration>> partings() {
      return halves.stream().map(half -> List.of(half, all.minus(half))).toList();
    }

    Sums plus(Sums other) {
      return new Sums(
          all.plus(other.all),
          IntStream.range(0, PARTINGS)
              .mapToObj(k -> halves.get(k).plus(other.halves.get(k)))
              .toList(),
          observed.isEmpty() ? other.observed : observed);
    }
  }

  static Tallies of(Weigher weigher, ScoreMaps maps, double possible) {
    Shards<ScoreMaps.Batch<Tally[]>> round = weigher.tally(maps).keep();
    return new Tallies(
        weigher, maps, possible, List.of(round), round.map(Sums::of).sum(Sums::plus));
  }

  int count() {
    return sums.all.shuffles();
  }

  boolean canDouble() {
    return !isExhaustive() && count() < Shuffles.MOST_DOUBLED;
  }

  /** With as many labellings again, or else with all that there are. */
  Tallies doubled(long seed) {
    int wanted = Math.min(Shuffles.MOST_DOUBLED, 2 * count() + 1);
    if (wanted >= possible - 1) {
      return of(weigher, maps.further(new Shuffles(wanted, seed)), possible);
    }
    long own = new SplittableRandom(seed).nextLong() + rounds.size();
    Tallies more = of(weigher, maps.further(new Shuffles(wanted - count(), own)), possible);
    return new Tallies(
        weigher,
        maps,
        possible,
        Stream.concat(rounds.stream(), more.rounds.stream()).toList(),
        sums.plus(more.sums));
  }

  /** Step 7: the p-values of no difference, no increase and no decrease anywhere. */
  List<Stability.SampledP> globalTests() {
    List<Weighting> weightings = weigher.weightings();
    Calibration all = sums.all.plus(Calibration.of(sums.observed));
    double[] observed = all.leastRatios(sums.observed.get(0), weightings);
    List<double[]> shuffled =
        rounds.stream()
            .flatMap(
                round ->
                    round
                        .collect(
                            batch ->
                                batch.results().stream()
                                    .skip(batch.first() == 0 ? 1 : 0)
                                    .map(own -> all.leastRatios(own, weightings))
                                    .toList())
                        .stream())
            .flatMap(List::stream)
            .toList();
    // A labelling and its mirror image must tie, whatever the rounding.
    return IntStream.range(0, observed.length)
        .mapToLong(
            k -> shuffled.stream().filter(ratios -> ratios[k] <= observed[k] * (1 + 1e-6)).count())
        .mapToObj(
            better ->
                new Stability.SampledP(
                    (better + 1.0) / (count() + 1),
                    isExhaustive() ? Double.POSITIVE_INFINITY : count() + 1))
        .toList();
  }

  /** Whether the seed had no say in them. */
  boolean isExhaustive() {
    return count() + 1 >= possible;
  }
}
