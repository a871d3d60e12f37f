package napa.io.table;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static napa.io.table.Tables.STORAGE;
import static napa.io.table.Tables.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.univocity.parsers.csv.CsvWriterSettings;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.io.table.dialect.CsvWriter;
import napa.io.table.dialect.TextTable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TextTableTest {
  private static final List<String> HEADER = List.of("index", "name", "note");
  private static final String LETTERS = "ab1é€ ,;|\t\n\"'";

  @TempDir Path folder;

  @Test
  void whatAnotherLibraryWritesReadsBackInEveryDialect() throws IOException {
    var random = new Random(1);
    for (char delimiter : ",;\t|".toCharArray()) {
      for (String lineEnd : List.of("\n", "\r\n", "\r")) {
        for (String charset : List.of("UTF-8", "UTF-16", "UTF-16LE", "windows-1252")) {
          List<List<String>> rows = randomRows(random, random.nextInt(8) == 0 ? 9000 : 20);
          var settings = new CsvWriterSettings();
          settings.getFormat().setDelimiter(delimiter);
          settings.setQuoteEscapingEnabled(true);
          settings.setQuoteAllFields(random.nextBoolean());
          var text = new StringWriter();
          var writer = new com.univocity.parsers.csv.CsvWriter(text, settings);
          Stream.concat(Stream.of(HEADER), rows.stream()).forEach(writer::writeRow);
          writer.close();
          byte[] bytes = text.toString().replace("\n", lineEnd).getBytes(Charset.forName(charset));
          assertThat(read(bytes).rows()).isEqualTo(rows);
        }
      }
    }
  }

  @Test
  void whatTheWriterWritesReadsBack() throws IOException {
    List<List<String>> rows = randomRows(new Random(2), 500);
    var bytes = new ByteArrayOutputStream();
    try (var writer = new CsvWriter(bytes)) {
      writer.row(HEADER);
      for (List<String> row : rows) {
        writer.row(row);
      }
    }
    assertThat(read(bytes.toByteArray()).rows()).isEqualTo(rows);
  }

  @Test
  void aSingleAccentIsReadWhereverItComes() throws IOException {
    assertThat(read("index,name\n1,é\n".getBytes(Charset.forName("windows-1252"))).text("name"))
        .containsExactly("é");
    String head = "index,name\n0,";
    for (String word :
        List.of("é", "Müller", "µm", "mm²", "€", "5°", "a–b", "Größe", "ÄÖÜ", "Łódź", "対照")) {
      for (String name : List.of("UTF-8", "windows-1252", "UTF-16", "UTF-16LE", "UTF-16BE")) {
        Charset charset = Charset.forName(name);
        for (int offset : new int[] {30, 8191, 8192, 65_535, 300_000}) {
          String text =
              head
                  + "patient ".repeat(offset).substring(0, offset - head.length() - 3)
                  + "\n1,"
                  + word;
          if (charset.newEncoder().canEncode(word)) {
            assertThat(read(text.getBytes(charset)).text("name"))
                .as("%s at %d", name, offset)
                .hasSize(2)
                .endsWith(word);
          }
        }
      }
    }
  }

  @Test
  void aZeroByteNeverTurnsTheRestIntoUtf16() {
    for (int length = 8176; length < 8184; length++) {
      String text =
          "index,name\n1," + "a".repeat(length) + "\0b\n2,two\n3,three\n4,four\n5,five\n6,six\n";
      assertRefused(() -> read(text.getBytes(UTF_8)), "line 2", "binary data");
    }
  }

  @Test
  void textMayFollowAQuoteButNoQuoteSwallowsARow() throws IOException {
    assertThat(read("index,name\n1,\"a, b\" c\n2,\"d\ne\"\n3,f".getBytes(UTF_8)).text("name"))
        .containsExactly("a, b c", "d\ne", "f");
    for (String rest : List.of("", "\n", "\n2,\"b\"\n", "\n2,b\n".repeat(300_000) + "3,\"")) {
      assertRefused(
          () -> read(("index,name\n1,\"a" + rest).getBytes(UTF_8)), "line 2", "never closed");
    }
  }

  @Test
  void aHeaderIsFoundWithoutExpectedNames() throws IOException {
    Path file = Files.writeString(folder.resolve("t.tsv"), "Regions\n\nid\tlabel\n1\tPons, left\n");
    TextTable table = TextTable.read(STORAGE, STORAGE.resolve(file.toString()));
    assertThat(table.columnNames()).containsExactly("id", "label");
    assertThat(table.rows()).containsExactly(List.of("1", "Pons, left"));
    assertThat(table.origin(0)).endsWith("t.tsv, line 4");
  }

  @Test
  void aGzipFileCutAnywhereIsRefused() throws IOException {
    byte[] whole = Tables.gzip("index,name\n1,one\n2,two\n3,three\n");
    assertThat(read(whole).rows()).hasSize(3);
    for (int length = 2; length < whole.length; length++) {
      byte[] cut = Arrays.copyOf(whole, length);
      assertRefused(() -> read(cut), "t.csv is a gzip file that is cut short or damaged");
    }
  }

  @Test
  void aGzipFileOfSeveralMembersIsReadWhole() throws IOException {
    var joined = new ByteArrayOutputStream();
    joined.writeBytes(Tables.gzip("index,name\n1,one\n"));
    joined.writeBytes(Tables.gzip("2,two\n"));
    assertThat(read(joined.toByteArray()).text("name")).containsExactly("one", "two");
  }

  @Test
  void damageIsRefusedOrHarmless() throws IOException {
    byte[] whole = Tables.gzip("index,name\n" + "1,one\n2,two\n".repeat(50));
    List<List<String>> rows = read(whole).rows();
    var random = new Random(3);
    for (int trial = 0; trial < 200; trial++) {
      byte[] damaged = whole.clone();
      damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
      try {
        assertThat(read(damaged).rows()).isEqualTo(rows);
      } catch (InputException refusal) {
        assertThat(refusal).hasMessageContaining("t.csv");
      }
    }
    byte[] wide = "index,name\n1,one\n".getBytes(UTF_16LE);
    assertRefused(() -> read(Arrays.copyOf(wide, wide.length - 1)), "cut short");
  }

  @Test
  @Tag("trial")
  void oversizedLinesAreRefusedInASmallHeap() throws Exception {
    Stream.Builder<String> command = Stream.builder();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-Xmx512m").add("-cp").add(System.getProperty("java.class.path"));
    command.add(TextTableTest.class.getName());
    for (String piece : List.of("a", ",", "€" + "a".repeat(998) + ",")) {
      Path file = Files.createTempFile(folder, "huge", ".gz");
      byte[] megabyte = Tables.gzip(piece.repeat(1_000_000 / piece.length()));
      try (var out = Files.newOutputStream(file)) {
        out.write(Tables.gzip("index,name\n"));
        // A line within its limit can still have too long a cell, or too many.
        for (int i = 0; i < (piece.length() == 1 ? 60 : 1000); i++) {
          out.write(megabyte);
        }
      }
      command.add(file.toString());
    }
    Process child = new ProcessBuilder(command.build().toList()).redirectErrorStream(true).start();
    assertThat(new String(child.getInputStream().readAllBytes(), UTF_8))
        .containsSubsequence(
            "line 2: a cell is longer than",
            "line 2: the row has more than",
            "line 2: the line is longer than 64 MB");
    assertThat(child.waitFor()).isZero();
  }

  /** Prints why each file is refused, in a process of its own. */
  public static void main(String[] files) {
    for (String file : files) {
      try {
        TextTable.read(STORAGE, STORAGE.resolve(file), "index", "name");
      } catch (InputException refusal) {
        System.out.println(refusal.getMessage());
      }
    }
  }

  private static List<List<String>> randomRows(Random random, int count) {
    List<List<String>> rows = new ArrayList<>();
    for (int row = 0; row < count; row++) {
      rows.add(List.of(Integer.toString(row), randomCell(random), randomCell(random)));
    }
    return rows;
  }

  private static String randomCell(Random random) {
    var cell = new StringBuilder();
    random
        .ints(random.nextInt(8), 0, LETTERS.length())
        .forEach(i -> cell.append(LETTERS.charAt(i)));
    return cell.toString().strip();
  }

  private TextTable read(byte[] bytes) throws IOException {
    Path file = Files.write(folder.resolve("t.csv"), bytes);
    return TextTable.read(STORAGE, STORAGE.resolve(file.toString()), "index", "name");
  }
}
