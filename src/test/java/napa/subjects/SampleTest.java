package napa.subjects;

import static napa.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import napa.math.Vectors;
import napa.testing.Cli;
import napa.testing.MadeCohort;
import napa.testing.Results;
import org.apache.commons.math3.stat.inference.TestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Who is analysed, from wide tables of twelve rows. */
class SampleTest {
  private static final MadeCohort SAMPLE = MadeCohort.draw(MadeCohort.plane(3, 1), 6, 6, 1, 1);

  @TempDir Path temp;

  @Test
  void labelsMatchAsPeopleMeanThemAndOthersAreCounted() throws Exception {
    Path table =
        table(
            "",
            row ->
                "s"
                    + row
                    + ","
                    + (row < 5
                        ? row % 2 == 0 ? "1" : "1.0"
                        : row == 5 ? "2" : row == 6 ? "" : " 0 "));
    Results results = Results.run(temp, "--table", table, "--case 1 --control 0 --method bh");
    assertThat(results.locations().numbers("n_case")).containsOnly(5);
    assertThat(results.locations().numbers("n_control")).containsOnly(5);
    assertThat(results.summary().get("left_out").toString())
        .contains("\"in another group\":[\"s5\"]", "\"without a group\":[\"s6\"]");
  }

  @Test
  void aSubjectInBothGroupsNeedsPaired() throws Exception {
    Path table = table("", row -> "s" + (row == 11 ? 99 : row % 6) + "," + group(row));
    assertThat(refusal(table, "--method bh")).contains("in both groups: s0, s1", "--paired");
    Results results = Results.run(temp, "--table", table, "--case a --control b --paired");
    double[][] v = SAMPLE.values();
    assertClose(
        "t",
        Vectors.of(3, i -> TestUtils.t(0, Vectors.of(5, k -> v[k][i] - v[k + 6][i]))),
        results.locations().numbers("statistic"),
        1e-12);
    assertThat(results.call().err())
        .contains("Left out 2 subjects in only one group of the pair: s5, s99");
    assertThat(results.summary().at("/parameters/permutations").intValue()).isEqualTo(31);
  }

  @Test
  void unusableCovariatesAreRefusedWithTheReason() throws Exception {
    Path table =
        table(
            ",gappy,fixed,arm,typo",
            row ->
                "s"
                    + row
                    + ","
                    + group(row)
                    + ","
                    + (row == 3 ? "NA" : row * row % 7)
                    + ",x,"
                    + (row < 6 ? "drug" : "none")
                    + ","
                    + (row == 4 ? "4o" : row));
    assertThat(refusal(table, "--covariates gappy"))
        .contains("'gappy' is missing for s3", "--missing drop-subject");
    assertThat(refusal(table, "--covariates fixed")).contains("'fixed' is 'x' for every");
    assertThat(refusal(table, "--strata arm")).contains("collinear with arm");
    assertThat(refusal(table, "--covariates typo")).contains("not for s4 ('4o')");
    Results results =
        Results.run(
            temp,
            "--table",
            table,
            "--case a --control b --covariates gappy --missing drop-subject --method bh");
    assertThat(results.summary().get("n_case").intValue()).isEqualTo(5);
  }

  @Test
  void theRulesForMissingValues() throws Exception {
    Path table =
        Files.writeString(
            temp.resolve("gaps.csv"),
            """
 subject,group,1,2,3
 p,a,1,0,
 q,a,2,5,
 r,a,4,6,
 s,a,5,9,
 t,b,1,2,
 u,b,3,4,
 v,b,8,3,
 """);
    String run = "--case a --control b --method bh";
    assertThat(Results.run(temp, "--table", table, run).locations().numbers("n_case"))
        .containsExactly(4, 4);
    assertThat(
            Results.run(temp, "--table", table, run, "--zero-is-missing")
                .locations()
                .numbers("n_case"))
        .containsExactly(4, 3);
    assertThat(
            Results.run(temp, "--table", table, run, "--zero-is-missing --missing drop-location")
                .locations()
                .numbers("x"))
        .containsExactly(1);
    Results dropped =
        Results.run(temp, "--table", table, run, "--zero-is-missing --missing drop-subject");
    assertThat(dropped.locations().numbers("mean_case")[0]).isCloseTo(11 / 3.0, within(1e-12));
    assertThat(dropped.call().err()).contains("Left out 1 subject with missing values: p");
  }

  @Test
  void tooFewSubjectsAreRefused() throws Exception {
    assertThat(refusal(table("", row -> "s" + row + "," + (row < 2 ? "a" : "b")), "--method bh"))
        .contains("'a' has 2 subjects");
  }

  private static String group(int row) {
    return row < 6 ? "a" : "b";
  }

  private Path table(String covariates, IntFunction<String> who) throws IOException {
    List<String> lines = new ArrayList<>(List.of("subject,group" + covariates + ",1,2,3"));
    IntStream.range(0, 12)
        .forEach(
            row ->
                lines.add(
                    who.apply(row)
                        + ","
                        + SAMPLE.values()[row][0]
                        + ","
                        + SAMPLE.values()[row][1]
                        + ","
                        + SAMPLE.values()[row][2]));
    return Files.write(temp.resolve("wide.csv"), lines);
  }

  private String refusal(Path table, String options) {
    return Cli.refusal(
        "run --table", table, "--case a --control b", options, "--out", temp.resolve("out"));
  }
}
