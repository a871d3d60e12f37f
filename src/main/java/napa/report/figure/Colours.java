package napa.report.figure;

import static napa.report.figure.Svg.Anchor.END;
import static napa.report.figure.Svg.Anchor.MIDDLE;
import static napa.report.figure.Svg.Anchor.START;

import java.util.HexFormat;
import java.util.List;
import napa.math.Numerals;

/**
 * A colour for each value of a range. Orange against blue, and steady changes of lightness, stay
 * apart under the common kinds of colour blindness.
 *
 * @param inner for a range around 0, the size at which each direction's colours begin; 0 if they
 *     meet
 */
public record Colours(Range range, double inner, int[] stops) {
  public static final String HIGHER = "#c8500a";
  public static final String LOWER = "#0b69b0";
  public static final String UNSIGNED = "#6a3d9a";
  public static final String FAINT = "#8a93a0";
  public static final int LEVELS = 128;

  private static final int BAR_WIDTH = 256;

  private Colours(Range range, int... stops) {
    this(range, 0, stops);
  }

  Colours from(double size) {
    return new Colours(range, size, stops);
  }

  /** Okabe and Ito's colours, and then four more. */
  public static String ofLevel(int level) {
    return List.of(
            "#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#999999", "#56B4E9", "#6a3d9a",
            "#8c510a", "#000000", "#b2b200", "#005f5f")
        .get(level % 12);
  }

  static String ofSign(boolean signed, double sign) {
    return !signed ? UNSIGNED : sign > 0 ? HIGHER : LOWER;
  }

  /** Blue below zero and orange above, for white paper. */
  public static Colours diverging(double limit) {
    return new Colours(
        new Range(-limit, limit),
        0x08356b,
        0x1f78b8,
        0x92c2e0,
        0xf6f5f2,
        0xf9b377,
        0xd9600f,
        0x7a2604);
  }

  /** The same hues, growing brighter away from zero, for a grey image beneath. */
  public static Colours glowing(double limit) {
    return new Colours(
        new Range(-limit, limit),
        0xb5f5ff,
        0x39b5ff,
        0x1a62f0,
        0x5a4a66,
        0xe0480a,
        0xff9d14,
        0xfff275);
  }

  public static Colours sequential(Range range) {
    return new Colours(range, 0xf7f4d5, 0xb9dba4, 0x55b0a4, 0x33709c, 0x3a2a6e);
  }

  /** The upper half of {@link #glowing}, for values without a sign. */
  public static Colours glowing(Range range) {
    return new Colours(range, 0x5a4a66, 0xe0480a, 0xff9d14, 0xfff275);
  }

  public int level(double value) {
    return (int) Math.min(LEVELS - 1, LEVELS * range.share(range.clamp(value)));
  }

  public int rgb(int level) {
    double share = (level + 0.5) / LEVELS;
    double beyond = (Math.abs(2 * share - 1) * range.high() - inner) / (range.high() - inner);
    if (inner > 0) {
      // The first hue of each side lies a third of the way out.
      share = 0.5 + Math.copySign(1.0 / 6 + Math.max(0, beyond) / 3, share - 0.5);
    }
    double place = share * (stops.length - 1);
    int stop = (int) place;
    int rgb = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int from = (stops[stop] >> shift) & 255;
      int to = (stops[stop + 1] >> shift) & 255;
      rgb |= (int) Math.round(from + (to - from) * (place - stop)) << shift;
    }
    return rgb;
  }

  public String of(double value) {
    return hex(rgb(level(value)));
  }

  /** Draws the key, 46 high and centred, with what its two ends mean. */
  public void bar(Svg svg, double top, String title, String lowEnd, String highEnd) {
    double left = (svg.width() - BAR_WIDTH) / 2;
    svg.open("g", "class", "key", "shape-rendering", "crispEdges");
    for (int level = 0; level < LEVELS; level += 2) {
      if (Math.abs(range.low() + range.length() * (level + 1) / LEVELS) >= inner) {
        svg.rect(left + level * 2, top + 17, level + 2 < LEVELS ? 5 : 4, 11, hex(rgb(level)));
      }
    }
    svg.close("g").text(svg.width() / 2, top + 11, MIDDLE, title);
    for (double tick :
        inner > 0 ? new double[] {range.low(), -inner, inner, range.high()} : range.ticks(6)) {
      double x = left + BAR_WIDTH * range.share(tick);
      svg.line(x, top + 28, x, top + 31, "#888888");
      svg.text(x, top + 42, MIDDLE, Numerals.label(tick), "font-size", 11);
    }
    svg.text(left - 10, top + 27, END, lowEnd)
        .text(left + BAR_WIDTH + 10, top + 27, START, highEnd);
  }

  private static String hex(int rgb) {
    return "#" + HexFormat.of().toHexDigits(rgb).substring(2);
  }
}
