package napa.report;

/**
 * A figure of the page.
 *
 * @param name its id, and the name under which it is saved
 * @param svg markup in which the user's text is already escaped
 */
record Figure(String name, String title, String svg, String caption) {
  static final double WIDTH = 900;
}
