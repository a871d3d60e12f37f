package napa.io.table;

import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.UTF_16;
import static napa.io.table.Tables.assertRefused;
import static napa.io.table.Tables.locations;
import static napa.io.table.Tables.values;
import static napa.options.Option.COORDINATES;
import static napa.options.Option.MASK;
import static napa.options.Option.SERIES;
import static napa.options.Option.TABLE;
import static napa.options.Option.VALUE_COLUMN;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import napa.io.cohort.CohortSource;
import napa.io.cohort.Scan;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableCohortTest {
  private static final String LONG = "subject,group,x,value\n";
  private static final String CLEAN = LONG + "a,pé,0,1.5\na,pé,2.5,-2\nb,c,0,\nb,c,2.5,4\n";
  private static final Map<String, List<Double>> VALUES =
      Map.of("a pé", List.of(1.5, -2.0), "b c", List.of(NaN, 4.0));

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        CLEAN,
        "Value, X ,GROUP,Subject,note\r4,2.50,c,b,NA\r-2,25e-1,pé ,a,\rn/a,0,C,b,?\r1.5,-0.0,Pé,a,\r",
        "Study 1;;;;\n\n;subject;group;x;value\n1;a;pé;0;1,5\n2;a;pé;2,5;−2\n;;;;\n3;b;c;2,5;4\n",
        "subject\tgroup\t2.5\t0\nb\tc\t4\tNA\na\tpé\t-2\t1.5\n",
        "X;subject;group;0;2,5\n1;a;pé;1,5;-2\n2;b;c;NaN;4\n",
      })
  void untidyFilesReadAsTheCleanOne(String text) throws IOException {
    try (var cohort = open(text)) {
      assertThat(locations(cohort.domain())).containsExactly("(0)", "(2.5)");
      assertThat(values(cohort)).isEqualTo(VALUES);
      assertThat(cohort.warnings()).isEmpty();
    }
  }

  @Test
  void tasksDecodeAsTheDriverDoesAndPathsAreNotPatterns() throws IOException {
    Path gzip = Files.write(folder.resolve("a b,[1]{2}%20#*.csv.gz"), Tables.gzip(CLEAN));
    Path wide = Files.writeString(folder.resolve("_utf-16: copy.csv"), CLEAN, UTF_16);
    for (Path file : List.of(gzip, wide)) {
      try (var cohort = Tables.open(TABLE, file)) {
        assertThat(values(cohort)).isEqualTo(VALUES);
      }
    }
  }

  @Test
  void seriesAreJoinedAndSortedAndMayBeLacking() throws IOException {
    String text =
        "subject,group,side,tract,i,j,fa\na,p,R,af,1,2,1\na,p,L,af,10,0,2\na,p,L,af,9,1,3\nb,c,L,AF,9,1,4\n";
    try (var cohort = open(text, SERIES, "side, tract", COORDINATES, "i,j", VALUE_COLUMN, "FA")) {
      assertThat(locations(cohort.domain()))
          .containsExactly("(9, 1) of 'L / AF'", "(10, 0) of 'L / AF'", "(1, 2) of 'R / af'");
      assertThat(values(cohort))
          .isEqualTo(Map.of("a p", List.of(3.0, 2.0, 1.0), "b c", List.of(4.0, NaN, NaN)));
    }
    try (var wide = open("subject,group,series,1,2\na,p,R,1,2\na,p,L,3,4\n")) {
      assertThat(values(wide)).isEqualTo(Map.of("a p", List.of(3.0, 4.0, 1.0, 2.0)));
    }
  }

  @Test
  void aScanIsOneIdInOneGroup() throws IOException {
    try (var cohort = open(LONG + "7,1.0,0,1\n7,1,1,2\n7,0,0,3\n007,0,0,4\n007,NA,1,Inf\n")) {
      assertThat(cohort.scans())
          .map(scan -> scan.subject() + "/" + scan.group())
          .containsExactly("007/", "007/0", "7/0", "7/1");
      assertThat(cohort.scans().get(3).origin()).endsWith("t.csv, line 2");
      assertThat(values(cohort.domain(), tiling -> cohort.records(tiling, new int[] {3, 0})))
          .isEqualTo(Map.of(0, List.of(NaN, NaN), 3, List.of(1.0, 2.0)));
      assertThat(String.join("\n", cohort.warnings()))
          .contains("'007' and '7'", "some rows of '007' have no group", "infinite values");
    }
  }

  @Test
  void repeatedScansAreAveragedInAnyOrder() throws IOException {
    List<String> rows = new ArrayList<>();
    Stream.of("1e16", "1", "-1e16", "3", "0.1").forEach(value -> rows.add("a,p,0," + value));
    Stream.of("0.1", "0.1", "0.1", "NA").forEach(value -> rows.add("a,p,1," + value));
    Stream.of("1", "2", "-inf").forEach(value -> rows.add("a,P,2," + value));
    rows.add("b,c,0,1");
    List<Map<String, List<Double>>> results = new ArrayList<>();
    for (int seed = 0; seed < 4; seed++) {
      Collections.shuffle(rows, new Random(seed));
      try (var cohort = open(LONG + String.join("\n", rows))) {
        results.add(values(cohort));
        assertThat(cohort.scans()).map(Scan::group).containsExactly("P", "c");
        assertThat(String.join("\n", cohort.warnings())).contains("1 of 2 subjects", "up to 5");
      }
    }
    assertThat(results).containsOnly(results.get(0));
    assertThat(results.get(0).get("a p")).endsWith(0.1, 1.5);
  }

  @Test
  void covariatesAreReadOnlyWhenAskedFor() throws IOException {
    String text =
        "subject;group;age;site;hand;size;1\na;p;0,1;007;L;1.000,5;1\na;p;0,2;007;R;;2\na;p;;NA;R;;2\nb;c;NA;Rome;L;;3\n";
    try (var cohort = open(text)) {
      assertThat(cohort.attributeNames()).containsExactly("age", "site", "hand", "size");
      assertThat(cohort.attribute("Age")).containsExactly("0.15", "");
      assertThat(cohort.attribute("site")).containsExactly("007", "Rome");
      assertThat(cohort.warnings()).last().asString().contains("'Age' was averaged", "'a'");
      assertRefused(() -> cohort.attribute("hand"), "subject 'a'", "'L', 'R'");
      assertThat(cohort.attribute("size")).containsExactly("1000.5", "");
      assertRefused(() -> cohort.attribute("sex"), "'sex'", "'age', 'site'");
    }
  }

  @Test
  void doubtfulLocationsArePointedOut() throws IOException {
    try (var cohort = open(LONG + "a,p,0.3,1\nb,c,0.30000000000000004,1\n")) {
      assertThat(cohort.warnings()).singleElement().asString().contains("round the coordinates");
    }
    try (var cohort = open("subject,group,9,1O,11\na,p,1,2,3\n")) {
      assertThat(cohort.warnings()).singleElement().asString().contains("not tested", "'1O'");
    }
  }

  @Test
  void badCellsAreRefusedWithLineAndColumn() {
    assertRefused(() -> open(CLEAN + "c,c,0,high\n"), "t.csv, line 6, column 'value'", "'high'");
    assertRefused(() -> open("subject,group,1,2\n\na,p,1,1d\n"), "line 3, column '2'", "'1d'");
    assertRefused(() -> open(CLEAN + "c,c,NA,1\n"), "line 6, column 'x'", "missing");
    assertRefused(() -> open(CLEAN + "c,c,inf,1\n"), "line 6, column 'x'", "infinite");
    assertRefused(() -> open(CLEAN + ",c,0,1\n"), "line 6, column 'subject'", "empty");
    assertRefused(() -> open(CLEAN + "c,c,0"), "line 6 has 3 cells");
    assertRefused(() -> open(CLEAN + "c,c,0,1,5\n"), "line 6 has 5 cells");
    assertRefused(() -> open(LONG + "a,p,0,987\na,p,1,\"1,234\"\n"), "line 3", "thousands");
    assertRefused(() -> open(LONG), "no rows");
  }

  @Test
  void badHeadersAndOptionsAreRefused() {
    assertRefused(() -> open("subject,group,x,fa,md,sex\na,p,0,1,2,f\n"), "numbers: 'fa', 'md'.");
    assertRefused(() -> open("subject,group,X1,X2\na,p,0,1\n"), "make its header a plain number");
    assertRefused(() -> open("subject,group,node,value\na,p,0,1\n"), "'node'", "--coordinates");
    assertRefused(() -> open("subject,group,x,z,value\na,p,0,1,2\n"), "no column 'y'");
    assertRefused(() -> open("subject,x,value\na,0,1\n"), "no column 'group'");
    assertRefused(() -> open("subject,group,x,value,Value\na,p,0,1,2\n"), "columns 4 and 5");
    assertRefused(() -> open("subject,group,1,1.0\na,p,0,1\n"), "both position");
    assertRefused(() -> open(CLEAN, VALUE_COLUMN, "x"), "two jobs");
    assertRefused(() -> open(CLEAN, COORDINATES, "x,x,x,x"), "one to three");
    assertRefused(() -> open(CLEAN, MASK, "mask.nii"), "--mask does not apply");
  }

  @Test
  void aFileOfSeveralBlocksIsReadWhole() throws IOException {
    int positions = 1024;
    int subjects = 1025;
    var text = new StringBuilder("subject,group");
    for (int x = 0; x < positions; x++) {
      text.append(',').append(x);
    }
    for (int row = 0; row <= subjects; row++) {
      text.append("\ns%04d,p".formatted(row % subjects)).append(("," + row).repeat(positions));
    }
    try (var cohort = open(text.toString())) {
      assertThat(cohort.scans()).hasSize(subjects);
      var read = values(cohort.domain(), tiling -> cohort.records(tiling, new int[] {0, 1024}));
      assertThat(read.get(0)).hasSize(positions).containsOnly(512.5);
      assertThat(read.get(1024)).hasSize(positions).containsOnly(1024.0);
    }
  }

  @Test
  void aLargeTableTakesThreeJobsAndLeavesNothingCached() throws IOException {
    String padding = (" ".repeat(1 << 20) + "\n").repeat(17);
    var cached = Tables.context().getPersistentRDDs().keySet().stream().toList();
    int before = Tables.context().parallelize(List.of(0)).countAsync().jobIds().get(0);
    try (var small = open(CLEAN);
        var large = open(CLEAN + padding)) {
      int after = Tables.context().parallelize(List.of(0)).countAsync().jobIds().get(0);
      assertThat(after - before - 1).isEqualTo(3);
      assertThat(large.scans()).isEqualTo(small.scans());
      assertThat(values(large.domain(), tiling -> large.records(tiling, new int[] {1})).get(1))
          .containsExactly(Double.NaN, 4.0);
    }
    assertRefused(() -> open(CLEAN + "c,c,0,high\n" + padding), "'high'");
    assertThat(Tables.context().getPersistentRDDs().keySet()).hasSameElementsAs(cached);
  }

  private CohortSource open(String text, Object... options) throws IOException {
    Path file = Files.writeString(folder.resolve("t.csv"), text);
    return Tables.open(Stream.concat(Stream.of(TABLE, file), Arrays.stream(options)).toArray());
  }
}
