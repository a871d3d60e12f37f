package napa.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Runs R, for reference values. */
public final class R {
  private R() {}

  public static List<String> run(String script, Path folder) throws Exception {
    return run(Files.writeString(Files.createTempFile(folder, "script", ".R"), script));
  }

  public static List<String> run(Path script) throws Exception {
    Needs.present(
        Stream.of(System.getenv("PATH").split(":"))
            .anyMatch(folder -> Files.isExecutable(Path.of(folder, "Rscript"))),
        "Rscript");
    Process process =
        new ProcessBuilder("Rscript", script.toString()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    Needs.present(!output.contains("there is no package called"), "R's emmeans and clubSandwich");
    assertThat(process.waitFor()).as(output).isZero();
    return output.lines().toList();
  }
}
