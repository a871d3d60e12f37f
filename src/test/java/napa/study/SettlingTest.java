package napa.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import napa.math.Vectors;
import napa.model.Models;
import napa.model.Shuffles;
import napa.options.Options;
import napa.procedure.Decision;
import napa.procedure.Stability;
import napa.procedure.calibrated.Calibrated;
import napa.shard.Column;
import napa.shard.ListShards;
import napa.testing.MadeCohort;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class SettlingTest {
  private static final SmallField FIELD = SmallField.make();
  private static final ReplicatePlan FAST =
      ReplicatePlan.of(Options.DEFAULTS, List.of("calibrated"));

  @Test
  @Tag("trial")
  void twoSeedsAgreeOrTheRunSaysThatItIsUnsettled() {
    List<Integer> made = new ArrayList<>();
    for (int data = 0; data < 6; data++) {
      Decision one = wide(2.5, data, new Shuffles(199, 1, true));
      Decision other = wide(2.5, data, new Shuffles(199, 2, true));
      double[] a = MadeCohort.column(one, Column.DISCOVERY);
      double[] b = MadeCohort.column(other, Column.DISCOVERY);
      if (isSettled(one) && isSettled(other)) {
        assertThat(2 * Vectors.dot(a, b))
            .isGreaterThanOrEqualTo(0.85 * (StatUtils.sum(a) + StatUtils.sum(b)));
      }
      assertThat(isSettled(one) || shuffles(one) == 3999).isTrue();
      made.add(shuffles(one));
    }
    assertThat(made).isSubsetOf(199, 399, 799, 1599, 3199, 3999).anyMatch(count -> count > 199);
  }

  @Test
  void aStrongResultAndAGivenNumberAreNotDoubled() {
    assertThat(shuffles(wide(8, 0, new Shuffles(199, 1, true)))).isEqualTo(199);
    // With 19 shuffles the least global p is α itself.
    Decision fixed = wide(8, 0, new Shuffles(19, 1));
    assertThat(shuffles(fixed)).isEqualTo(19);
    assertThat(isSettled(fixed)).isFalse();
  }

  @Test
  void doublingEndsWithAllLabellingsWhereThereAreFew() {
    MadeCohort sample = MadeCohort.draw(MadeCohort.plane(12, 12), 3, 4, 3, 1);
    Function<Shuffles, Decision> run =
        shuffles ->
            new Calibrated()
                .decide(
                    FAST.ask(
                        sample.domain(),
                        new ListShards<>(List.of(sample.block()), 1),
                        Models.twoSample(sample.isCase()),
                        true,
                        shuffles));
    Decision doubled = run.apply(new Shuffles(19, 1, true));

    assertThat(shuffles(doubled)).isEqualTo(34);
    assertThat(isSettled(doubled)).isTrue();
    assertThat(doubled.report().globalTest().orElseThrow().p()).isEqualTo(1.0 / 35);
  }

  @Test
  void aTestIsJudgedAtTheLevelThatTheOtherTestsLeaveIt() {
    var stability =
        new Stability(
            0.05,
            List.of(new Stability.SampledP(0.025, 4000)),
            List.of(),
            new double[] {0.5, 0.95, 0.95, 0.8});
    // The levels are 0.0125, which it clearly fails, and then 0.025, 0.0375 and 0.05.
    assertThat(IntStream.rangeClosed(1, 4).mapToObj(stability::isSettled))
        .containsExactly(true, false, true, false);
  }

  private static Decision wide(double errors, long data, Shuffles shuffles) {
    return new Calibrated()
        .decide(new WideScenario("", errors).problem(FIELD, FAST, data, shuffles));
  }

  private static int shuffles(Decision decision) {
    return decision.report().globalTest().orElseThrow().shuffles();
  }

  private static boolean isSettled(Decision decision) {
    return decision.report().stability().orElseThrow().isSettled();
  }
}
