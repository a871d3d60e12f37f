package napa.method;

import static napa.stage.Column.P;
import static napa.stage.Column.SCORE;
import static napa.stage.Column.STATISTIC;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import napa.math.Vectors;
import napa.stage.HaloExchange;
import napa.stage.HaloExchange.Neighbourhood;
import napa.stage.Shards;
import napa.stage.Shards.Parcel;
import napa.stage.Tile;

/**
 * Weighs every labelling, on one halo exchange. Labelling 0 is the observed one.
 *
 * <p>The units of work are read twice: first for what a weight needs from all locations (σ and the
 * hits by knot), then for the weights. A shuffle leaves nothing but its tallies.
 *
 * @param observed by tile: the weights in the direction of t, by weighting, and last the prior
 * @param tallies by labelling, then weighting
 * @param sigma the root mean square of e in the first shuffles; 0 without a local weighting
 */
record Relabelling(Shards<double[][]> observed, List<Tally[]> tallies, double sigma) {
  private static final double VALUES_FOR_SIGMA = 1e6;

  /** Shuffled tests in one unit of work: 32 MB. */
  private static final double VALUES_PER_UNIT = 1 << 23;

  /** A patch with the labellings from {@code first} to before {@code end}. */
  private record Unit(Neighbourhood<Tile> near, List<int[][]> shuffles, int first, int end) {
    Patch patch(Patch.Kernels kernels) {
      return new Patch(Tile.concat(near.parts()), near.targets(), kernels);
    }

    void use(Patch patch, int labelling) {
      if (labelling == 0) {
        patch.useObserved();
      } else {
        patch.useShuffle(shuffles, labelling - Math.max(first, 1));
      }
    }
  }

  /** By knot of U: a patch's locations, and the hits of each labelling from {@code first} on. */
  private record Survey(int first, double[] locations, List<UpDown> hits, double evidenceSquares)
      implements Serializable {}

  private record Weighed(int batch, List<Tally[]> tallies, List<Parcel<double[][]>> observed)
      implements Serializable {}

  static Relabelling of(Evidence evidence, Shards<Tile> scored, Patch.Kernels kernels) {
    int m = evidence.tested();
    int labellings = evidence.design.shuffles() + 1;
    var halos = new HaloExchange(evidence.layout, kernels.reach(), evidence.settings.patchSize());
    double forMemory = (double) labellings * halos.largestNeighbourhood() / VALUES_PER_UNIT;
    double forCores = (double) scored.parallelism() / halos.patches();
    int batches =
        (int)
            Math.min(labellings, Math.ceil(forMemory / Math.ceil(forCores)) * Math.ceil(forCores));
    int[] starts = new int[batches + 1];
    Arrays.setAll(starts, batch -> (int) ((long) batch * labellings / batches));
    Shards<Unit> units =
        halos
            .send(scored, batches, (batch, tile) -> tile.only(STATISTIC, P, SCORE))
            .zip(
                halos.send(
                    evidence.measured,
                    batches,
                    (batch, tile) ->
                        Arrays.copyOfRange(
                            tile.shuffled(),
                            Math.max(starts[batch] - 1, 0),
                            starts[batch + 1] - 1)),
                (near, shuffles) ->
                    new Unit(
                        near, shuffles.parts(), starts[near.batch()], starts[near.batch() + 1]));

    int forSigma = (int) Math.min(labellings - 1, Math.ceil(VALUES_FOR_SIGMA / m));
    List<Survey> surveys = units.collect(unit -> survey(unit, kernels, forSigma));
    double squares = surveys.stream().mapToDouble(Survey::evidenceSquares).sum();
    // Where no location has a close neighbour, e is 0 but for rounding.
    double sigma = squares > 1e-12 ? Math.sqrt(squares / forSigma / m) : 0;
    UpDown[] totals = totals(surveys);
    double[] locations =
        Vectors.of(
            surveys.get(0).locations.length,
            knot ->
                surveys.stream()
                    .filter(survey -> survey.first == 0)
                    .mapToDouble(survey -> survey.locations[knot])
                    .sum());

    Alternative alternative = evidence.settings.alternative();
    Shards<Weighed> weighed =
        units.map(unit -> weigh(unit, kernels, alternative, sigma, locations, totals)).keep();
    Shards<List<Tally[]>> byBatch =
        weighed.<List<Tally[]>, List<Tally[]>>exchange(
            batches,
            (unit, done) -> List.of(new Parcel<>(done.batch, done.tallies)),
            (batch, patches) -> patches.stream().reduce(Relabelling::merged).orElseThrow());
    return new Relabelling(
        halos.deliver(weighed, Weighting.COUNT + 1, Weighed::observed),
        byBatch.collect(batch -> batch).stream().flatMap(List::stream).toList(),
        sigma);
  }

  private static Survey survey(Unit unit, Patch.Kernels kernels, int forSigma) {
    Patch patch = unit.patch(kernels);
    List<UpDown> totals = new ArrayList<>();
    double[] evidence = new double[patch.targets.size()];
    double squares = 0;
    for (int labelling = unit.first; labelling < unit.end; labelling++) {
      unit.use(patch, labelling);
      totals.add(patch.hitsByKnot());
      if (labelling > 0 && labelling <= forSigma) {
        patch.evidence(evidence);
        squares += Vectors.dot(evidence, evidence);
      }
    }
    return new Survey(unit.first, patch.locationsByKnot(), totals, squares);
  }

  private static UpDown[] totals(List<Survey> surveys) {
    Map<Integer, UpDown> byLabelling = new TreeMap<>();
    for (Survey survey : surveys) {
      for (int i = 0; i < survey.hits.size(); i++) {
        byLabelling.merge(survey.first + i, survey.hits.get(i), UpDown::plus);
      }
    }
    return byLabelling.values().toArray(UpDown[]::new);
  }

  private static Weighed weigh(
      Unit unit,
      Patch.Kernels kernels,
      Alternative alternative,
      double sigma,
      double[] locations,
      UpDown[] totals) {
    Patch patch = unit.patch(kernels);
    Weights weights = new Weights(patch, alternative, sigma, locations);
    Tallying tallying = new Tallying(patch, alternative);
    List<Tally[]> tallies = new ArrayList<>();
    List<Parcel<double[][]>> observed = List.of();
    for (int labelling = unit.first; labelling < unit.end; labelling++) {
      unit.use(patch, labelling);
      weights.update(totals[labelling]);
      tallies.add(tallying.of(weights));
      if (labelling == 0) {
        double[][] columns = new double[Weighting.COUNT + 1][];
        Arrays.setAll(
            columns,
            c ->
                c < Weighting.COUNT ? weights.inDirection(Weighting.values()[c]) : weights.prior());
        observed = unit.near.reply(columns);
      }
    }
    return new Weighed(unit.near.batch(), tallies, observed);
  }

  private static List<Tally[]> merged(List<Tally[]> left, List<Tally[]> right) {
    List<Tally[]> merged = new ArrayList<>();
    for (int i = 0; i < left.size(); i++) {
      Tally[] sum = left.get(i).clone();
      Tally[] other = right.get(i);
      Arrays.setAll(sum, weighting -> sum[weighting].merge(other[weighting]));
      merged.add(sum);
    }
    return merged;
  }
}
