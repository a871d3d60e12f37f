package napa.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static napa.io.table.Tables.STORAGE;
import static napa.io.table.Tables.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import napa.error.Faults;
import napa.io.cohort.Scan;
import napa.io.table.listing.SubjectTable;
import napa.options.Option;
import napa.options.Options;
import napa.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SubjectTableTest {
  private static final String CLEAN = "subject,group,age\n007,témoin,1.5\n7,patient,\n";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        CLEAN,
        "subject,group,age\r\n007,témoin,1.5\r\n7,patient,NA",
        "subject,group,age\r007,témoin,1.5\r7,patient,n/a\r",
        "subject\tgroup\tage\n007\ttémoin\t1.5\n7\tpatient\tNaN\n",
        "subject;group;age\n007;témoin;1,5\n7;patient;\n",
        "subject|group|age\n007|témoin|1.5\n7|patient|\n",
        "\"subject\" \"group\"  age\n007  témoin 1.5\n7 patient NA\n",
        "subject,group,age\n007,témoin,\"1,5\"\n7,patient,\n",
        "sep=;\nsubject;group;age\n007;témoin;1,5\n7;patient;\n",
        "\n\nsubject,group,age\n,,\n007,témoin,1.5\n  \n7,patient,\n\n",
        "Subject list by group\n\nsubject,group,age\n007,témoin,1.5\n7,patient,\n",
        "\"Best\" study; 2024,,\nsubject,group,age\n007,témoin,1.5\n7,patient,\n",
        ",subject,group,age\n0,007,témoin,1.5\n1,7,patient,\n",
        "Subject, GROUP ,Age\n 007 , \"témoin\" ,1.5\n7,patient\u00a0,\n",
        "participant_id,group,age,note,note\n007,témoin,1.5,\"a,\nb\",5\" tall\n7,patient,,NA,\n",
        "subjectID,group,age\n007,témoin,1.5,\n7,patient,,\n",
        "subject,group,age\n007,témoin,1.5\nsubject,group,age\n7,patient,\n",
      })
  void untidyFilesReadAsTheCleanOne(String text) throws IOException {
    assertClean(read(text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void byteOrderMarksNameTheEncoding(String charset) throws IOException {
    assertClean(read(("\ufeff" + CLEAN).getBytes(Charset.forName(charset))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "UTF-16BE", "windows-1252"})
  void encodingsWithoutAMarkAreDetected(String charset) throws IOException {
    SubjectTable table = read(CLEAN.getBytes(Charset.forName(charset)));
    assertClean(table);
    assertThat(table.warnings()).hasSize(charset.startsWith("windows") ? 1 : 0);
  }

  @Test
  void labelsReadAsTheyWouldBeTyped() throws IOException {
    String text = "subject,group\na,no\u00a0te\u0301moin\nb,1.000000e+00\nc,3E4\n";
    assertThat(read(text).scans()).map(Scan::group).containsExactly("no témoin", "1", "3E4");
    assertRefused(() -> read("subject,v\na,#DIV/0!\n").column("v"), "line 2, column 'v'");
  }

  @Test
  void aStrayByteAmongUtf8IsRefused() throws IOException {
    byte[] many = ("subject,group\n" + "a,é\n".repeat(20) + "c,?").getBytes(UTF_8);
    many[many.length - 1] = (byte) 0xE9;
    assertRefused(() -> read(many), "s.csv, line 22", "mixes encodings");
    byte[] few = "subject,group\na,é\nb,é\nc,?".getBytes(UTF_8);
    few[few.length - 1] = (byte) 0xE9;
    assertRefused(() -> read(few), "s.csv, line 2", "mixes encodings");
  }

  @Test
  void scansPointToTheirLines() throws IOException {
    assertThat(read("Title\r\n\r\nsubject,group,note\ra,x,\"1\n2\"\n\nb,NA,\n").scans())
        .containsExactly(
            new Scan("a", "x", folder.resolve("s.csv") + ", line 4"),
            new Scan("b", "", folder.resolve("s.csv") + ", line 7"));
  }

  @Test
  void textIsLeftAsWritten() throws IOException {
    assertThat(read("subject;group;path\na;x; 1,5 \nb;y;NA\n").text("PATH"))
        .containsExactly("1,5", "NA");
  }

  @Test
  void brokenFilesAreRefusedWithTheirPlace() {
    assertRefused(() -> read("subject,group\na,x\nb\n"), "s.csv, line 3 has 1 cell,", "cut short");
    assertRefused(() -> read("subject,group\na,x\nb,y,z\n"), "line 3 has 3 cells");
    assertRefused(() -> read("subject,age,note\na,1,\nb,1,5,\n"), "line 3 has 4 cells");
    assertRefused(() -> read("subject,group\n1,a,x\n2,b,y\n"), "line 2 has 3 cells");
    assertRefused(() -> read("subject,group\na,\"x\nb,y\n"), "line 2", "never closed");
    assertRefused(() -> read("subject,group\na,\"x\nb,\"y\n"), "line 2", "never closed");
    assertRefused(() -> read("a,x\nsubject,group\nz,y\n"), "line 1 looks like a row of data");
    assertRefused(() -> read("subject,group\n"), "no rows");
    assertRefused(() -> read(""), "is empty");
    assertRefused(() -> read("\n \n"), "is empty");
    assertRefused(() -> read("PK\3\4 and so on"), "cannot be read as an .xlsx workbook");
    assertRefused(() -> read("\\\1\0\0\0\0\0\0\0"), "binary data");
    assertRefused(() -> read(folder.resolve("absent.csv"), Options.DEFAULTS), "does not exist");
    assertRefused(() -> read(folder, Options.DEFAULTS), "not a file");
  }

  @Test
  void columnsInUseMustBeThereOnce() {
    assertRefused(
        () -> read("id,group\na,x\n").scans(), "no column 'subject'", "'id'", "--subject-column");

    assertRefused(() -> read("subject,group,Group\na,x,y\n").scans(), "columns 2 and 3");
    assertRefused(() -> read("subject,group\na,x\nNA,y\n").scans(), "line 3, column 'subject'");
    assertRefused(() -> read(CLEAN).column("sex"), "no column 'sex'", "'age'");
  }

  @Test
  void ambiguousNumbersAreNeverReadInSilence() throws IOException {
    assertRefused(
        () -> read("subject\tv\na\t987\nb\t1,234\n").column("v"),
        "line 3, column 'v'",
        "thousands");
    assertThat(read("subject;v\na;1.234\nb;1.234,5\n").column("v"))
        .containsExactly("1234", "1234.5");
    assertThat(read("subject;v\na;1 234\n").column("v")).containsExactly("1234");
    assertRefused(() -> read("subject;v\na;0,5\nb;1.234\n").column("v"), "line 3", "line 2");
    assertThat(read("subject\tv\na\t1,234\nb\t0,5\n").column("v")).containsExactly("1.234", "0.5");

    SubjectTable semicolons = read("subject;v\na;1,234\n");
    assertThat(semicolons.column("v")).containsExactly("1.234");
    assertThat(semicolons.warnings()).singleElement().asString().contains("line 2", "thousands");
  }

  @Test
  void readsARealFileWithBareCarriageReturns() {
    Options input = Options.DEFAULTS.with(Option.SUBJECT_COLUMN, "ID");
    SubjectTable table = read(Needs.shared("data/tracts-fasd/Demographics.txt"), input);
    assertThat(table.scans()).hasSize(20).filteredOn(scan -> scan.group().equals("alc")).hasSize(9);
    assertThat(table.columnNames()).containsExactly("ID", "Age", "Group", "Gender");
  }

  private static void assertClean(SubjectTable table) {
    assertThat(table.scans()).map(Scan::subject).containsExactly("007", "7");
    assertThat(table.scans()).map(Scan::group).containsExactly("témoin", "patient");
    assertThat(table.column("age")).containsExactly("1.5", "");
  }

  private SubjectTable read(String text) throws IOException {
    return read(text.getBytes(UTF_8));
  }

  private SubjectTable read(byte[] bytes) throws IOException {
    return read(Files.write(folder.resolve("s.csv"), bytes), Options.DEFAULTS);
  }

  private static SubjectTable read(Path file, Options input) {
    Faults faults = new Faults();
    SubjectTable table =
        faults.require(
            () -> SubjectTable.read(STORAGE, STORAGE.resolve(file.toString()), input, faults));

    faults.require(table::scans);
    faults.check();
    return table;
  }
}
