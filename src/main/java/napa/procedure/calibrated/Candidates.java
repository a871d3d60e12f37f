package napa.procedure.calibrated;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import napa.math.Vectors;
import napa.shard.Steps;

/**
 * The few locations that could pass under one weighting, so that nothing else is sorted.
 *
 * @param masses M, up and then down
 * @param sites by direction, in the order of their p_w
 * @param x those p_w
 */
record Candidates(
    Weighting weighting, double[] masses, List<int[]> sites, List<double[]> x, double[] both) {

  /** Takes each direction's locations and p_w in any order. */
  static Candidates of(Weighting weighting, double[] masses, List<int[]> sites, List<double[]> x) {
    List<int[]> orders = x.stream().map(Vectors::order).toList();
    double[] both = Vectors.concat(x);
    Arrays.sort(both);
    return new Candidates(
        weighting,
        masses,
        List.of(
            Vectors.select(sites.get(0), orders.get(0)),
            Vectors.select(sites.get(1), orders.get(1))),
        List.of(Vectors.select(x.get(0), orders.get(0)), Vectors.select(x.get(1), orders.get(1))),
        both);
  }

  /** The step-ups under one calibration. */
  record Sieve(Candidates candidates, Steps overall, List<Steps> directed) {
    /** A discovery passes the step-up over all locations, and that within its own direction. */
    int count(int direction, double level) {
      Steps own = directed.get(direction);
      return Vectors.countAtMost(
          own.sorted(), Math.min(overall.threshold(level), own.threshold(level)));
    }

    BitSet discoveries(double level) {
      BitSet found = new BitSet();
      for (int direction = 0; direction < 2; direction++) {
        Arrays.stream(candidates.sites.get(direction), 0, count(direction, level))
            .forEach(found::set);
      }
      return found;
    }
  }

  /** That of the weighting with the most discoveries. A tie goes to the earlier. */
  static Sieve best(List<Candidates> each, Calibration calibration, double alpha) {
    List<Sieve> sieves = each.stream().map(one -> one.under(calibration)).toList();
    double[] missed =
        Vectors.of(
            sieves.size(), k -> -sieves.get(k).count(0, alpha) - sieves.get(k).count(1, alpha));
    return sieves.get(Vectors.order(missed)[0]);
  }

  private Sieve under(Calibration calibration) {
    return new Sieve(
        this,
        Steps.of(both, calibration.falseCount(weighting, masses, Threshold.STEP_UPS[0])),
        IntStream.range(0, 2)
            .mapToObj(
                direction ->
                    Steps.of(
                        x.get(direction), calibration.falseCount(weighting, masses, direction)))
            .toList());
  }
}
