package napa.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import napa.math.Vectors;
import napa.model.JointTest;
import napa.model.Models;
import napa.model.Shuffles;
import napa.procedure.TestProblem;

/**
 * Four measures that correlate 0.5, in two groups of 30. Each method is scored on their joint test,
 * and on the first measure alone, which is as strongly affected as any.
 *
 * @param errors each measure's effect, in standard errors
 */
record SeveralMeasures(String name, double... errors) implements Replicable {
  private static final int SUBJECTS = 60;

  static List<SeveralMeasures> all() {
    return List.of(
        new SeveralMeasures("measures-null", 0, 0, 0, 0),
        new SeveralMeasures("measures-one", 2.5, 0, 0, 0),
        new SeveralMeasures("measures-opposite", 2.5, -2.5, 0, 0),
        new SeveralMeasures("measures-three", 2.5, 2.5, 2.5, 0),
        new SeveralMeasures("measures-all", 2.5, 2.5, 2.5, 2.5));
  }

  @Override
  public String suite() {
    return "several";
  }

  @Override
  public List<Scorecard> replicate(ReplicatePlan plan, int number) {
    long seed = plan.seed(name, number);
    RandomGenerator random = new SplittableRandom(seed);
    SmallField field = SmallField.make();
    boolean[] isCase = new boolean[SUBJECTS];
    Arrays.fill(isCase, 0, SUBJECTS / 2, true);
    List<double[]> shared =
        Stream.generate(() -> field.blur().noise(random)).limit(SUBJECTS).toList();
    List<TestProblem> parts = new ArrayList<>();
    for (double size : errors) {
      double[][] values = new double[SUBJECTS][];
      Arrays.setAll(
          values,
          row -> {
            double effect = isCase[row] ? size * Math.sqrt(4.0 / SUBJECTS) : 0;
            double[] own = field.blur().noise(random);
            return Vectors.of(
                own.length,
                i -> 5 + Math.sqrt(0.5) * (shared.get(row)[i] + own[i]) + effect * field.disc()[i]);
          });
      parts.add(
          plan.ask(
              field.plane(),
              field.tiles(values),
              Models.twoSample(isCase),
              true,
              new Shuffles(
                  plan.shuffles() == 0 ? JointTest.LEAST_SHUFFLES : plan.shuffles(), seed)));
    }
    TestProblem joint = TestProblem.joint(parts).shuffled();
    Scorecard.Truth truth = field.truth(errors[0] != 0);
    return plan.procedures().stream()
        .flatMap(
            procedure ->
                Stream.of(
                    Scorecard.of(procedure.name(), procedure.decide(joint).tiles(), truth, false),
                    Scorecard.of(
                        procedure.name() + "-single",
                        procedure.decide(parts.get(0)).tiles(),
                        truth,
                        true)))
        .toList();
  }
}
