package napa.report.figure;

import static napa.report.figure.Svg.Anchor.START;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import napa.geometry.Spacing;
import napa.math.Vectors;
import napa.report.findings.Findings;
import napa.report.findings.Series;
import napa.report.text.Words;

/** Curves along one axis, in a panel for each series, with the discoveries shaded. */
final class Profiles {
  private static final double LEGEND = 30;
  private static final double LEFT = 66;
  private static final double BELOW = 42;

  private final Findings findings;
  private final double[] signs;
  private final List<Curve> curves;
  private final String quantity;
  private final Svg svg = Svg.light(Figure.WIDTH);

  /**
   * A value for each row.
   *
   * @param margins half the height of its band
   */
  record Curve(String name, String colour, String dashes, double[] values, double[] margins) {
    static Curve plain(double[] values) {
      return new Curve("", Svg.INK, "none", values, new double[values.length]);
    }
  }

  /** A curve as one panel draws it. */
  private record Trace(Curve curve, double[] middle, double[] low, double[] high) {}

  Profiles(Findings findings, String quantity, Curve... curves) {
    this.findings = findings;
    this.signs = findings.signedDiscoveries();
    this.curves = List.of(curves);
    this.quantity = quantity;
  }

  /** Draws the series. A lone panel has the given height; several are smaller. */
  String draw(List<Series> shown, double tallest) {
    int columns = shown.size() == 1 ? 1 : shown.size() <= 6 ? 2 : shown.size() <= 12 ? 3 : 4;
    double width = Figure.WIDTH / columns;
    double height = Math.min(tallest, width * (columns == 4 ? 0.75 : 0.6));
    legend();
    for (int i = 0; i < shown.size(); i++) {
      int line = i / columns;
      panel(shown.get(i), i % columns * width, LEGEND + line * height, width, height);
    }
    int lines = (shown.size() + columns - 1) / columns;
    return svg.finish(LEGEND + lines * height, quantity + " by position");
  }

  private void legend() {
    double x = LEFT;
    for (Curve curve : curves) {
      if (!curve.name.isEmpty()) {
        stroke(curve, "M" + Svg.number(x) + " 14h24");
        x = Key.entry(svg, x + 30, Svg.shorten(curve.name, 28));
      }
    }
    Key.ofDirections(svg, findings, x);
  }

  private void panel(Series series, double left, double top, double width, double height) {
    double[] positions =
        Arrays.stream(series.rows()).mapToDouble(row -> findings.position(row, 0)).toArray();
    double step = Spacing.medianStep(positions);
    List<int[]> bins = bins(series, (int) width);
    double[] xs =
        Vectors.of(
            bins.size(),
            k ->
                Arrays.stream(bins.get(k))
                    .mapToDouble(row -> findings.position(row, 0))
                    .average()
                    .orElse(Double.NaN));
    List<Trace> traces = curves.stream().map(curve -> trace(curve, bins)).toList();
    Range up =
        Range.of(
            traces.stream()
                .flatMap(trace -> List.of(trace.low, trace.middle, trace.high).stream())
                .toArray(double[][]::new));
    // A lone curve is an estimate or a test, which is read against zero.
    up = curves.size() == 1 ? new Range(Math.min(0, up.low()), Math.max(0, up.high())) : up;
    double title = series.name().isEmpty() ? 4 : 22;
    Plot plot =
        new Plot(
            svg,
            left + LEFT,
            top + title,
            width - LEFT - 14,
            height - title - BELOW,
            Range.of(positions).widened(step / 2),
            up.widened(up.length() * 0.07));
    String name = Svg.shorten(series.name(), (int) (width - 30) / 7);
    svg.text(left + 24, top + 14, START, name, "font-weight", "bold");
    shade(plot, series, step);
    if (curves.size() == 1) {
      plot.level(0);
    }
    for (Trace trace : traces) {
      if (!Arrays.equals(trace.low, trace.high)) {
        String band = plot.band(xs, trace.low, trace.high);
        svg.add("path", "d", band, "fill", trace.curve.colour, "fill-opacity", "0.2");
      }
      stroke(trace.curve, plot.path(xs, trace.middle));
    }
    plot.horizontalAxis(new Words(findings).axis(0));
    plot.verticalAxis(quantity);
  }

  private void stroke(Curve curve, String path) {
    svg.open("g", "fill", "none", "stroke-width", "1.6", "stroke-linecap", "round");
    svg.add("path", "d", path, "stroke", curve.colour, "stroke-dasharray", curve.dashes).close("g");
  }

  /** Marks whole pixels, so that no discovery is too thin to see and the drawing stays small. */
  private void shade(Plot plot, Series series, double step) {
    for (int sign : new int[] {1, -1}) {
      BitSet pixels = new BitSet();
      for (int row : series.rows()) {
        if (signs[row] == sign) {
          int from = (int) Math.round(plot.x(findings.position(row, 0) - step / 2));
          int to = (int) Math.round(plot.x(findings.position(row, 0) + step / 2));
          pixels.set(from, Math.max(to, from + 1));
        }
      }
      StringBuilder wash = new StringBuilder();
      StringBuilder bar = new StringBuilder();
      for (int from = pixels.nextSetBit(0); from >= 0; ) {
        int to = pixels.nextClearBit(from);
        String foot = "M" + from + " " + Math.round(plot.bottom()) + "H" + to;
        wash.append(foot).append('V').append(Math.round(plot.top())).append('H').append(from);
        bar.append(foot).append("v-5H").append(from);
        from = pixels.nextSetBit(to);
      }
      if (!pixels.isEmpty()) {
        svg.add("path", "d", wash, "fill", colour(sign), "fill-opacity", "0.11");
        svg.add("path", "class", "found", "d", bar, "fill", colour(sign));
      }
    }
  }

  private String colour(int sign) {
    return Colours.ofSign(findings.isSigned(), sign);
  }

  /** The rows behind each drawn point: one, unless there are more than pixels. A gap has none. */
  private List<int[]> bins(Series series, int most) {
    int[] rows = series.rows();
    int size = (rows.length + most - 1) / most;
    List<int[]> bins = new ArrayList<>();
    for (int from = 0; from < rows.length; from += size) {
      if (from > 0 && findings.location(rows[from]) - findings.location(rows[from - 1]) > size) {
        bins.add(new int[0]);
      }
      bins.add(Arrays.copyOfRange(rows, from, Math.min(rows.length, from + size)));
    }
    return bins;
  }

  private static Trace trace(Curve curve, List<int[]> bins) {
    double[] middle = means(bins, curve.values);
    double[] margins = means(bins, curve.margins);
    return new Trace(
        curve,
        middle,
        Vectors.of(middle.length, i -> middle[i] - margins[i]),
        Vectors.of(middle.length, i -> middle[i] + margins[i]));
  }

  private static double[] means(List<int[]> bins, double[] values) {
    return Vectors.of(
        bins.size(),
        i -> Arrays.stream(Vectors.select(values, bins.get(i))).average().orElse(Double.NaN));
  }
}
