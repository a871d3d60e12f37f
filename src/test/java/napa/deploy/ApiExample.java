package napa.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The Java examples of the API's page, as one program. */
final class ApiExample {
  private ApiExample() {}

  static Path write(Path folder) throws IOException {
    return Files.writeString(
        folder.resolve("Example.java"),
        """
        import napa.*;
        import napa.error.InputException;
        import org.apache.spark.sql.*;

        public class Example {
          public static void main(String[] args) {
            SparkSession spark =
                SparkSession.builder().master("local[2]").config("spark.ui.enabled", false).getOrCreate();
            %s
            spark.stop();
          }
        }
        """
            .formatted(String.join("\n", Examples.in("api.md", "Java", "java"))));
  }

  static void check(Path folder, List<?> command) throws Exception {
    Examples.writeTable(folder.resolve("values.csv"), "patient");
    String out = Program.start(folder, Map.of(), command).succeed().out();
    for (int x = 20; x < 30; x++) {
      assertThat(out).contains("|" + x + ".0|");
    }
    assertThat(out).contains("absent.csv does not exist");
    assertThat(folder.resolve("results/_SUCCESS")).exists();
  }
}
