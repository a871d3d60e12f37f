package napa.procedure.published;

import static napa.testing.Close.assertClose;
import static napa.testing.MadeCohort.column;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import napa.geometry.Domain;
import napa.geometry.Points;
import napa.math.Vectors;
import napa.options.KernelAccuracy;
import napa.options.Option;
import napa.options.Options;
import napa.procedure.Decision;
import napa.procedure.Procedure;
import napa.procedure.TestProblem;
import napa.shard.Column;
import napa.testing.Csv;
import napa.testing.MadeCohort;
import napa.testing.Needs;
import org.junit.jupiter.api.Test;

public class PublishedTest {
  private static final Options EXACT = MadeCohort.kernel(KernelAccuracy.EXACT);

  @Test
  void matchesTheEegReference() {
    Csv expected = Csv.read(Needs.shared("expected/eeg-published.csv"));
    TestProblem problem = MadeCohort.eeg().problem(EXACT, 0, 300, 3);
    for (Procedure method :
        List.of(
            new PublishedNapa(), new Laws(), new Gap(), new GapLaws(), new BenjaminiHochberg())) {
      Decision decision = method.decide(problem);
      assertThat(column(decision, Column.DISCOVERY))
          .as("%s", method)
          .isEqualTo(expected.numbers(method.name().replace('-', '_')));
      if (method instanceof PublishedNapa || method instanceof Laws) {
        assertClose(
            "prior",
            expected.numbers(method.name() + "_prior"),
            column(decision, Column.PRIOR),
            1e-5);
      }
      if (method instanceof PublishedNapa) {
        assertClose("T", expected.numbers("T"), column(decision, Column.STATISTIC), 1e-7);
        assertClose("U", expected.numbers("U"), column(decision, Column.AUXILIARY), 1e-7);
        assertClose("p", expected.numbers("p"), column(decision, Column.P), 1e-7);
        assertThat(parameter(decision, "tau")).isCloseTo(0.8092122343, withinPercentage(1e-6));
        assertThat(parameter(decision, "h_s")).isCloseTo(8.292862312, withinPercentage(1e-6));
        assertThat(parameter(decision, "h_u")).isCloseTo(0.6946116284, withinPercentage(1e-6));
      }
    }
  }

  @Test
  void tilesWithHalosEqualAllPairs() {
    for (Domain domain :
        List.of(
            MadeCohort.maskedVolume(16, 12, 6),
            MadeCohort.scattered(400, 2),
            Points.of(Vectors.of(500, i -> i * 0.7)))) {
      MadeCohort sample = MadeCohort.draw(domain, 12, 15, 1.2, 3);
      // A narrow kernel, so that halos are much smaller than the domain.
      var narrow = EXACT.with(Option.SPATIAL_BANDWIDTH, "1.1");
      for (Options settings : List.of(EXACT, narrow)) {
        for (Procedure method : List.of(new PublishedNapa(), new Laws())) {
          Decision decision = method.decide(sample.problem(settings, 0, 17, 3));
          double hu =
              method instanceof PublishedNapa
                  ? parameter(decision, "h_u")
                  : Double.POSITIVE_INFINITY;
          double[] expected =
              PlainPublished.priors(
                  domain,
                  column(decision, Column.P),
                  column(decision, Column.AUXILIARY),
                  parameter(decision, "tau"),
                  parameter(decision, "h_s"),
                  hu);
          assertClose(method + " prior", expected, column(decision, Column.PRIOR), 1e-8);
        }
      }
    }
  }

  @Test
  void gapsSearchEqualsSortingForEveryPair() {
    for (int seed = 0; seed < 5; seed++) {
      Decision gap =
          new Gap()
              .decide(
                  MadeCohort.draw(MadeCohort.plane(10, 12), 10, 10, 1.3, seed).problem(EXACT, 0));
      double[] expected =
          PlainPublished.gapWeights(
              column(gap, Column.P), column(gap, Column.AUXILIARY), parameter(gap, "tau"), 0.05);
      assertClose("weight", expected, column(gap, Column.WEIGHT), 1e-9);
    }
  }

  @Test
  void fastKernelsStayCloseToExactOnes() {
    for (MadeCohort sample :
        List.of(
            MadeCohort.eeg(),
            MadeCohort.draw(MadeCohort.maskedVolume(34, 28, 12), 20, 20, 0.9, 4))) {
      TestProblem exact = sample.problem(EXACT, 0);
      TestProblem fast = sample.problem(MadeCohort.kernel(KernelAccuracy.FAST), 0, 500, 2);
      for (Procedure method : List.of(new PublishedNapa(), new Laws())) {
        Decision expected = method.decide(exact);
        Decision actual = method.decide(fast);
        assertThat(actual.report().parameters()).containsEntry("kernel", "fast");
        assertThat(differing(expected, actual, Column.PRIOR, 0.02))
            .isLessThanOrEqualTo(sample.domain().size() / 1000);
        assertThat(differing(expected, actual, Column.DISCOVERY, 0))
            .isLessThanOrEqualTo(
                (long) Arrays.stream(column(expected, Column.DISCOVERY)).sum() / 100);
      }
    }
  }

  @Test
  void withOneGroupConstantUUsesThePooledVariance() {
    double[][] values = {{2}, {2}, {2}, {1}, {3}, {5}, {7}};
    var sample =
        new MadeCohort(
            Points.of(new double[] {0}),
            values,
            new boolean[] {true, true, true, false, false, false, false});
    Decision decision = new BenjaminiHochberg().decide(sample.problem(EXACT, 0));
    double pooled = 20.0 / 7;
    double kappa = 4.0 / 3;
    assertClose(
        "T", new double[] {-2 / Math.sqrt(5.0 / 4)}, column(decision, Column.STATISTIC), 1e-12);
    assertClose(
        "U",
        new double[] {(2 + kappa * 4) / Math.sqrt(pooled / 3 + kappa * kappa * pooled / 4)},
        column(decision, Column.AUXILIARY),
        1e-12);
  }

  @Test
  void nothingIsFoundWhenScreeningRejectsNothing() {
    double[][] values = {{1, 5}, {2, 6}, {3, 7}, {1, 5}, {2, 6}, {3, 7.01}};
    var sample =
        new MadeCohort(
            Points.of(new double[] {0, 1}),
            values,
            new boolean[] {true, true, true, false, false, false});
    for (Procedure method : List.of(new PublishedNapa(), new Laws(), new Gap(), new GapLaws())) {
      assertThat(column(method.decide(sample.problem(EXACT, 0)), Column.Q)).containsExactly(1, 1);
    }
  }

  public static long differing(Decision first, Decision second, Column column, double tolerance) {
    double[] left = column(first, column);
    double[] right = column(second, column);
    return IntStream.range(0, left.length)
        .filter(i -> !(Math.abs(left[i] - right[i]) <= tolerance))
        .count();
  }

  public static double parameter(Decision decision, String name) {
    return (Double) decision.report().parameters().get(name);
  }
}
