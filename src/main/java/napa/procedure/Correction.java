package napa.procedure;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import napa.math.Vectors;
import napa.model.Shuffles;
import napa.options.Option;
import napa.shard.Column;
import napa.shard.Shards;
import napa.shard.Steps;
import napa.shard.Tile;

/**
 * What the other tests of a run leave of one test's α.
 *
 * <p>For the false discovery rate it is Benjamini and Bogomolov's (2014) rule. BH on the K global
 * p-values selects S tests, and each of those keeps its discoveries with q ≤ α·S/K. For the
 * family-wise rate, a p is set against each labelling's least p among the tests that share their
 * labellings, and between such sets α is divided by Bonferroni's rule.
 *
 * @param level the α within the test; 0 if it is not selected
 * @param leastP by labelling, in ascending order; none for the false discovery rate
 * @param share of α, for the tests that share those labellings
 */
public record Correction(int tests, int selected, double level, double[] leastP, double share)
    implements Serializable {
  private static final double ROUNDING = 1 + 1e-9;

  /**
   * What is needed of a test.
   *
   * @param largest as {@link ProcedureReport#largest} gives them
   * @param labellings equal for tests that share them
   */
  public record Evidence(double globalP, double[] largest, Object labellings) {
    /** A method without a global test gets Simes's p. */
    public static Evidence of(ProcedureReport report, Shards<Tile> decided, Object labellings) {
      double p =
          report
              .globalTest()
              .map(ProcedureReport.GlobalTest::p)
              .orElseGet(
                  () ->
                      decided
                          .gather(tile -> tile.get(Column.P), Evidence::simes)
                          .collect(only -> only)
                          .get(0));
      return new Evidence(p, report.largest(), labellings);
    }

    private static double simes(List<double[]> byTile) {
      double[] p = Vectors.concat(byTile);
      return Steps.of(p, x -> p.length * x).q()[0];
    }

    /** Each labelling's rank, as a p. */
    private double[] ranks() {
      double[] sorted = largest.clone();
      Arrays.sort(sorted);
      return Vectors.of(
          largest.length,
          b ->
              (double) (sorted.length - Vectors.countBelow(sorted, largest[b] / ROUNDING))
                  / sorted.length);
    }
  }

  public static List<Correction> of(List<Evidence> tests, double alpha) {
    if (tests.get(0).largest.length > 0) {
      return tests.stream().map(test -> familyWise(tests, test, alpha)).toList();
    }
    int count = tests.size();
    Steps steps = Steps.of(tests.stream().mapToDouble(Evidence::globalP).toArray(), x -> count * x);
    int selected = Vectors.countAtMost(steps.q(), alpha * ROUNDING);
    return tests.stream()
        .map(
            test ->
                new Correction(
                    count,
                    selected,
                    steps.q(test.globalP) <= alpha * ROUNDING ? alpha * selected / count : 0,
                    new double[0],
                    1))
        .toList();
  }

  /** So many shuffles let the least p pass the strictest level five times over. */
  public static Shuffles shuffles(Shuffles ofOne, int tests, double alpha) {
    return !ofOne.growing()
        ? ofOne
        : new Shuffles(
            (int)
                Math.min(
                    Option.MOST_SHUFFLES,
                    Math.max(ofOne.wanted(), Math.ceil(5 * tests / alpha / ROUNDING))),
            ofOne.seed(),
            true);
  }

  public boolean isFamilyWise() {
    return leastP.length > 0;
  }

  /** A family-wise p then holds over all tests. A q stays that within its test. */
  public Tile applyTo(Tile tile) {
    double[] q = tile.get(Column.Q);
    Tile decided = tile.with(Column.DISCOVERY, i -> level > 0 && q[i] <= level * ROUNDING ? 1 : 0);
    if (!isFamilyWise()) {
      return decided;
    }
    double[] p = Vectors.of(q.length, i -> overall(q[i], leastP, share));
    return decided.with(Column.P_FWE, p).with(Column.Q, p);
  }

  private static Correction familyWise(List<Evidence> tests, Evidence test, double alpha) {
    List<double[]> alike =
        tests.stream()
            .filter(
                other ->
                    other.labellings.equals(test.labellings)
                        && other.largest.length == test.largest.length)
            .map(Evidence::ranks)
            .toList();
    int count = test.largest.length;
    double[] leastP =
        Vectors.of(count, b -> alike.stream().mapToDouble(ranks -> ranks[b]).min().orElseThrow());
    Arrays.sort(leastP);
    double share = (double) alike.size() / tests.size();
    double level =
        IntStream.rangeClosed(1, count)
            .mapToDouble(rank -> (double) rank / count)
            .filter(p -> overall(p, leastP, share) <= alpha * ROUNDING)
            .max()
            .orElse(0);
    return new Correction(tests.size(), tests.size(), level, leastP, share);
  }

  private static double overall(double p, double[] leastP, double share) {
    return Math.min(
        1, Math.max(p, (double) Vectors.countAtMost(leastP, p * ROUNDING) / leastP.length) / share);
  }
}
