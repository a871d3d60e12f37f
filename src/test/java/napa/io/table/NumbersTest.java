package napa.io.table;

import static napa.io.table.Tables.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import napa.io.table.dialect.Numbers;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumbersTest {
  @ParameterizedTest
  @CsvSource({
    "+1,1",
    ".5,0.5",
    "5.,5",
    "1E-3,0.001",
    "'1,5e2',150",
    "−2,-2",
    "-inf,-Infinity",
    "'',NaN",
    "NA,NaN",
    "n/a,NaN",
    "nan,NaN",
    "'#N/A',NaN"
  })
  void readsNumbersAsPeopleWriteThem(String cell, double value) {
    assertThat(Double.valueOf(new Numbers(false).read(cell, () -> "here")))
        .isEqualTo(Double.valueOf(value));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1d",
        "1f",
        "0x1p3",
        "1e",
        "e5",
        "-",
        ".",
        "1-2",
        "1.2.3",
        "1_000",
        "1 00",
        "1.234.5",
        "1,234 567",
        "5%",
        "2024-01-02",
        "#DIV/0!"
      })
  void refusesWhatIsNotANumber(String cell) {
    assertRefused(() -> new Numbers(true).read(cell, () -> "here"), "here: '" + cell + "'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"1,445,574.1", "1.445.574,1", "1 445 574,1", "1'445'574.1", "14,45,574.1"})
  void readsThousandsThatLeaveNoDoubt(String cell) {
    assertThat(new Numbers(false).read(cell, () -> "here")).isEqualTo(1_445_574.1);
  }
}
