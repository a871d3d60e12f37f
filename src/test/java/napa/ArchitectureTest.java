package napa;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
  void aClassNameIsUsedOnce() {
    assertThat(
            SOURCE.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .doesNotHaveDuplicates();
  }
}
