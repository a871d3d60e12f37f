package napa.subjects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.io.Session;
import napa.io.Storage;
import napa.io.cohort.CohortSource;
import napa.math.Vectors;
import napa.options.Option;
import napa.options.Options;
import napa.pipeline.Analysis;
import napa.pipeline.Sources;
import napa.testing.Cli;
import napa.testing.Results;
import napa.testing.TestSpark;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a column of the subjects is taken for. */
class CovariatesTest {
  private static final int SUBJECTS = 24;

  @TempDir Path temp;

  @ParameterizedTest
  @ValueSource(strings = {"-", ".", "?", "--", "Unknown", "NULL", "none", "n.a.", "–"})
  void wordsForMissingLeaveAColumnNumeric(String word) throws IOException {
    IntFunction<Object> cells = row -> row % 3 == 0 ? 20 + row : word;
    assertThat(read(cells, Option.MISSING, "drop-subject").values())
        .containsExactly(20, 23, 26, 29, 32, 35, 38, 41);
    assertRefused(cells, "'c' is missing for s01, s02");
  }

  @Test
  void wordsThatAreCategoriesStay() throws IOException {
    assertThat(read(row -> row % 3 == 0 ? "+" : "-").levels()).containsExactly("+", "-");
    assertThat(read(row -> row % 3 == 0 ? "none" : "SSRI").levels())
        .containsExactly("none", "SSRI");
    assertThat(read(row -> row % 3 == 0 ? "unknown" : "F", Option.MISSING_CODES, "none").levels())
        .containsExactly("unknown", "F");
    assertThat(read(row -> row % 3 == 0 ? row % 2 : "2+").levels()).containsExactly("0", "2+", "1");
  }

  @Test
  void numbersBecomeCategoriesOnlyOnRequest() throws IOException {
    assertRefused(
        row -> row % 3 == 0 ? 20 + row : "pending", "holds numbers, but not for s01 ('pending')");
    assertRefused(row -> (20 + row) + " years", "24 different texts for 24 subjects");
    assertThat(read(row -> row % 3).kind()).isEqualTo(Covariate.Kind.NUMERIC);
    assertThat(read(row -> row % 3, Option.CATEGORICAL, "C").levels())
        .containsExactly("0", "1", "2");
  }

  @ParameterizedTest
  @CsvSource({
    "-9999, 85, 2",
    "999, 85, 2",
    "-1, 18, 1",
    "-9, 8, 3",
    "99, 6, 0.5",
    "-1, 0.05, 0.01",
    "9999.99, 1400, 20",
    "-999, -2, 0.2"
  })
  void aCodeFarFromTheOtherValuesIsRefused(String code, double first, double step)
      throws IOException {
    IntFunction<Object> cells = row -> row == 5 ? code : (Object) (first + row * step);
    assertRefused(cells, "s05 ('" + code + "')", "--missing-codes " + code);
    assertThat(read(cells, Option.MISSING_CODES, code, Option.MISSING, "drop-subject").values())
        .hasSize(SUBJECTS - 1);
  }

  @Test
  void codesBesideAShortScaleAreRefusedWhereverItStarts() {
    for (int[] scale : new int[][] {{0, -1}, {1, -1}, {2, -1}, {1, -2}, {1, 9}}) {
      assertThatThrownBy(() -> read(row -> row < 2 ? scale[1] : scale[0] + row % 4))
          .hasMessageContaining("--missing-codes " + scale[1]);
    }
  }

  @Test
  void suchNumbersAmongTheOthersAreValues() throws IOException {
    List<IntFunction<Object>> columns =
        List.of(
            row -> 88 + row,
            row -> row % 3 - 1,
            row -> row % 2 * 2 - 1,
            row -> row % 5 - 1,
            row -> row == 0 ? 99 : 60 + row,
            row -> row == 0 ? 9 : row % 4,
            row -> row % 3 == 0 ? -1 : row % 2);
    for (IntFunction<Object> cells : columns) {
      assertThat(read(cells).values()[0]).isEqualTo(((Integer) cells.apply(0)).doubleValue());
    }
  }

  @Test
  void onlyValuesThatCarryTheFitAreExtreme() {
    assertThat(Extremes.rows(Vectors.of(40, i -> i == 7 ? 450 : 30 + i))).containsExactly(7);
    assertThat(Extremes.rows(Vectors.of(40, i -> i == 7 ? 1 : 0))).isEmpty();
    Random random = new Random(1);
    for (int trial = 0; trial < 300; trial++) {
      assertThat(Extremes.rows(Vectors.of(20 + trial, i -> random.nextGaussian()))).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "yyyy-MM-dd",
        "yyyy/M/d",
        "yyyyMMdd",
        "dd/MM/yyyy",
        "M/d/yy",
        "d.M.yyyy",
        "dd-MMM-yy",
        "MMMM d, yyyy",
        "ddMMMyyyy",
        "yyyy-MM-dd'T09:30:00'"
      })
  void datesInEveryUsualFormAreDays(String form) throws IOException {
    DateTimeFormatter format = DateTimeFormatter.ofPattern(form, Locale.ENGLISH);
    assertThat(
            read(row -> '"' + format.format(LocalDate.ofEpochDay(18_000 + 17L * row)) + '"')
                .values())
        .isEqualTo(Vectors.of(SUBJECTS, row -> 18_000 + 17.0 * row));
  }

  @Test
  void doubtfulDatesAreRefused() {
    assertRefused(row -> (1 + row % 12) + "/" + (1 + row / 2) + "/2020", "cannot be told apart");
    assertRefused(row -> "2021-02-" + (7 + row), "no day of the calendar for s22 ('2021-02-29')");
  }

  @Test
  void allFaultsAreReportedTogetherWithoutSpark() throws IOException {
    Path subjects =
        Files.writeString(
            temp.resolve("subjects.csv"),
            "subject,group,age,iq\n"
                + IntStream.range(0, SUBJECTS)
                    .mapToObj(
                        row ->
                            "%s,%s,%s,%s%s\n"
                                .formatted(
                                    row == 2 ? "" : id(row),
                                    row % 2 == 0 ? "a" : "b",
                                    row == 3 ? "" : row == 4 ? "4o" : row,
                                    row == 6 ? -9999 : 100 + row,
                                    row == 7 ? ",extra" : ""))
                    .collect(Collectors.joining()));
    Options input =
        Options.DEFAULTS
            .with(Option.TABLE, table(row -> 0).toString())
            .with(Option.SUBJECTS, subjects.toString());
    assertThatThrownBy(
            () ->
                Analysis.of(
                    withoutSpark(),
                    groups().with(input).with(Option.COVARIATES, "age,iq,weight"),
                    false,
                    message -> {}))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(
            "line 4, column 'subject'",
            "line 9 has 5 cells",
            "'age' is missing for s03",
            "s04 ('4o')",
            "s06 ('-9999')",
            "'weight' is not a column");
  }

  @Test
  void optionsWithoutEffectAreNamed() throws IOException {
    Path table = table(row -> row % 3);
    String run = "--case a --control b --method bh";
    assertThat(
            Results.run(temp, "--table", table, run, "--permutations 99 --seed 2 --categorical c")
                .call()
                .err())
        .contains(
            "--seed and --permutations had no effect",
            "--categorical names 'c', which is not among");
    assertThat(
            Cli.succeed("null-check --group a --splits 2 --methods bh --tau 0.5 --table", table)
                .err())
        .contains("--tau had no effect");
  }

  @Test
  void theRunStatesEachKindAndTheReportEachGroup() throws IOException {
    Results results =
        Results.run(
            temp,
            "--table",
            table(row -> row % 3),
            "--case a --control b --method bh --covariates c --categorical c");
    assertThat(results.call().out()).contains("Adjusted for c (categorical: 0, 1, 2)");
    assertThat(results.summary().at("/design/levels/c").toString())
        .isEqualTo("[\"0\",\"1\",\"2\"]");
    assertThat(Files.readString(results.folder().resolve("report.html")))
        .contains("c: 2</td>", "4 (33%)", "<title>s23</title>");
    Results again = Results.run(temp, "--config", results.folder().resolve("run.conf"));
    assertThat(again.locations()).isEqualTo(results.locations());
    assertThat(again.call().err()).doesNotContain("no effect");
  }

  private void assertRefused(IntFunction<Object> cells, String... parts) {
    assertThatThrownBy(() -> read(cells))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(parts)
        .hasMessageContaining("wide.csv, line ");
  }

  private Covariate read(IntFunction<Object> cells, Object... given) throws IOException {
    Options options = groups().with(Option.COVARIATES, "c");
    for (int i = 0; i < given.length; i += 2) {
      options = options.with((Option) given[i], (String) given[i + 1]);
    }
    try (CohortSource source =
        Sources.open(
            withoutSpark(), Options.DEFAULTS.with(Option.TABLE, table(cells).toString()))) {
      return Sample.of(Storage.of(TestSpark.session()), source, options)
          .adjustment()
          .covariates()
          .get(0);
    }
  }

  private static Options groups() {
    return Options.DEFAULTS.with(Option.CASE, "a").with(Option.CONTROL, "b");
  }

  private static Session withoutSpark() {
    return new Session(
        new Storage(new Configuration()),
        () -> {
          throw new AssertionError("Spark was started.");
        });
  }

  private Path table(IntFunction<Object> cells) throws IOException {
    return Files.writeString(
        temp.resolve("wide.csv"),
        "subject,group,c,1,2\n"
            + IntStream.range(0, SUBJECTS)
                .mapToObj(
                    row ->
                        "%s,%s,%s,%s,%s\n"
                            .formatted(
                                id(row),
                                row % 2 == 0 ? "a" : "b",
                                cells.apply(row),
                                Math.sin(row),
                                Math.cos(3 * row)))
                .collect(Collectors.joining()));
  }

  private static String id(int row) {
    return String.format(Locale.ROOT, "s%02d", row);
  }
}
