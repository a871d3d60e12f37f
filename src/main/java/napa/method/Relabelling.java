package napa.method;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import napa.math.Vectors;
import napa.method.Batches.Unit;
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

  /** By knot of U: a patch's locations, and the hits of each labelling from {@code first} on. */
  private record Survey(int first, double[] locations, List<UpDown> hits, double evidenceSquares)
      implements Serializable {}

  private record Weighed(int batch, List<Tally[]> tallies, List<Parcel<double[][]>> observed)
      implements Serializable {}

  static Relabelling of(Evidence evidence, Shards<Tile> scored, Patch.Kernels kernels) {
    int m = evidence.tested();
    Batches batches = new Batches(evidence, scored, kernels);
    Shards<Unit> units = batches.units();

    int forSigma = (int) Math.min(evidence.design.shuffles(), Math.ceil(VALUES_FOR_SIGMA / m));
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
        units
            .zip(
                batches.outskirts(),
                (unit, outskirts) ->
                    weigh(unit, outskirts, kernels, alternative, sigma, locations, totals))
            .keep();
    Shards<List<Tally[]>> byBatch =
        weighed.<List<Tally[]>, List<Tally[]>>exchange(
            batches.count,
            (unit, done) -> List.of(new Parcel<>(done.batch, done.tallies)),
            (batch, patches) -> patches.stream().reduce(Relabelling::merged).orElseThrow());
    return new Relabelling(
        batches.halos.deliver(weighed, Weighting.COUNT + 1, Weighed::observed),
        byBatch.collect(batch -> batch).stream().flatMap(List::stream).toList(),
        sigma);
  }

  private static Survey survey(Unit unit, Patch.Kernels kernels, int forSigma) {
    Patch patch = unit.patch(kernels);
    List<UpDown> totals = new ArrayList<>();
    double[] evidence = new double[patch.targets.size()];
    double squares = 0;
    for (int labelling = unit.first(); labelling < unit.end(); labelling++) {
      unit.use(patch, labelling);
      totals.add(patch.hitsByKnot());
      if (labelling > 0 && labelling <= forSigma) {
        patch.evidence(evidence);
        squares += Vectors.dot(evidence, evidence);
      }
    }
    return new Survey(unit.first(), patch.locationsByKnot(), totals, squares);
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
      List<Outskirt> outskirts,
      Patch.Kernels kernels,
      Alternative alternative,
      double sigma,
      double[] locations,
      UpDown[] totals) {
    Patch patch = unit.patch(kernels);
    Weights weights = new Weights(patch, outskirts, alternative, sigma, locations);
    Tallying tallying = new Tallying(patch, alternative);
    List<Tally[]> tallies = new ArrayList<>();
    List<Parcel<double[][]>> observed = List.of();
    for (int labelling = unit.first(); labelling < unit.end(); labelling++) {
      unit.use(patch, labelling);
      weights.update(labelling, totals[labelling]);
      tallies.add(tallying.of(weights));
      if (labelling == 0) {
        double[][] columns = new double[Weighting.COUNT + 1][];
        Arrays.setAll(
            columns,
            c ->
                c < Weighting.COUNT ? weights.inDirection(Weighting.values()[c]) : weights.prior());
        observed = unit.near().reply(columns);
      }
    }
    return new Weighed(unit.near().batch(), tallies, observed);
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
