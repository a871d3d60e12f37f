package napa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.testing.Needs;
import napa.testing.Results;
import napa.testing.TestSpark;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each method of the API does what its option does on the command line. */
class ApiTest {
  private static final Napa BH = Napa.compare("patient", "control").withMethod("bh");

  private final SparkSession spark = TestSpark.session();

  @TempDir Path temp;

  @Test
  void everyPublicMethodIsCalledByATest() {
    Set<String> called =
        new ClassFileImporter()
            .importUrl(ApiTest.class.getProtectionDomain().getCodeSource().getLocation()).stream()
                .flatMap(test -> test.getMethodCallsFromSelf().stream())
                .map(call -> call.getTarget().getFullName())
                .collect(Collectors.toSet());
    assertThat(
            new ClassFileImporter()
                .importClasses(Cohort.class, Napa.class, Result.class).stream()
                    .flatMap(type -> type.getMethods().stream())
                    .filter(method -> method.getModifiers().contains(JavaModifier.PUBLIC))
                    .map(method -> method.getFullName()))
        .isSubsetOf(called);
  }

  @Test
  void aTableWithItsOwnNamesAndEveryOptionOfTheAnalysis() throws IOException {
    Path table =
        Files.write(
            temp.resolve("long.csv"),
            Stream.concat(
                    Stream.of("id,arm,age,site,tract,node,fa"),
                    IntStream.range(0, 320)
                        .mapToObj(
                            i ->
                                "s%s,%s,%s,%s,%s,%s,%s"
                                    .formatted(
                                        i % 16,
                                        i % 2 == 0 ? "a" : "b",
                                        i % 16 * 7 % 11,
                                        i % 16 / 8,
                                        i / 160,
                                        i / 16 % 10,
                                        Math.sin(i * i) + (i % 2 == 0 && i < 160 ? 3 : 0))))
                .toList());
    Cohort cohort =
        Cohort.fromTable(spark, table.toString())
            .withSubjectColumn("id")
            .withGroupColumn("arm")
            .withValueColumn("fa")
            .withCoordinates("node")
            .withSeries("tract");
    List<String> stages = new ArrayList<>();
    Napa napa =
        Napa.compare("a", "b")
            .withAlpha(0.1)
            .withAlternative("greater")
            .withComparison()
            .withSeed(7)
            .withPermutations(39)
            .withCovariates("age")
            .withStrata("site")
            .withOption("kernel", "fast")
            .withProgress(stages::add);
    Results expected =
        Results.run(
            temp,
            "--table",
            table,
            "--subject-column id --group-column arm --value-column fa --coordinates node --series tract --case a --control b --alpha 0.1 --alternative greater --compare --seed 7 --permutations 39 --covariates age --strata site --kernel fast");
    try (Result result = napa.run(cohort)) {
      Results written = new Results(temp.resolve("api"), null);
      result.writeTo(written.folder().toString());
      result.overwrite(written.folder().toString());
      assertThat(written.locations()).isEqualTo(expected.locations());
      assertThat(written.folder().resolve("run.conf"))
          .hasSameTextualContentAs(expected.folder().resolve("run.conf"));
      assertThat(result.discoveries())
          .isPositive()
          .isEqualTo(result.locations().where("discovery").count());
      assertThat(result.clusters().count()).isEqualTo(expected.clusters().rows().size());
      assertThat(result.globalP()).hasValue(expected.summary().get("global_p").asDouble());
      assertThat(result.warnings()).isEqualTo(expected.warnings());
      assertThat(new ObjectMapper().readTree(result.summaryJson()).get("comparison"))
          .isEqualTo(expected.summary().get("comparison"));
      assertThat(expected.call().out()).startsWith(result.toString());
      assertThat(result.toHtml()).contains("<iframe", "higher in a than in b");
    }
    assertThat(stages).startsWith("Opening the cohort");
  }

  @Test
  void otherKindsOfCohort() throws IOException {
    Path cortex = Needs.shared("cases/fs-label-mask");
    String subjects = cortex.resolve("subjects.csv").toString();
    assertTested(
        BH,
        Cohort.fromOptions(spark, Map.of())
            .withSubjects(subjects)
            .withImages(cortex.resolve("lh.thickness.10.mgh").toString())
            .withSurface(cortex.resolve("lh.white").toString()),
        Results.run(
                temp,
                "--subjects",
                Path.of(subjects),
                "--images",
                cortex.resolve("lh.thickness.10.mgh"),
                "--surface",
                cortex.resolve("lh.white"),
                "--case patient --control control --method bh")
            .summary()
            .get("tested")
            .asLong());
    Path tests = Files.writeString(temp.resolve("tests.csv"), "x,p\n1,0.001\n2,0.5\n3,0.7\n");
    assertTested(Napa.defaults(), Cohort.fromStatistics(spark, tests.toString()), 3);
    Path pairs =
        Files.writeString(
            temp.resolve("pairs.csv"),
            "subject,group,1\na,patient,1\nb,patient,3\nc,patient,9\na,control,2\nb,control,1\nc,control,1\n");
    assertTested(
        BH.withPairs(),
        Cohort.fromTable(spark.read().option("header", true).csv(pairs.toString())),
        1);
  }

  @Test
  void anOptionIsCheckedWhenItIsSet() {
    assertThatThrownBy(() -> BH.withMethod("best"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("--method is 'best'");
    assertThatThrownBy(() -> BH.withAlpha(2)).hasMessageContaining("--alpha is '2.0'");
    assertThatThrownBy(() -> BH.withOption("mask", "m.nii"))
        .hasMessageContaining("'mask', but must be one of");
    assertThatThrownBy(() -> Cohort.fromOptions(spark, Map.of("alpha", "0.1")))
        .hasMessageContaining("'alpha', but must be one of");
  }

  private static void assertTested(Napa napa, Cohort cohort, long expected) {
    try (Result result = napa.run(cohort)) {
      assertThat(result.tested()).isEqualTo(expected);
    }
  }
}
