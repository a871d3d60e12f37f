package napa.procedure.calibrated;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import napa.math.Vectors;
import napa.resample.ScoreMap;
import napa.shard.Steps;

/**
 * Step 6: the observed map under the weighting with the most discoveries. A discovery passes the
 * step-up over all locations, and that within its own direction.
 *
 * @param mass M of both directions
 * @param weight by location, in the direction of its z
 */
record Threshold(Weighting weighting, double mass, double[] weight, double[] prior, double[] q)
    implements Serializable {
  private static final int UP = 0;
  private static final int DOWN = 1;

  /** The step-ups of one weighting. */
  private record Candidate(
      Weighting weighting, double mass, double[] x, Steps overall, Steps up, Steps down) {
    long discoveries(double alpha) {
      double limit = overall.threshold(alpha);
      return Stream.of(up, down)
          .mapToLong(
              own -> Vectors.countAtMost(own.sorted(), Math.min(limit, own.threshold(alpha))))
          .sum();
    }
  }

  static Threshold of(
      ScoreMap map,
      Weights.Map weighing,
      Calibration calibration,
      List<Weighting> weightings,
      double alpha,
      double maxP) {
    int m = map.size();
    double[][] weights = new double[Weighting.COUNT][m];
    double[] prior = new double[m];
    Tally[] tallies =
        LevelCounter.of(m, false)
            .count(
                map,
                sites -> {
                  Weights.Block block = weighing.at(sites);
                  for (int k = 0; k < sites.length; k++) {
                    prior[sites[k]] = block.prior()[k];
                    for (int w = 0; 2 * w < block.weights().length; w++) {
                      weights[w][sites[k]] = block.weights()[2 * w + direction(map, sites[k])][k];
                    }
                  }
                  return block;
                },
                maxP);
    Candidate best = null;
    long most = -1;
    for (Weighting weighting : weightings) {
      double[] weight = weights[weighting.slot()];
      double[] x =
          Vectors.of(
              m,
              i ->
                  map.p()[i] <= weighting.largestP(maxP)
                      ? map.p()[i] / weight[i]
                      : Double.POSITIVE_INFINITY);
      double up = tallies[2 * weighting.slot() + UP].mass();
      double down = tallies[2 * weighting.slot() + DOWN].mass();
      Steps increases = Steps.of(only(UP, x, map), calibration.falseCount(weighting, up, UP));
      Steps decreases = Steps.of(only(DOWN, x, map), calibration.falseCount(weighting, down, DOWN));
      Candidate candidate =
          new Candidate(
              weighting,
              up + down,
              x,
              Steps.ofBoth(
                  increases, decreases, calibration.falseCount(weighting, up + down, UP, DOWN)),
              increases,
              decreases);
      long discoveries = candidate.discoveries(alpha);
      if (discoveries > most) {
        most = discoveries;
        best = candidate;
      }
    }
    Candidate kept = Objects.requireNonNull(best);
    double[] q =
        Vectors.of(
            m,
            i ->
                Math.max(
                    kept.overall.q(kept.x[i]),
                    (direction(map, i) == UP ? kept.up : kept.down).q(kept.x[i])));
    return new Threshold(kept.weighting, kept.mass, weights[kept.weighting.slot()], prior, q);
  }

  /** Tests without a sign all count as down, where half the mass makes that step-up no obstacle. */
  private static int direction(ScoreMap map, int i) {
    return map.z()[i] > 0 ? UP : DOWN;
  }

  private static double[] only(int direction, double[] x, ScoreMap map) {
    return Vectors.of(
        x.length, i -> direction(map, i) == direction ? x[i] : Double.POSITIVE_INFINITY);
  }
}
