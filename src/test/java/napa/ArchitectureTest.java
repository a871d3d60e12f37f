package napa;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> LAYERS =
      List.of(
          "napa.error..",
          "napa.math..",
          "napa.space..",
          "napa.stage..",
          "napa.design..",
          "napa.resample..",
          "napa.method..",
          "napa.io..",
          "napa.pipeline..",
          "napa.report..",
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
}
