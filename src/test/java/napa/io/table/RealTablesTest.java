package napa.io.table;

import static napa.io.table.Tables.assertRefused;
import static napa.io.table.Tables.open;
import static napa.options.Option.COORDINATES;
import static napa.options.Option.GROUP_COLUMN;
import static napa.options.Option.SERIES;
import static napa.options.Option.SUBJECTS;
import static napa.options.Option.SUBJECT_COLUMN;
import static napa.options.Option.TABLE;
import static napa.options.Option.VALUE_COLUMN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import napa.io.cohort.CohortSource;
import napa.io.cohort.Scan;
import napa.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Public data, as published. The reference values are from pandas: with {@code m =
 * long.groupby([subject, *location]).value.mean().unstack(subject).sort_index()}, they are the
 * shape of m, its count of values, and their sum when weighted by row number times column number.
 */
class RealTablesTest {
  @Test
  void wideWithRepeatedScans() {
    try (var cohort = open(TABLE, data("dti/rcst.csv"))) {
      assertMatches(cohort, 55, 142, 7684, 8343315.183539326);
      assertThat(cohort.attribute("SEX")).containsOnly("female", "male");
      assertThat(cohort.warnings())
          .singleElement()
          .asString()
          .contains("100 of 142 subjects", "up to 8")
          .doesNotContain("--series");
    }
  }

  @Test
  void wideWithEachScanASubject() {
    try (var cohort = open(TABLE, data("dti/rcst.csv"), SUBJECT_COLUMN, "scan")) {
      assertMatches(cohort, 55, 382, 20272, 59488383.17400464);
      assertThat(cohort.attributeNames()).containsExactly("subject", "visit", "sex");
      assertThat(cohort.warnings()).isEmpty();
    }
  }

  @Test
  void longOnAGrid() {
    try (var cohort = open(TABLE, data("eeg/eeg.csv"))) {
      assertMatches(cohort, 4096, 61, 249856, -170327971.18258634);
      assertThat(cohort.warnings()).isEmpty();
    }
  }

  @Test
  void scatteredPoints() {
    try (var cohort = open(TABLE, data("scalp/scalp.csv"))) {
      assertMatches(cohort, 61, 20, 1220, 533030.3884);
      assertThat(cohort.warnings()).isEmpty();
    }
  }

  @Test
  void gzipWithGroupsFromAnotherFile(@TempDir Path folder) throws IOException {
    var split = new StringBuilder("subject,group\n");
    for (int i = 1; i <= 10; i++) {
      split.append("s%02d,%s\n".formatted(i, i % 2 == 0 ? "even" : "odd"));
    }
    Path subjects = Files.writeString(folder.resolve("split.csv"), split);
    try (var cohort = open(TABLE, data("surface/thickness.csv.gz"), SUBJECTS, subjects)) {
      assertMatches(cohort, 20484, 10, 204840, 26907954586.49875);
      assertThat(cohort.scans()).map(Scan::group).startsWith("odd", "even", "odd");
      assertThat(cohort.warnings()).singleElement().asString().contains("only the group 'all'");
    }
  }

  @Test
  void tractsWithNamedColumns() {
    try (var cohort =
        open(
            TABLE, data("tracts-fasd/trk_data.txt"),
            SUBJECTS, data("tracts-fasd/Demographics.txt"),
            SUBJECT_COLUMN, "ID",
            COORDINATES, "Point",
            SERIES, "Hemisphere,Tract",
            VALUE_COLUMN, "FA")) {
      assertMatches(cohort, 135, 20, 2172, 723126.6571000001);
      assertThat(cohort.domain().seriesNames()).hasSize(4).startsWith("L / AF");
      assertThat(cohort.warnings()).isEmpty();
    }
  }

  @Test
  void forgottenSeriesAreRefused() {
    String values = data("tracts-fasd/trk_data.txt").toString();
    String people = data("tracts-fasd/Demographics.txt").toString();
    assertThatThrownBy(
            () ->
                open(
                    TABLE,
                    values,
                    SUBJECTS,
                    people,
                    SUBJECT_COLUMN,
                    "ID",
                    COORDINATES,
                    "Point",
                    VALUE_COLUMN,
                    "FA"))
        .hasMessageContainingAll("differ in 'Hemisphere', 'Tract'.", "--series");
  }

  @Test
  void theLayoutOfAfq() {
    Path nodes = data("tracts-afq/nodes.csv");
    Path subjects = data("tracts-afq/subjects.csv");
    assertRefused(
        () -> open(TABLE, nodes, SUBJECTS, subjects, GROUP_COLUMN, "patient"),
        "--value-column",
        "numbers: 'rd', 'md', 'cl', 'torsion', 'curvature', 'fa', 'ad', 'volume'.");
    try (var cohort =
        open(TABLE, nodes, SUBJECTS, subjects, GROUP_COLUMN, "patient", VALUE_COLUMN, "fa")) {
      assertMatches(cohort, 2000, 6, 10800, 17218260.712379932);
      assertThat(cohort.scans()).map(Scan::group).containsExactly("0", "0", "0", "1", "1", "1");
      assertThat(cohort.attribute("score").get(3)).isEqualTo("0.1947642896");
      assertThat(cohort.warnings()).isEmpty();
    }
  }

  private static Path data(String name) {
    return Needs.shared("data/" + name);
  }

  private static void assertMatches(
      CohortSource cohort, int locations, int scans, int count, double weightedSum) {
    assertThat(cohort.domain().size()).isEqualTo(locations);
    assertThat(cohort.scans()).hasSize(scans);
    int present = 0;
    int column = 0;
    double sum = 0;
    for (List<Double> values : Tables.values(cohort).values()) {
      column++;
      for (int row = 0; row < locations; row++) {
        if (!values.get(row).isNaN()) {
          present++;
          sum += values.get(row) * (row + 1) * column;
        }
      }
    }
    assertThat(present).isEqualTo(count);
    assertThat(sum).isCloseTo(weightedSum, withinPercentage(1e-10));
  }
}
