package napa;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import napa.geometry.Domain;
import napa.options.Option;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
  private static final List<String> LAYERS =
      List.of(
          "napa.error..",
          "napa.formula..",
          "napa.math..",
          "napa.geometry..",
          "napa.shard..",
          "napa.model..",
          "napa.resample..",
          "napa.options..",
          "napa.procedure..",
          "napa.io..",
          "napa.subjects..",
          "napa.pipeline..",
          "napa.report.findings",
          "napa.report.text",
          "napa.report.figure",
          "napa.report.files",
          "napa.report",
          "napa",
          "napa.study..",
          "napa.cli..");

  private static final List<String> CHOOSERS =
      List.of("napa.io.space.Codec", "napa.report.SpaceView");

  // By location, because ArchUnit tells tests from source only in the default build folder.
  private static final JavaClasses SOURCE =
      new ClassFileImporter()
          .importUrl(Cohort.class.getProtectionDomain().getCodeSource().getLocation());

  @Test
  void eachPackageUsesOnlyThoseBelowIt() {
    for (int layer = 0; layer < LAYERS.size() - 1; layer++) {
      noClasses()
          .that()
          .resideInAPackage(LAYERS.get(layer))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(LAYERS.subList(layer + 1, LAYERS.size()).toArray(String[]::new))
          .check(SOURCE);
    }
  }

  @Test
  void theArithmeticKnowsNothingOfSpark() {
    noClasses()
        .that()
        .resideInAnyPackage(LAYERS.subList(0, LAYERS.indexOf("napa.io..")).toArray(String[]::new))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..", "scala..")
        .check(SOURCE);
  }

  @ParameterizedTest
  @CsvSource({
    "napa.io.., napa.procedure..",
    "napa.options.., napa.shard..",
    "napa.io.atlas, napa.io.space",
    "napa.io.table.dialect, napa.io.table.listing",
    "napa.io.table.dialect, napa.io.table.layout",
    "napa.io.table.listing, napa.io.table.layout",
    "napa.io.table.*, napa.io.table"
  })
  void someRoomsDoNotKnowOthers(String room, String other) {
    noClasses()
        .that()
        .resideInAPackage(room)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(other)
        .check(SOURCE);
  }

  @Test
  void onlyTheChoicesOfCodecAndViewAskTheKindOfSpace() throws IOException {
    List<JavaClass> kinds = List.copyOf(SOURCE.get(Domain.class).getAllSubclasses());
    assertThat(kinds)
        .extracting(JavaClass::getSimpleName)
        .containsExactlyInAnyOrder("Voxels", "Surface", "Points", "Named", "Network", "Regions");
    Pattern cast =
        Pattern.compile(
            kinds.stream()
                .map(JavaClass::getSimpleName)
                .collect(Collectors.joining("|", "\\(\\s*(\\w+\\.)*(", ")\\s*\\)\\s*[\\w(]")));
    List<String> asked = new ArrayList<>();
    for (JavaClass type : SOURCE) {
      if (type.getPackageName().equals("napa.geometry") || CHOOSERS.contains(type.getName())) {
        continue;
      }
      type.getInstanceofChecks().stream()
          .filter(check -> kinds.contains(check.getRawType()))
          .forEach(check -> asked.add("instanceof in " + check.getOwner().getFullName()));
      type.getReferencedClassObjects().stream()
          .filter(literal -> kinds.contains(literal.getRawType()))
          .forEach(literal -> asked.add("class literal in " + literal.getOwner().getFullName()));
      // ArchUnit does not see casts.
      if (type.isTopLevelClass()) {
        Path file = Path.of("src/main/java", type.getName().replace('.', '/') + ".java");
        cast.matcher(Files.readString(file))
            .results()
            .forEach(found -> asked.add("cast in " + file));
      }
    }
    assertThat(asked).isEmpty();
  }

  /** The readers of files look at them too, since a formula says which rows are separate scans. */
  @ParameterizedTest
  @ValueSource(strings = {"CASE", "CONTROL", "PAIRED", "ONE_SAMPLE", "COVARIATES", "STRATA"})
  void onlyTheSpecificationAsksHowATestWasAskedFor(String option) {
    noClasses()
        .that()
        .resideInAnyPackage(
            "napa.subjects", "napa.pipeline", "napa.procedure..", "napa.report..", "napa.study")
        .and()
        .haveNameNotMatching(".*(Specification|NamedTest|ReferenceData)")
        .should()
        .accessField(Option.class, option)
        .check(SOURCE);
  }

  @Test
  void aClassNameIsUsedOnce() {
    assertThat(
            SOURCE.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .doesNotHaveDuplicates();
  }
}
