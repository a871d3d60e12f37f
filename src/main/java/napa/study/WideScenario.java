package napa.study;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import napa.math.Vectors;
import napa.model.Models;
import napa.model.Shuffles;
import napa.procedure.TestProblem;

/**
 * Two groups of 40 whose noise is shared over wide areas, as that of grey matter is. A few shuffles
 * then have huge counts, and the result hangs on the seed. Alone among the scenarios, these double
 * their shuffles as a run does.
 *
 * @param errors the effect in a wide disc, in standard errors
 */
record WideScenario(String name, double errors) implements Replicable {
  private static final int SUBJECTS = 80;
  private static final int PATTERNS = 4;

  static List<WideScenario> all() {
    return List.of(new WideScenario("wide", 2.5), new WideScenario("wide-null", 0));
  }

  @Override
  public String suite() {
    return "doubling";
  }

  @Override
  public List<Scorecard> replicate(ReplicatePlan plan, int number) {
    long seed = plan.seed(name, number);
    SmallField field = SmallField.make();
    TestProblem problem = problem(field, plan, seed, new Shuffles(plan.shuffles(), seed, true));
    return Scorecard.of(problem, plan.rules(), Scorecard.Truth.of(effect(field)));
  }

  /** A subject has smooth noise, a level, and a share of each of a few wide patterns. */
  TestProblem problem(SmallField field, ReplicatePlan plan, long seed, Shuffles shuffles) {
    RandomGenerator random = new SplittableRandom(seed);
    Blur wide = new Blur(field.sites(), 6);
    List<double[]> patterns = Stream.generate(() -> wide.noise(random)).limit(PATTERNS).toList();
    double[] effect = effect(field);
    boolean[] isCase = new boolean[SUBJECTS];
    Arrays.fill(isCase, 0, SUBJECTS / 2, true);
    double[][] values = new double[SUBJECTS][];
    for (int row = 0; row < SUBJECTS; row++) {
      double[] own = field.blur().noise(random);
      double level = random.nextGaussian();
      double exposure = isCase[row] ? 1 : 0;
      double[] shares = Vectors.of(PATTERNS, k -> random.nextGaussian() / Math.sqrt(PATTERNS));
      values[row] =
          Vectors.of(
              own.length,
              i ->
                  5
                      + exposure * effect[i]
                      + Math.sqrt(0.6) * own[i]
                      + Math.sqrt(0.2)
                          * (level
                              + Vectors.dot(
                                  shares, Vectors.of(PATTERNS, k -> patterns.get(k)[i]))));
    }
    return plan.ask(field.plane(), field.tiles(values), Models.twoSample(isCase), true, shuffles);
  }

  private double[] effect(SmallField field) {
    return Field.constant(0)
        .withBall(errors * Math.sqrt(4.0 / SUBJECTS), 9, 11, 12, 1)
        .over(field.plane());
  }
}
