package napa.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Random;
import napa.io.table.dialect.CsvWriter;
import org.junit.jupiter.api.Test;

class CsvWriterTest {
  @Test
  void numbersAreShort() throws IOException {
    assertThat(
            row(
                3,
                12345678.0,
                -0.1,
                1e-5,
                Double.parseDouble("2e23"),
                Double.NaN,
                null,
                true,
                1 / 0.0))
        .isEqualTo("3,12345678,-0.1,1E-5,2E23,,,true,Inf\n");
  }

  @Test
  void doublesReadBackExactly() {
    new Random(1)
        .longs(100_000)
        .mapToDouble(Double::longBitsToDouble)
        .filter(Double::isFinite)
        .forEach(value -> assertThat(Double.parseDouble(CsvWriter.format(value))).isEqualTo(value));
  }

  @Test
  void textIsQuotedWhereItMustBe() throws IOException {
    assertThat(row("é", "a,b", "a;=b", "5\"", "a\nb", " a"))
        .isEqualTo("é,\"a,b\",\"a;=b\",\"5\"\"\",\"a\nb\",\" a\"\n");
  }

  @Test
  void formulasStayText() throws IOException {
    assertThat(row("=1+1", "+a", "-1+a", "@sum(a)", " =a", "\ta", "-1", "a=b"))
        .isEqualTo("'=1+1,'+a,'-1+a,'@sum(a),' =a,\"'\ta\",-1,a=b\n");
  }

  private static String row(Object... cells) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var writer = new CsvWriter(bytes)) {
      writer.row(cells);
    }
    return bytes.toString(UTF_8);
  }
}
