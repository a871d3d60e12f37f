package napa.io.table;

import static java.lang.Double.NaN;
import static napa.io.table.Tables.assertRefused;
import static napa.io.table.Tables.input;
import static napa.io.table.Tables.locations;
import static napa.io.table.Tables.values;
import static napa.options.Option.STATISTICS;
import static napa.options.Option.SUBJECTS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import napa.io.Session;
import napa.io.cohort.TestSource.Field;
import napa.options.Options;
import napa.testing.TestSpark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StatisticsTableTest {
  @TempDir Path folder;

  @Test
  void eachFieldHasItsOwnRecords() throws IOException {
    String text =
        "series,x,y,P,statistic,auxiliary\nb,1,1,1e-300,-40,1\na,2,1,NA,2,\na,1,1,1,0,3\n";
    try (var table = open(text)) {
      assertThat(locations(table.domain()))
          .containsExactly("(1, 1) of 'a'", "(2, 1) of 'a'", "(1, 1) of 'b'");
      assertThat(values(table.domain(), table::records))
          .isEqualTo(
              Map.of(
                  Field.STATISTIC.ordinal(), List.of(0.0, 2.0, -40.0),
                  Field.P.ordinal(), List.of(1.0, NaN, 1e-300),
                  Field.AUXILIARY.ordinal(), List.of(3.0, NaN, 1.0)));
      assertThat(table.warnings()).isEmpty();
    }
  }

  @Test
  void pAloneIsEnough() throws IOException {
    try (var table = open("x;p\n1;0,5\n2;0\n")) {
      assertThat(Field.values()).filteredOn(table::has).containsExactly(Field.P);
      assertThat(values(table.domain(), table::records))
          .isEqualTo(Map.of(Field.P.ordinal(), List.of(0.5, 0.0)));
    }
  }

  @Test
  void badTestsAreRefusedWithTheirLines() {
    assertRefused(() -> open("x,p\n1,0.5\n2,1.01\n"), "line 3, column 'p'", "between 0 and 1");
    assertRefused(() -> open("x,p\n1,-Inf\n"), "line 2", "between 0 and 1");
    assertRefused(() -> open("x,p\n1,<0.001\n"), "line 2", "not a number");
    assertRefused(
        () -> open("x,p\n1,0.5\n2,0.1\n1.0,NA\n"), "line 4 repeats the location (1)", "line 2");
    assertRefused(() -> open("x,t,auxiliary\n1,2,3\n"), "no column 'p' or 'statistic'");
    Options both = input(STATISTICS, "a.csv", SUBJECTS, "b.csv");
    assertRefused(
        () -> StatisticsTable.open(Session.of(TestSpark.session()), both), "--subjects does not");
  }

  private StatisticsTable open(String text) throws IOException {
    Path file = Files.writeString(folder.resolve("tests.csv"), text);
    return StatisticsTable.open(Session.of(TestSpark.session()), input(STATISTICS, file));
  }
}
