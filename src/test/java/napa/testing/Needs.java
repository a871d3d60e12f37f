package napa.testing;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** What tests need from outside the project. An absence skips the test, but fails it in CI. */
public final class Needs {
  private Needs() {}

  /** A file of the reference data beside the checkout, such as {@code data/dti/rcst.csv}. */
  public static Path shared(String name) {
    Path file = Path.of("..", "shared", name).toAbsolutePath().normalize();
    present(Files.exists(file), "The reference data " + file);
    return file;
  }

  public static void present(boolean found, String what) {
    if (System.getenv("CI") != null) {
      assertTrue(found, what + " is absent.");
    }
    assumeTrue(found, what + " is absent, so this test is skipped.");
  }
}
