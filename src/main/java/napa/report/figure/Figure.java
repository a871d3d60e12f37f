package napa.report.figure;

/**
 * A figure of the page.
 *
 * @param name its id, and the name under which it is saved
 * @param svg markup in which the user's text is already escaped
 */
public record Figure(String name, String title, String svg, String caption) {
  public static final double WIDTH = 900;
}
