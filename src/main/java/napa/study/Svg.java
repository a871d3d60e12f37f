package napa.study;

import java.util.List;
import java.util.Locale;
import org.apache.commons.text.StringEscapeUtils;

/** A drawing, in pixels from the top left. */
final class Svg {
  /** Okabe and Ito's colours, which colour-blind readers can tell apart. */
  private static final List<String> COLOURS =
      List.of(
          "#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#999999", "#56B4E9", "#000000");

  private final StringBuilder body = new StringBuilder();
  private final int width;
  private final int height;

  Svg(int width, int height) {
    this.width = width;
    this.height = height;
  }

  static String colour(String method) {
    return COLOURS.get(Trial.METHODS.indexOf(method));
  }

  void line(double x1, double y1, double x2, double y2, String colour) {
    body.append(
        String.format(
            Locale.ROOT, "<path d='M%.1f %.1fL%.1f %.1f' stroke='%s'/>%n", x1, y1, x2, y2, colour));
  }

  void dot(double x, double y, double radius, String colour) {
    body.append(
        String.format(
            Locale.ROOT,
            "<circle cx='%.1f' cy='%.1f' r='%.1f' fill='%s'/>%n",
            x,
            y,
            radius,
            colour));
  }

  void square(double x, double y, int side, String colour) {
    body.append(
        String.format(
            Locale.ROOT,
            "<path d='M%.0f %.0fh%dv%dh-%dz' fill='%s' shape-rendering='crispEdges'/>%n",
            x,
            y,
            side,
            side,
            side,
            colour));
  }

  /** Writes text whose "start", "middle" or "end" is at x. */
  void text(double x, double y, String anchor, String text) {
    body.append(
        String.format(
            Locale.ROOT,
            "<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>%n",
            x,
            y,
            anchor,
            StringEscapeUtils.escapeXml10(text)));
  }

  void legend(double x, double y, List<String> methods) {
    for (int i = 0; i < methods.size(); i++) {
      dot(x + 95 * i, y - 4, 4, colour(methods.get(i)));
      text(x + 95 * i + 8, y, "start", methods.get(i));
    }
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' font-size='12'>%n<rect width='100%%' height='100%%' fill='white'/>%n%s</svg>%n",
        width,
        height,
        body);
  }
}
