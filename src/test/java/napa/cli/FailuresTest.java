package napa.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchIOException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class FailuresTest {
  @Test
  void aFullDiskIsNamedInOneLine() {
    Path full = Path.of("/dev/full");
    assumeTrue(Files.exists(full), "This system has no /dev/full.");
    IOException failure = catchIOException(() -> Files.writeString(full, "x"));
    assertThat(Main.explain(new UncheckedIOException(failure), "results/today"))
        .contains("is full", "results/today", System.getProperty("java.io.tmpdir"))
        .hasLineCount(1);
  }

  @Test
  void soIsAPathThatIsDenied() {
    var denied = new AccessDeniedException("s3a://study/subjects.csv", null, "403\nForbidden");
    denied.initCause(new IllegalStateException("The service's own words"));
    assertThat(Main.explain(new UncheckedIOException(denied), ""))
        .startsWith("Access to s3a://study/subjects.csv was denied.")
        .hasLineCount(1);
  }
}
