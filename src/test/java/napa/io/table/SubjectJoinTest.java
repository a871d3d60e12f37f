package napa.io.table;

import static napa.io.table.Tables.assertRefused;
import static napa.io.table.Tables.values;
import static napa.options.Option.GROUP_COLUMN;
import static napa.options.Option.SUBJECTS;
import static napa.options.Option.SUBJECT_COLUMN;
import static napa.options.Option.TABLE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import napa.io.cohort.CohortSource;
import napa.io.table.listing.Ids;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SubjectJoinTest {
  private static final String GROUPS = "subject,group\nb,control\na,patient\n";
  private static final Map<String, List<Double>> VALUES =
      Map.of("a patient", List.of(1.0), "b control", List.of(2.0));

  @TempDir Path folder;

  @Test
  void unmatchedSubjectsAreLeftOutAndNamed() throws IOException {
    try (var cohort = open("subject,1\na,1\nb,2\nc,3\n", GROUPS + "d,patient\n")) {
      assertThat(values(cohort)).isEqualTo(VALUES);
      assertThat(cohort.warnings())
          .satisfiesExactly(
              warning -> assertThat(warning).endsWith("s.csv: 'c'."),
              warning -> assertThat(warning).endsWith("t.csv: 'd'."));
    }
    assertRefused(() -> open("subject,1\nx,1\n", GROUPS), "No id", "'x'", "'a', 'b'");
  }

  @ParameterizedTest
  @CsvSource({"007,7", "01,sub-01", "sub-01,1", "S1,s01", "7.0,7", "a_1,a-1", "José,Jose"})
  void likelyPartnersAreRefused(String measured, String listed) {
    assertRefused(
        () -> Ids.compare("t", Set.of("same", measured), "s", Set.of("same", listed)),
        "Likely partners: '" + measured + "' and '" + listed + "'");
  }

  @ParameterizedTest
  @CsvSource({"10,1", "1_11,11_1", "p01,c01", "100,10"})
  void otherIdsAreNotPartners(String measured, String listed) {
    assertThat(Ids.compare("t", Set.of("same", measured), "s", Set.of("same", listed))).hasSize(2);
  }

  @Test
  void eitherFileMayGiveAGroup() throws IOException {
    String table = "subject,group,1\na,Patient,0\na,,2\nb,control,2\n";
    try (var cohort = open(table, "subject,group\na,patient\nb,NA\n")) {
      assertThat(values(cohort)).isEqualTo(VALUES);
    }
    assertRefused(() -> open("subject,1\na,1\n", "subject,age\na,1\n"), "no column 'group'");
  }

  @Test
  void onlyASingleLabelThatTheFileNeverUsesYields() throws IOException {
    try (var cohort = open("subject,group,1\na,all,1\nb,All,2\n", GROUPS)) {
      assertThat(values(cohort)).isEqualTo(VALUES);
      assertThat(cohort.warnings()).singleElement().asString().contains("only the group 'all'");
    }
    assertRefused(
        () -> open("subject,group,1\na,control,1\nb,control,2\n", GROUPS),
        "Subject 'a'",
        "t.csv, line 2",
        "s.csv, line 3");
    assertRefused(() -> open("subject,group,1\na,1,1\nb,0,2\n", GROUPS), "Subject 'a'");
  }

  @Test
  void optionsMayNameAColumnOfJustOneFile() throws IOException {
    String table = "ID,group,1\na,x,1\nb,y,2\n";
    String subjects = "participant_id\tarm\na\tpatient\nb\tcontrol\n";
    try (var cohort = open(table, subjects, SUBJECT_COLUMN, "id", GROUP_COLUMN, "arm")) {
      assertThat(values(cohort)).isEqualTo(VALUES);
    }
    assertRefused(() -> open("subject,1\na,1\n", GROUPS, SUBJECT_COLUMN, "scan"), "'scan'");
  }

  @Test
  void aSubjectInTwoGroupsHasCovariatesForEach() throws IOException {
    String subjects = "subject,group,age\na,pre,10\na,post,12\n";
    try (var cohort = open("subject,group,1\na,pre,1\na,post,2\n", subjects)) {
      assertThat(values(cohort)).isEqualTo(Map.of("a post", List.of(2.0), "a pre", List.of(1.0)));
      assertThat(cohort.attribute("age")).containsExactly("12", "10");
    }
    assertRefused(() -> open("subject,1\na,1\na,2\n", subjects), "'a' is in two groups");
  }

  @Test
  void covariatesInBothFilesMustAgree() throws IOException {
    String subjects = "subject,group,age,sex\na,patient,10,f\nb,control,NA,f\n";
    try (var cohort = open("subject,Age,sex,site,1\na,10.0,f,x,1\nb,11,m,y,2\n", subjects)) {
      assertThat(cohort.attributeNames()).containsExactly("age", "sex", "site");
      assertThat(cohort.attribute("age")).containsExactly("10", "11");
      assertRefused(() -> cohort.attribute("sex"), "subject 'b'", "'m' in", "'f' in");
    }
  }

  private CohortSource open(String table, String subjects, Object... options) throws IOException {
    Path values = Files.writeString(folder.resolve("t.csv"), table);
    Path people = Files.writeString(folder.resolve("s.csv"), subjects);
    return Tables.open(
        Stream.concat(Stream.of(TABLE, values, SUBJECTS, people), Arrays.stream(options))
            .toArray());
  }
}
