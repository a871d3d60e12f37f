package napa.io.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static napa.io.table.Tables.STORAGE;
import static napa.io.table.Tables.assertRefused;
import static napa.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import napa.io.Session;
import napa.io.table.dialect.Cursor;
import napa.io.table.dialect.TextFile;
import napa.io.table.layout.Table;
import napa.options.Option;
import napa.options.Options;
import napa.testing.Csv;
import napa.testing.Python;
import napa.testing.Results;
import napa.testing.TestSpark;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A text table that is cut for several tasks reads as it does from end to end. */
class LargeTextTest {
  private static final String HEADER = "subject,group,x,value";

  @TempDir Path temp;

  @Test
  void everyCutGivesTheRowsAndLineNumbersThatWereWritten() throws Exception {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("\uFEFFA title\n" + HEADER + "\r\n");
    List<String> expected = new ArrayList<>();
    for (int line = 3; line < 40; line++) {
      // An id may begin as another kind of file does.
      String id = List.of("PAR1", "José", "\"a b\"").get(random.nextInt(3));
      if (line % 9 > 0) {
        text.append(id).append(",case,").append(line).append(",1.250");
        expected.add("line %d: %s %d".formatted(line, id.replace("\"", ""), line));
      } else {
        text.append(",,,");
      }
      text.append(line == 39 ? "" : List.of("\n", "\r\n", "\r").get(random.nextInt(3)));
    }
    TextFile file = write(text.toString().getBytes(UTF_8));
    for (int bytes : new int[] {13, 14, 23, 64, 300}) {
      List<TextFile> parts = cut(file, bytes);
      assertThat(parts).hasSizeGreaterThan(2);
      List<String> rows = new ArrayList<>();
      for (TextFile part : parts) {
        try (Cursor cursor = part.rows()) {
          while (cursor.next()) {
            rows.add(
                "%s: %s %s"
                    .formatted(
                        StringUtils.substringAfterLast(cursor.place(), ", "),
                        cursor.text(0),
                        cursor.text(2)));
          }
        }
      }
      assertThat(rows).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"\"a\nb\",case,1,2", "a,case,1,\"1,5\"", "a,case,1,1.234.567", "José,case,1,2"})
  void aTableWhoseLinesDependOnEachOtherStaysWhole(String row) throws Exception {
    String plain = HEADER + "\n" + "a,case,1,1.234\n".repeat(20);
    assertThat(cut(write(plain.getBytes(ISO_8859_1)), 100)).hasSize(4);
    assertThat(cut(write((plain + row).getBytes(ISO_8859_1)), 100)).hasSize(1);
  }

  @Test
  void aLargeTableGivesSciPysTestsAndItsFaultsTheirLine() throws Exception {
    Python.run(
        """
        import os, sys, numpy, scipy.stats
        os.chdir(sys.argv[1])
        values = numpy.random.default_rng(1).normal(size=(20, 400))
        note = "n" * 2200
        rows = [f"s{k},{'ab'[k % 2]},{x},{values[k, x]!r},{note}\\n" for k in range(20) for x in range(400)]
        open("long.csv", "w").write("subject,group,x,value,note\\n" + "".join(rows))
        open("wide.csv", "w").write(",".join(f"s{k}" for k in range(20)) + ",note\\n" + "".join(",".join(map(repr, row)) + f",{note * 20}\\n" for row in values.T))
        open("subjects.csv", "w").write("subject,group\\n" + "".join(f"s{k},{'ab'[k % 2]}\\n" for k in range(20)))
        for k in range(20):
            open(f"s{k}.csv", "w").write("subject,group,x,value,note\\n" + "".join(rows[400 * k : 400 * k + 400]))
        t = scipy.stats.ttest_ind(values[1::2], values[::2], equal_var=False).statistic
        numpy.savetxt("expected.csv", t, header="t", comments="")
        """,
        temp);
    double[] expected = Csv.read(temp.resolve("expected.csv")).numbers("t");
    for (String table : List.of("long.csv", "wide.csv", "{subject}.csv")) {
      Results run =
          Results.run(
              temp,
              "--case b --control a --permutations 0 --subjects",
              temp.resolve("subjects.csv"),
              "--table",
              temp.resolve(table));
      assertClose(table, expected, run.locations().numbers("statistic"), 1e-9);
    }
    Path table = temp.resolve("long.csv");
    assertThat(
            Table.open(
                    Session.of(TestSpark.session()),
                    table.toString(),
                    List.of("x"),
                    Options.DEFAULTS)
                .read(new int[0], rows -> List.of(1).iterator())
                .count())
        .isEqualTo(3);
    Files.writeString(table, "s1,b,3,oops,\n", StandardOpenOption.APPEND);
    assertRefused(() -> Tables.open(Option.TABLE, table), "line 8002", "oops");
  }

  private TextFile write(byte[] bytes) throws IOException {
    Path file = Files.write(temp.resolve("values.csv"), bytes);
    return TextFile.open(STORAGE, STORAGE.resolve(file.toString()), List.of("subject", "x"));
  }

  private static List<TextFile> cut(TextFile file, long bytes) {
    return file.cut(bytes, Session.of(TestSpark.session()).context());
  }
}
