package napa.report.figure;

import java.util.Locale;
import org.apache.commons.lang3.ArrayUtils;

/** A drawing that carries its own styles, so that it looks the same once saved. Text is escaped. */
public final class Svg {
  public static final String INK = "#1c2430";
  public static final String MUTED = "#5b6675";
  public static final String RULE = "#c9cfd8";

  /** Which point of a text lies at its position. */
  public enum Anchor {
    START,
    MIDDLE,
    END
  }

  private final StringBuilder body = new StringBuilder();
  private final double width;
  private final String paper;
  private final String ink;

  private Svg(double width, String paper, String ink) {
    this.width = width;
    this.paper = paper;
    this.ink = ink;
  }

  public static Svg light(double width) {
    return new Svg(width, "#ffffff", INK);
  }

  public static Svg dark(double width) {
    return new Svg(width, "#000000", "#ffffff");
  }

  public double width() {
    return width;
  }

  /** Adds an element without content. Attributes are names and values in turn. */
  public Svg add(String tag, Object... attributes) {
    return open(tag, attributes).close(tag);
  }

  public Svg open(String tag, Object... attributes) {
    body.append('<').append(tag);
    for (int i = 0; i < attributes.length; i += 2) {
      Object value = attributes[i + 1];
      body.append(' ').append(attributes[i]).append("=\"");
      body.append(value instanceof Double length ? number(length) : escape(value.toString()));
      body.append('"');
    }
    body.append('>');
    return this;
  }

  public Svg close(String tag) {
    body.append("</").append(tag).append('>');
    return this;
  }

  /** What a pointer shows over the element that is open. */
  public Svg title(String text) {
    open("title").body.append(escape(text));
    return close("title");
  }

  public Svg rect(double x, double y, double across, double down, String fill) {
    return add("rect", "x", x, "y", y, "width", across, "height", down, "fill", fill);
  }

  public Svg dot(double x, double y, double radius, String fill) {
    return add("circle", "cx", x, "cy", y, "r", radius, "fill", fill);
  }

  /** The finished drawing as a file, which has a size of its own. */
  public String document(double height, String description) {
    return finish(height, description).replaceFirst("<svg", "<svg width=\"" + number(width) + "\"")
        + "\n";
  }

  public Svg line(double x1, double y1, double x2, double y2, String stroke) {
    return add("line", "x1", x1, "y1", y1, "x2", x2, "y2", y2, "stroke", stroke);
  }

  /** Stretches a picture over a rectangle. */
  public Svg image(double x, double y, double across, double down, String uri) {
    Object[] box = {"x", x, "y", y, "width", across, "height", down};
    return add("image", ArrayUtils.addAll(box, "preserveAspectRatio", "none", "href", uri));
  }

  /** The same with sharp edges between its pixels. Programs know that by two names. */
  public Svg pixels(double x, double y, double across, double down, String uri) {
    return open("g", "image-rendering", "optimizeSpeed", "style", "image-rendering:pixelated")
        .image(x, y, across, down, uri)
        .close("g");
  }

  public Svg text(double x, double y, Anchor anchor, String text, Object... attributes) {
    Object[] place = {"x", x, "y", y, "text-anchor", anchor.name().toLowerCase(Locale.ROOT)};
    open("text", ArrayUtils.addAll(place, attributes)).body.append(escape(text));
    return close("text");
  }

  /** A text that reads upwards, centred on its position. */
  public Svg upwardText(double x, double y, String text) {
    return text(-y, x, Anchor.MIDDLE, text, "transform", "rotate(-90)");
  }

  /** A bold text that stays legible on top of a picture. */
  public Svg label(double x, double y, String text) {
    open("g", "stroke", paper, "stroke-width", 3, "paint-order", "stroke", "font-weight", "bold");
    return text(x, y, Anchor.MIDDLE, text, "stroke-linejoin", "round").close("g");
  }

  /** The finished drawing, with a description for those who cannot see it. */
  public String finish(double height, String description) {
    return ("<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %s %s\" role=\"img\""
                + " aria-label=\"%s\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\""
                + " fill=\"%s\"><rect width=\"100%%\" height=\"100%%\" fill=\"%s\"></rect>")
            .formatted(number(width), number(height), escape(description), ink, paper)
        + body
        + "</svg>";
  }

  /** A length to a tenth of a pixel. */
  public static String number(double length) {
    long tenths = Math.round(length * 10);
    return tenths % 10 == 0 ? Long.toString(tenths / 10) : Double.toString(tenths / 10.0);
  }

  /**
   * Cuts the middle out of a text that would run into its neighbours. Its ends tell it from others.
   */
  public static String shorten(String text, int most) {
    return text.codePointCount(0, text.length()) <= most
        ? text
        : text.substring(0, text.offsetByCodePoints(0, most / 2))
            + "…"
            + text.substring(text.offsetByCodePoints(text.length(), -((most - 1) / 2)));
  }

  /** Control characters become spaces, since XML has no way to hold them. */
  private static String escape(String text) {
    StringBuilder escaped = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char letter = text.charAt(i);
      switch (letter) {
        case '&' -> escaped.append("&amp;");
        case '<' -> escaped.append("&lt;");
        case '>' -> escaped.append("&gt;");
        case '"' -> escaped.append("&quot;");
        default -> escaped.append(letter < ' ' ? ' ' : letter);
      }
    }
    return escaped.toString();
  }
}
