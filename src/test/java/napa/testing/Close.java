package napa.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;

/** Compares arrays to a tolerance that is absolute up to 1 and relative above. */
public final class Close {
  private Close() {}

  public static void assertClose(
      String what, double[] expected, double[] actual, double tolerance) {
    assertEquals(expected.length, actual.length, what);
    for (int i = 0; i < expected.length; i++) {
      double size = Double.isNaN(expected[i]) ? 1 : Math.max(1, Math.abs(expected[i]));
      assertEquals(expected[i], actual[i], tolerance * size, what + " at " + i);
    }
  }
}
