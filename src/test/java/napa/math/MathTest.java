package napa.math;

import static napa.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import napa.testing.Csv;
import napa.testing.Needs;
import napa.testing.Python;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;

class MathTest {
  @Test
  void theBandwidthIsThatOfRsHpiInAnyUnits() {
    Csv expected = Csv.read(Needs.shared("expected/bandwidths.csv"));
    assertThat(expected.rows()).isNotEmpty();
    for (int row = 0; row < expected.rows().size(); row++) {
      for (double unit : new double[] {1, 0.1, 3.4375, 1e-60, 1e60}) {
        double[] values = Vectors.of((int) expected.numbers("n")[row], i -> (i + 1) * unit);
        assertThat(PlugInBandwidth.of(values) / unit)
            .isCloseTo(expected.numbers("hpi")[row], withinPercentage(1e-6));
      }
    }
  }

  @Test
  void tailsAreSciPys() throws Exception {
    String lines =
        Python.run(
            """
            from scipy.stats import norm, t
            for z in (0.001, 0.7, 1.96, 5, 12, 37):
                for df in (2, 7.3, 400):
                    print(z, df, 2 * norm.sf(z), 2 * t.sf(z, df))
            """);
    assertThat(lines.lines()).hasSize(18);
    for (String line : lines.lines().toList()) {
      double[] row = Arrays.stream(line.split(" ")).mapToDouble(Double::parseDouble).toArray();
      assertThat(Tails.normal(-row[0])).isCloseTo(row[2], withinPercentage(1e-7));
      assertThat(Tails.student(-row[0], row[1])).isCloseTo(row[3], withinPercentage(1e-7));
    }
  }

  @Test
  void noPValueIsZero() {
    assertThat(Tails.normal(40)).isPositive().isEqualTo(Tails.normal(-40));
    assertThat(Tails.student(1e200, 50)).isPositive();
  }

  @Test
  void aNormalScoreIsFoundForAnyP() {
    // scipy.stats.norm.isf(p / 2)
    assertClose(
        "z",
        new double[] {
          0, 1.9599639845400545, 4.417173413469023, 13.362606636108751, 37.06578788077213
        },
        DoubleStream.of(1, 0.05, 1e-5, 1e-40, 1e-300).map(Tails::normalScore).toArray(),
        1e-12);
  }

  @Test
  void momentsOfPartsMergeIntoThoseOfTheWhole() {
    Random random = new Random(2);
    for (int trial = 0; trial < 100; trial++) {
      double[] values = random.doubles(40, 1e6, 1e6 + 1).toArray();
      int cut = random.nextInt(41);
      Moments merged =
          Moments.of(Arrays.copyOf(values, cut))
              .merge(Moments.of(Arrays.copyOfRange(values, cut, 40)));
      assertThat(merged.mean()).isCloseTo(StatUtils.mean(values), withinPercentage(1e-11));
      assertThat(merged.standardDeviation())
          .isCloseTo(Math.sqrt(StatUtils.variance(values)), withinPercentage(1e-6));
    }
  }
}
