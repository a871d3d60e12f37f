package napa.report.figure;

import static napa.report.figure.Svg.Anchor.END;
import static napa.report.figure.Svg.Anchor.MIDDLE;

import napa.math.Numerals;

/** A rectangle of a drawing, with the values that run across it and up it. */
public record Plot(
    Svg svg, double left, double top, double width, double height, Range across, Range up) {

  public double x(double value) {
    return left + width * across.share(value);
  }

  public double y(double value) {
    return bottom() - height * up.share(up.clamp(value));
  }

  public double bottom() {
    return top + height;
  }

  public double right() {
    return left + width;
  }

  public void horizontalAxis(String title) {
    svg.line(left, bottom(), right(), bottom(), Svg.MUTED);
    for (double tick : across.ticks((int) Math.max(3, width / 75))) {
      svg.line(x(tick), bottom(), x(tick), bottom() + 4, Svg.MUTED);
      svg.text(x(tick), bottom() + 16, MIDDLE, Numerals.label(tick), "font-size", 11);
    }
    svg.text(left + width / 2, bottom() + 32, MIDDLE, title);
  }

  public void verticalAxis(String title) {
    svg.line(left, top, left, bottom(), Svg.MUTED);
    int longest = 1;
    for (double tick : up.ticks((int) Math.max(3, height / 50))) {
      String label = Numerals.label(tick);
      longest = Math.max(longest, label.length());
      svg.line(left - 4, y(tick), left, y(tick), Svg.MUTED);
      svg.text(left - 7, y(tick) + 4, END, label, "font-size", 11);
    }
    svg.upwardText(left - Math.min(52, 16 + 6.0 * longest), top + height / 2, title);
  }

  /** A dashed line at a height. */
  public void level(double value) {
    svg.open("g", "stroke-dasharray", "5 4").line(left, y(value), right(), y(value), Svg.INK);
    svg.close("g");
  }

  /** The path through some points, which breaks at a NaN. A point on its own becomes a dot. */
  public String path(double[] xs, double[] ys) {
    StringBuilder path = new StringBuilder();
    for (int i = 0; i < xs.length; i++) {
      if (!Double.isNaN(ys[i])) {
        boolean starts = i == 0 || Double.isNaN(ys[i - 1]);
        path.append(starts ? 'M' : 'L').append(point(xs[i], ys[i])).append(starts ? "h0" : "");
      }
    }
    return path.toString();
  }

  /** The outline of the area between two curves, which breaks at a NaN. */
  public String band(double[] xs, double[] lows, double[] highs) {
    StringBuilder path = new StringBuilder();
    int first = 0;
    for (int end = 0; end <= xs.length; end++) {
      if (end == xs.length || Double.isNaN(lows[end])) {
        for (int i = first; i < end; i++) {
          path.append(i == first ? 'M' : 'L').append(point(xs[i], highs[i]));
        }
        for (int i = end - 1; i >= first; i--) {
          path.append('L').append(point(xs[i], lows[i]));
        }
        first = end + 1;
      }
    }
    return path.toString();
  }

  private String point(double x, double y) {
    return Svg.number(x(x)) + " " + Svg.number(y(y));
  }
}
