package napa.cli;

import static napa.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.math.Vectors;
import napa.testing.Csv;
import napa.testing.Needs;
import napa.testing.Python;
import napa.testing.Results;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EffectSizesTest {
  @TempDir Path temp;

  @Test
  void pairsHaveOneEffectSizeHoweverTheyAreAskedForAndUnderEveryMethod() throws Exception {
    Object[] erp = {
      "--table",
      Needs.shared("data/attention/erp.csv.gz"),
      "--subject-column id --where emotion=angry --where direction=left --case 166ms --control 16ms"
    };
    Results paired =
        Results.run(
            temp, ArrayUtils.add(erp, "--group-column visibility --paired --permutations 99"));
    Results formula =
        Results.run(temp, ArrayUtils.add(erp, "--model visibility+(1|id) --method laws"));
    double[] t = paired.locations().numbers("statistic");
    assertClose(
        "d", Vectors.scaled(t, 1 / Math.sqrt(15)), paired.locations().numbers("effect_size"), 1e-9);
    for (String column :
        List.of("effect_size", "shrunken_effect_size", "shrunken_estimate", "df")) {
      assertClose(
          column, paired.locations().numbers(column), formula.locations().numbers(column), 1e-6);
    }
    assertThat(Files.readString(paired.folder().resolve("report.html")))
        .contains("Corrected for the choice of these positions", "Shrunken d", "Efron, B.");

    Csv peaks = Csv.read(paired.folder().resolve("peaks.csv"));
    double needed =
        Double.parseDouble(
            Python.run(
                """
        import sys, warnings
        from statsmodels.stats.power import TTestPower
        warnings.simplefilter("ignore")
        print(next(n for n in range(3, 999) if TTestPower().power(abs(float(sys.argv[1])), n, 0.05) >= 0.8))
        """,
                peaks.numbers("shrunken_effect_size")[0]));
    assertThat(peaks.numbers("n_to_replicate")[0]).isEqualTo(needed);
  }

  @Test
  void withUnitsOrWeightsTheSizeIsThatOfAPlainStudyWithTheSameT() throws Exception {
    Random random = new Random(1);
    Path table =
        Files.write(
            temp.resolve("visits.csv"),
            Stream.concat(
                    Stream.of("subject,visit,group,age,trials,1,2,3"),
                    IntStream.range(0, 60)
                        .mapToObj(
                            row ->
                                "s%d,v%d,%s,%d,%d,%s"
                                    .formatted(
                                        row / 2,
                                        row % 2,
                                        row < 20 ? "a" : "b",
                                        row / 2 * 7 % 31,
                                        1 + row / 2 % 3,
                                        StringUtils.join(
                                            Vectors.of(3, i -> random.nextGaussian()), ','))))
                .toList());
    String model = "--model group+visit+age+(1|subject) --test ";
    Map<String, DoubleUnaryOperator> sizes =
        Map.of(
            model + "visit",
            t -> t / Math.sqrt(30),
            model + "group",
            t -> t * Math.sqrt(1 / 10.0 + 1 / 20.0),
            model + "age",
            t -> t / Math.sqrt(t * t + 30 - 3),
            "--case a --control b --weights trials",
            t -> t * Math.sqrt(1 / 10.0 + 1 / 20.0));
    for (var test : sizes.entrySet()) {
      Csv found =
          Results.run(temp, "--table", table, "--permutations 0", test.getKey()).locations();
      assertClose(
          test.getKey(),
          Arrays.stream(found.numbers("statistic")).map(test.getValue()).toArray(),
          found.numbers("effect_size"),
          1e-9);
      assertThat(found.text("shrunken_effect_size")).containsOnly("");
    }
  }
}
