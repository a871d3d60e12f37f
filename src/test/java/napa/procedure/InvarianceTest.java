package napa.procedure;

import static napa.testing.Close.assertClose;
import static napa.testing.MadeCohort.column;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import napa.geometry.Points;
import napa.math.Vectors;
import napa.options.Alternative;
import napa.options.KernelAccuracy;
import napa.options.Names;
import napa.options.Option;
import napa.options.Options;
import napa.shard.Column;
import napa.testing.MadeCohort;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** What must not change a result, for every method. */
class InvarianceTest {
  private static final Options AUTO = MadeCohort.kernel(KernelAccuracy.AUTO);
  private static final MadeCohort SAMPLE =
      MadeCohort.draw(MadeCohort.plane(24, 15), 14, 14, 1.3, 1);

  @ParameterizedTest
  @FieldSource("napa.pipeline.Procedures#ALL")
  void theTiling(Procedure method) {
    for (MadeCohort sample :
        List.of(
            MadeCohort.draw(MadeCohort.maskedVolume(60, 8, 5), 10, 13, 1.3, 2),
            MadeCohort.draw(MadeCohort.scattered(500, 3), 10, 13, 1.5, 4))) {
      for (KernelAccuracy kernel : List.of(KernelAccuracy.EXACT, KernelAccuracy.FAST)) {
        Options settings = MadeCohort.kernel(kernel);
        assertSame(
            method.decide(sample.problem(settings, 19)),
            method.decide(sample.problem(settings, 19, 29, 5)));
      }
    }
  }

  @ParameterizedTest
  @FieldSource("napa.pipeline.Procedures#ALL")
  void swappingTheGroupsOnlyFlipsSigns(Procedure method) {
    Decision swapped = decide(method, SAMPLE.swapped());
    assertSame(decide(method, SAMPLE), swapped);
    assertClose(
        "t",
        column(decide(method, SAMPLE), Column.STATISTIC),
        Arrays.stream(column(swapped, Column.STATISTIC)).map(t -> -t).toArray(),
        1e-12);
  }

  @ParameterizedTest
  @FieldSource("napa.pipeline.Procedures#COMPARED")
  void theUnitsOfValuesAndCoordinates(Procedure method) {
    double[][] axes = ((Points) SAMPLE.domain()).coordinates();
    Points metres =
        Points.of(
            Vectors.of(360, i -> axes[0][i] * 0.0037 - 2),
            Vectors.of(360, i -> axes[1][i] * 0.0037));
    for (MadeCohort other :
        List.of(
            SAMPLE.map(x -> x * 1e-9),
            SAMPLE.map(x -> x * 1e9),
            new MadeCohort(metres, SAMPLE.values(), SAMPLE.isCase()))) {
      assertSame(decide(method, SAMPLE), decide(method, other));
    }
  }

  @ParameterizedTest
  @FieldSource("napa.pipeline.Procedures#COMPARED")
  void anOffsetLeavesTAndP(Procedure method) {
    for (Column column : List.of(Column.STATISTIC, Column.P)) {
      assertClose(
          column.name(),
          column(decide(method, SAMPLE), column),
          column(decide(method, SAMPLE.map(x -> x + 1e6)), column),
          1e-8);
    }
  }

  @ParameterizedTest
  @FieldSource("napa.pipeline.Procedures#COMPARED")
  void aConstantLocationIsAsIfMaskedOut(Procedure method) {
    double[][] axes = ((Points) SAMPLE.domain()).coordinates();
    Points wider =
        Points.of(Vectors.concat(List.of(axes[0], new double[] {99})), Arrays.copyOf(axes[1], 361));
    double[][] values =
        Arrays.stream(SAMPLE.values())
            .map(row -> Vectors.concat(List.of(row, new double[] {0.1})))
            .toArray(double[][]::new);
    assertSame(
        decide(method, SAMPLE), decide(method, new MadeCohort(wider, values, SAMPLE.isCase())));
  }

  @ParameterizedTest
  @FieldSource("napa.pipeline.Procedures#COMPARED")
  void hugeStatisticsStayFiniteInBothTails(Procedure method) {
    MadeCohort strong = MadeCohort.draw(MadeCohort.plane(24, 15), 14, 14, 20, 5);
    Decision up = decide(method, strong);
    assertThat(Arrays.stream(column(up, Column.STATISTIC)).max().orElseThrow()).isGreaterThan(40);
    assertSame(up, decide(method, strong.swapped()));
    for (Column column : List.of(Column.P, Column.Q, Column.WEIGHT)) {
      assertThat(Arrays.stream(column(up, column)))
          .allMatch(value -> Double.isFinite(value) && value > 0);
    }
  }

  @ParameterizedTest
  @FieldSource("napa.pipeline.Procedures#COMPARED")
  void aOneSidedTestHalvesPAndIsTheMirrorOfTheOther(Procedure method) {
    Decision greater =
        method.decide(
            SAMPLE.problem(
                MadeCohort.kernel(KernelAccuracy.AUTO)
                    .with(Option.ALTERNATIVE, Names.of(Alternative.GREATER)),
                39));
    assertSame(
        greater,
        method.decide(
            SAMPLE
                .swapped()
                .problem(
                    MadeCohort.kernel(KernelAccuracy.AUTO)
                        .with(Option.ALTERNATIVE, Names.of(Alternative.LESS)),
                    39)));
    double[] t = column(greater, Column.STATISTIC);
    double[] p = column(decide(method, SAMPLE), Column.P);
    assertClose(
        "p",
        Vectors.of(p.length, i -> t[i] > 0 ? p[i] / 2 : 1 - p[i] / 2),
        column(greater, Column.P),
        1e-15);
  }

  private static Decision decide(Procedure method, MadeCohort sample) {
    return method.decide(sample.problem(AUTO, 39));
  }

  private static void assertSame(Decision expected, Decision actual) {
    assertThat(column(actual, Column.DISCOVERY))
        .contains(1)
        .isEqualTo(column(expected, Column.DISCOVERY));
    assertThat(actual.report().globalTest()).isEqualTo(expected.report().globalTest());
    for (Column column : List.of(Column.P, Column.PRIOR, Column.Q)) {
      assertClose(column.name(), column(expected, column), column(actual, column), 1e-9);
    }
  }
}
