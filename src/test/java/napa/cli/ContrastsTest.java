package napa.cli;

import static napa.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.CharBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import napa.math.Vectors;
import napa.testing.Cli;
import napa.testing.Csv;
import napa.testing.Needs;
import napa.testing.Python;
import napa.testing.R;
import napa.testing.Results;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Weighted sums, simple effects, conjunctions and images as covariates. */
class ContrastsTest {
  private static final String BH = "--method bh";

  @TempDir static Path temp;
  private static Path table;

  /** Unbalanced: three diagnoses of unequal size, and visits that some miss. */
  @BeforeAll
  static void write() throws IOException {
    Random random = new Random(1);
    List<String> lines = new ArrayList<>(List.of("subject,dx,sex,visit,age,motion,1,2"));
    for (int subject = 0; subject < 60; subject++) {
      double level = random.nextGaussian();
      String who =
          "s%02d,%s,%s,"
              .formatted(
                  subject,
                  subject < 12 ? "ad" : subject < 30 ? "mci" : "control",
                  subject % 3 == 0 ? "f" : "m");
      for (int visit = 1; visit <= (subject % 5 == 0 ? 2 : 3); visit++) {
        lines.add(
            who
                + visit
                + ","
                + (50 + subject * 7 % 31)
                + ","
                + random.nextDouble()
                + ","
                + (level + random.nextGaussian())
                + ","
                + random.nextGaussian());
      }
    }
    table = Files.write(temp.resolve("visits.csv"), lines);
  }

  @Test
  void estimatesAndErrorsAreThoseOfEmmeans() throws Exception {
    // The model, the test, and for emmeans the grid, what is fixed, and the weights on ad, control
    // and mci.
    List<List<String>> asked =
        List.of(
            List.of(
                "dx * sex + age", "(dx[ad] + dx[mci])/2 - dx[control]", "~ dx", "", ".5, -1, .5"),
            List.of("dx * sex + age", "dx[mci]", "~ dx", "", "0, 0, 1"),
            List.of("dx * sex + age", "dx[ad,mci] | sex=f", "~ dx", "sex = 'f'", "1, 0, -1"),
            List.of(
                "dx * sex + age",
                "2 * dx[ad]:sex[m] - dx[control,mci]:sex[f]",
                "~ dx * sex",
                "",
                "0, -1, 1, 2, 0, 0"),
            List.of("dx * age + sex", "dx[ad,control] | age=60", "~ dx", "age = 60", "1, -1, 0"),
            List.of(
                "dx * age + sex", "age | dx=mci", "~ age", "dx = 'mci', age = c(60, 61)", "-1, 1"),
            List.of("sex * poly(age, 2)", "sex | age=55", "~ sex", "age = 55", "-1, 1"),
            List.of(
                "dx * factor(visit) + motion + (1 | subject)",
                "dx[ad,control] | visit=2",
                "~ dx",
                "visit = 2",
                "1, -1, 0"),
            List.of(
                "dx * factor(visit) + motion + (1 | subject)",
                "visit[3,2] - visit[2,1]",
                "~ visit",
                "",
                "1, -2, 1"),
            List.of(
                "dx * factor(visit) + motion + (1 | subject)",
                "visit[3,1] | dx=ad",
                "~ visit",
                "dx = 'ad'",
                "-1, 0, 1"));
    List<String> expected =
        R.run(
            """
        suppressMessages({library(emmeans); library(clubSandwich)})
        all <- read.csv("%s")
        show <- function(model, rows, grid, at, weights) {
          fit <- do.call(lm, list(model, data = rows))
          means <- suppressMessages(emmeans(fit, grid, at = at, data = rows, vcov. = as.matrix(vcovCR(fit, rows$subject, "CR2"))))
          cat(format(unlist(summary(contrast(means, list(weights)))[c("estimate", "SE")]), digits = 15), "\\n")
        }
        """
                    .formatted(table)
                + asked.stream()
                    .map(
                        one ->
                            "show(X1 ~ %s, %s, %s, list(%s), c(%s))"
                                .formatted(
                                    one.get(0).replace(" + (1 | subject)", ""),
                                    one.get(0).contains("|") ? "all" : "all[all$visit == 1, ]",
                                    one.get(2),
                                    one.get(3),
                                    one.get(4)))
                    .collect(Collectors.joining("\n")),
            temp);
    for (int k = 0; k < asked.size(); k++) {
      List<String> one = asked.get(k);
      Csv found =
          run(
                  one.get(0),
                  one.get(1),
                  one.get(0).contains("|") ? "--correlation 0" : "--where visit=1")
              .locations();
      assertThat(new double[] {found.numbers("estimate")[0], found.numbers("standard_error")[0]})
          .as(one.get(1))
          .containsExactly(
              Stream.of(StringUtils.split(expected.get(k)))
                  .mapToDouble(Double::parseDouble)
                  .toArray(),
              within(1e-8));
    }
  }

  @Test
  void aContrastIsPutInWordsAndEachLevelIsATest() throws IOException {
    assertThat(run("dx", "(dx[ad] + dx[mci])/2 - dx[control]", "--where visit=1").call().out())
        .contains("The contrast 0.5·ad + 0.5·mci − control of dx");
    Results each = run("sex * factor(visit) + (1 | subject)", "sex | visit", "--overwrite");
    assertThat(each.summary().get("tests").findValuesAsText("test"))
        .containsExactly("sex | visit=1", "sex | visit=2", "sex | visit=3");
    assertThat(each.folder().resolve("sex-visit-2/report.html"))
        .content()
        .contains("m − f in sex for visit &#61; 2", "between subjects");
    assertClose(
        "F",
        run("dx", "dx", "--where visit=1").locations().numbers("p"),
        run("dx", "dx[ad,mci]; dx[ad,control]", "--where visit=1").locations().numbers("p"),
        1e-9);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "dx + sex; dx[ad,mci] | sex=f; the model has no interaction with sex",
        "dx * sex; dx[ad] - dx[add]; 'add' is no level of dx",
        "dx * sex; dx[ad,mci] + dx[mci,ad]; its weights cancel",
        "dx * sex; dx[ad] * sex[f]; a[x]:b[y]",
        "dx * sex; dx[ad] - 1; --min-effect",
        "dx * sex; dx[ad] - dx; a sum must name its levels",
        "sex * spline(age, 2); sex | age=200; is known only from 50 to 80",
        "dx + image(age); dx; needs a column of paths",
      })
  void whatCannotBeAskedIsRefused(String model, String test, String message) {
    assertThat(
            Cli.refusal(
                "run --where visit=1 --table",
                table,
                "--model",
                CharBuffer.wrap(model),
                "--test",
                CharBuffer.wrap(test),
                "--out",
                temp.resolve("none")))
        .contains(message);
  }

  @Test
  void underAPublishedMethodAConjunctionHasTheLargerP() throws Exception {
    Results all =
        Results.run(
            temp,
            "--table",
            Needs.shared("data/attention/erp.csv.gz"),
            "--subject-column id --model visibility*emotion+(1|id) --test visibility|emotion --conjunction --method bh --min-effect 0.1");
    List<Csv> tests = locationsByTest(all);
    double[] signs =
        Vectors.product(tests.get(0).numbers("estimate"), tests.get(1).numbers("estimate"));
    double[] one = tests.get(0).numbers("p");
    double[] other = tests.get(1).numbers("p");
    assertThat(tests.get(2).numbers("p"))
        .containsExactly(
            Vectors.of(one.length, i -> signs[i] < 0 ? 1 : Math.max(one[i], other[i])),
            within(1e-8));
    assertThat(all.folder().resolve("conjunction/report.html"))
        .content()
        .contains("The test is the conjunction of")
        .doesNotContain("against shuffles");
  }

  @Test
  void aSimpleEffectIsPlacedAndSizedHoweverItIsWritten() throws Exception {
    // Of 8 men and 16 women, every third has only the first visit.
    Random random = new Random(2);
    StringBuilder rows = new StringBuilder("subject,sex,visit,age,0\n");
    for (int k = 0; k < 24; k++) {
      for (int visit = 0; visit < (k % 3 == 0 ? 1 : 3); visit++) {
        rows.append(
            "s%d,%s,v%d,%d,%s\n"
                .formatted(k, k < 8 ? "M" : "F", visit, 20 + k + visit, random.nextGaussian()));
      }
    }
    Path table = Files.writeString(temp.resolve("dropout.csv"), rows);
    String visits = "--method bh --model sex*visit+(1|subject) --test";
    for (String test : List.of("sex[M,F]|visit=v2", "sex[M]:visit[v2]-sex[F]:visit[v2]")) {
      Results groups = Results.run(temp, "--table", table, visits, test);
      assertThat(groups.call().out()).contains("one between subjects");
      assertThat(groups.locations().numbers("effect_size")[0])
          .isCloseTo(
              groups.locations().numbers("statistic")[0] * Math.sqrt(1 / 5.0 + 1 / 11.0),
              within(1e-9));
    }
    for (String test : List.of("visit[v2,v0]|sex=M", "visit[v2,v0]:sex[M]")) {
      Results change = Results.run(temp, "--table", table, visits, test);
      assertThat(change.warnings()).anyMatch(text -> text.contains("has only 5 units"));
      assertThat(change.locations().numbers("effect_size")[0])
          .isCloseTo(change.locations().numbers("statistic")[0] / Math.sqrt(5), within(1e-9));
    }
    String ages = "--method bh --model sex*within(age)+between(age)+(1|subject) --test";
    assertThat(
            Results.run(
                    temp,
                    "--table",
                    table,
                    ages,
                    "within(age)|sex=F --min-effect 0.1 --alternative less")
                .call()
                .out())
        .contains("one within subjects", "lies below −0.1");
    assertThat(Cli.refusal("run --table", table, ages, "sex|age=30 --out", temp.resolve("none")))
        .contains("within(age)=0");
    Results.run(temp, "--table", table, ages, "sex|within(age)=0");
  }

  @Test
  void aLevelsMeanIsNotTakenForItsNoise() throws Exception {
    Results results =
        Results.ofCordSites(temp, "--model manufacturer --test manufacturer[GE] --method bh");
    assertThat(results.call().out()).doesNotContain("--weights noise");
    Csv found = results.locations();
    for (int i = 0; i < found.rows().size(); i++) {
      assertThat(found.numbers("shrunken_estimate")[i])
          .isBetween(found.numbers("ci_low")[i], found.numbers("ci_high")[i]);
    }
  }

  @Test
  void theMeansOfPairsDifferByTheAdjustedDifference() throws Exception {
    Random random = new Random(1);
    StringBuilder rows = new StringBuilder("subject,group,motion,0,1\n");
    double total = 0;
    for (int row = 0; row < 24; row++) {
      double motion = row % 2 + random.nextGaussian();
      double value = motion + random.nextGaussian();
      total += value;
      rows.append(
          "s%d,%s,%s,%s,%s\n"
              .formatted(row / 2, "ab".charAt(row % 2), motion, value, random.nextGaussian()));
    }
    Csv found =
        Results.run(
                temp,
                "--table",
                Files.writeString(temp.resolve("pairs.csv"), rows),
                "--paired --case b --control a --covariates motion --method bh")
            .locations();
    double half = found.numbers("difference")[0] / 2;
    assertThat(found.numbers("mean_case")[0]).isCloseTo(total / 24 + half, within(1e-9));
    assertThat(found.numbers("mean_control")[0]).isCloseTo(total / 24 - half, within(1e-9));
  }

  @Test
  void aConjunctionIsOneMoreTestOfTheWeakestScore() throws Exception {
    Results all =
        Results.run(
            temp,
            "--table",
            Needs.shared("data/attention/erp.csv.gz"),
            "--subject-column id --model visibility*emotion+(1|id) --test visibility|emotion --conjunction --permutations 99");
    assertThat(all.summary().get("tests").findValuesAsText("folder"))
        .hasSize(3)
        .endsWith("conjunction");
    List<Csv> tests = locationsByTest(all);
    double[] one = tests.get(0).numbers("z_score");
    double[] other = tests.get(1).numbers("z_score");
    assertThat(tests.get(2).numbers("statistic"))
        .containsExactly(
            Vectors.of(
                one.length,
                i ->
                    one[i] * other[i] < 0
                        ? 0
                        : Math.abs(one[i]) < Math.abs(other[i]) ? one[i] : other[i]),
            within(1e-3));
    assertThat(tests.get(2).text("discovery")).contains("true");
    assertThat(all.call().out()).contains("Across the 2 tests", "held on its own");
  }

  @Test
  void anImageIsACovariateAtEachVoxelAsInStatsmodels() throws Exception {
    Path folder = Files.createDirectory(temp.resolve("images"));
    List<String> expected =
        Python.run(
                """
        import os, sys, numpy as np, nibabel, statsmodels.api as sm
        os.chdir(sys.argv[1])
        random = np.random.default_rng(1)
        group, age = np.arange(30) % 2, random.normal(size=30)
        gm = random.normal(size=(30, 24)) + group[:, None]
        gm[:, 3], gm[4, 5] = 0.3, np.nan
        cbf = np.nan_to_num(gm) + random.normal(size=gm.shape)
        for k in range(30):
            for name, values in ("gm", gm[k]), ("cbf", cbf[k]):
                nibabel.save(nibabel.Nifti1Image(values.reshape(24, 1, 1), np.eye(4)), f"{name}{k}.nii")
        nibabel.save(nibabel.Nifti1Image(gm[0].reshape(24, 1, 1), np.diag([2, 2, 2, 1])), "coarse.nii")
        text = "subject,group,age,path,gm\\n" + "".join(f"s{k:02},{'ab'[group[k]]},{age[k]},cbf{k}.nii,gm{k}.nii\\n" for k in range(30))
        open("s.csv", "w").write(text)
        open("odd.csv", "w").write(text.replace("gm7.nii", "coarse.nii"))
        def t(i, column, product=False):
            x = np.c_[np.ones(30), group, age, gm[:, i], gm[:, i] * group][:, :3 if i == 3 else 4 + product]
            return sm.OLS(cbf[:, i], x, missing="drop").fit(cov_type="HC2").tvalues[column]
        print(*(t(i, 1) for i in range(24)))
        print(*(t(i, 3) for i in range(24) if i != 3))
        print(*(t(i, 4, True) for i in range(24) if i != 3))
        """,
                folder)
            .lines()
            .toList();
    List<String> asked =
        List.of(
            "--case b --control a --covariates age,gm --tile-size 16",
            "--test image(gm) --covariates age,group",
            "--model group*image(gm)+age --test group:image(gm)");
    for (int k = 0; k < asked.size(); k++) {
      assertClose(
          asked.get(k),
          Stream.of(expected.get(k).split(" ", -1)).mapToDouble(Double::parseDouble).toArray(),
          Results.run(
                  temp,
                  "--subjects",
                  folder.resolve("s.csv"),
                  "--method max-t --permutations 39",
                  asked.get(k))
              .locations()
              .numbers("statistic"),
          1e-8);
    }
    assertThat(
            Cli.refusal(
                "run --case b --control a --covariates gm --subjects",
                folder.resolve("odd.csv"),
                "--out",
                temp.resolve("none")))
        .contains("coarse.nii", "grid");
  }

  private static Results run(String model, String test, String more) throws IOException {
    return Results.run(
        temp,
        "--table",
        table,
        "--model",
        CharBuffer.wrap(model),
        "--test",
        CharBuffer.wrap(test),
        more,
        BH);
  }

  private static List<Csv> locationsByTest(Results all) throws IOException {
    return all.summary().get("tests").findValuesAsText("folder").stream()
        .map(name -> Csv.read(all.folder().resolve(name + "/locations.csv")))
        .toList();
  }
}
