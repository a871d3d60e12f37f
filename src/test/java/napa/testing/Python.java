package napa.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Runs a script in a Python that has nibabel, openpyxl and SciPy, as an outside reference. */
public final class Python {
  private static final Optional<String> INTERPRETER =
      Stream.of("python3", "/usr/bin/python3").filter(Python::hasLibraries).findFirst();

  private Python() {}

  /** Returns what the script printed, and fails the test if the script fails. */
  public static String run(String script, Object... arguments) throws Exception {
    Needs.present(INTERPRETER.isPresent(), "A Python with nibabel, openpyxl and SciPy");
    List<String> command = new ArrayList<>(List.of(INTERPRETER.orElseThrow(), "-c", script));
    Stream.of(arguments).map(Object::toString).forEach(command::add);
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, process.waitFor(), output);
    return output.strip();
  }

  private static boolean hasLibraries(String interpreter) {
    try {
      return new ProcessBuilder(interpreter, "-c", "import nibabel, openpyxl, scipy")
              .start()
              .waitFor()
          == 0;
    } catch (IOException | InterruptedException e) {
      return false;
    }
  }
}
