package napa.report.figure;

import java.util.Arrays;
import napa.geometry.Spacing;
import napa.math.Vectors;

/**
 * Locations laid out as pixels. Where several share one, that with the highest priority is seen.
 */
final class Raster {
  private static final int GREYS = 64;
  private static final int EMPTY = Colours.LEVELS + GREYS;

  private final Bins across;
  private final Bins up;
  private final int[] seen;
  private final int[] depth;

  /**
   * The pixels of one axis.
   *
   * @param from the first pixel of each point
   * @param to the pixel after its last
   */
  record Bins(Range range, int count, int[] from, int[] to) {

    /** Each value of a grid's axis is a cell. With uneven steps, cells meet half-way. */
    static Bins ofGrid(double[] values, int most) {
      double[] distinct = Vectors.distinct(values);
      double step = Spacing.medianStep(distinct);
      int last = distinct.length - 1;
      Range range = new Range(distinct[0] - step / 2, distinct[last] + step / 2);
      boolean even = Spacing.isMostlyEven(distinct);
      int count = even ? (int) Math.min(most, Math.round(range.length() / step)) : most;
      double[] lows = new double[values.length];
      double[] highs = new double[values.length];
      for (int i = 0; i < values.length; i++) {
        int k = even ? 0 : Vectors.countBelow(distinct, values[i]);
        lows[i] = even || k == 0 ? values[i] - step / 2 : (distinct[k - 1] + values[i]) / 2;
        highs[i] = even || k == last ? values[i] + step / 2 : (distinct[k + 1] + values[i]) / 2;
      }
      return covering(range, count, lows, highs);
    }

    /** Each scattered point is a square of the given side. */
    static Bins ofScatter(double[] values, double side, int most) {
      Range range = Range.of(values).widened(side / 2);
      return covering(
          range,
          most,
          Vectors.of(values.length, i -> values[i] - side / 2),
          Vectors.of(values.length, i -> values[i] + side / 2));
    }

    private static Bins covering(Range range, int count, double[] lows, double[] highs) {
      int[] from = new int[lows.length];
      int[] to = new int[lows.length];
      for (int i = 0; i < lows.length; i++) {
        from[i] = (int) Math.min(count - 1, Math.round(count * range.share(lows[i])));
        to[i] = (int) Math.max(from[i] + 1, Math.round(count * range.share(highs[i])));
      }
      return new Bins(range, count, from, to);
    }
  }

  Raster(Bins across, Bins up, int[] rows, double[] priorities) {
    this.across = across;
    this.up = up;
    this.seen = new int[across.count * up.count];
    this.depth = new int[seen.length];
    for (int i = 0; i < rows.length; i++) {
      for (int y = up.from[i]; y < up.to[i]; y++) {
        for (int x = across.from[i]; x < across.to[i]; x++) {
          int pixel = (up.count - 1 - y) * across.count + x;
          if (depth[pixel]++ == 0 || priorities[rows[i]] > priorities[seen[pixel]]) {
            seen[pixel] = rows[i];
          }
        }
      }
    }
  }

  /**
   * Paints the picture.
   *
   * @param values by row; a NaN is grey, and darker where more locations lie behind it
   * @param empty the colour where nothing was tested
   */
  void paint(Plot plot, double[] values, Colours colours, int empty) {
    int[] palette = new int[EMPTY + 1];
    Arrays.setAll(
        palette, i -> i < Colours.LEVELS ? colours.rgb(i) : 0x010101 * (240 - i + Colours.LEVELS));
    palette[EMPTY] = empty;
    int deepest = Arrays.stream(depth).max().orElseThrow();
    byte[] pixels = new byte[seen.length];
    for (int pixel = 0; pixel < pixels.length; pixel++) {
      double value = values[seen[pixel]];
      int grey = Colours.LEVELS + (GREYS - 1) * depth[pixel] / (deepest + 1);
      pixels[pixel] =
          (byte) (depth[pixel] == 0 ? EMPTY : Double.isNaN(value) ? grey : colours.level(value));
    }
    double left = plot.x(across.range.low());
    double top = plot.y(up.range.high());
    plot.svg()
        .open("g", "style", "image-rendering:pixelated")
        .image(
            left,
            top,
            plot.x(across.range.high()) - left,
            plot.y(up.range.low()) - top,
            Png.uri(across.count, pixels, palette))
        .close("g");
  }

  /** The path around the pixels of each sign other than 0. */
  String outline(Plot plot, double[] signs) {
    StringBuilder path = new StringBuilder();
    for (int y = 0; y <= up.count; y++) {
      for (int x = 0; x <= across.count; x++) {
        int here = sign(signs, x, y);
        if (here != sign(signs, x - 1, y)) {
          path.append('M').append(x(plot, x)).append(' ').append(y(plot, y));
          path.append('V').append(y(plot, y + 1));
        }
        if (here != sign(signs, x, y - 1)) {
          path.append('M').append(x(plot, x)).append(' ').append(y(plot, y));
          path.append('H').append(x(plot, x + 1));
        }
      }
    }
    return path.toString();
  }

  private int sign(double[] signs, int x, int y) {
    boolean inside = x >= 0 && y >= 0 && x < across.count && y < up.count;
    int pixel = y * across.count + x;
    return inside && depth[pixel] > 0 ? (int) signs[seen[pixel]] : 0;
  }

  private String x(Plot plot, int x) {
    return Svg.number(plot.x(across.range.low() + across.range.length() * x / across.count));
  }

  private String y(Plot plot, int y) {
    return Svg.number(plot.y(up.range.high() - up.range.length() * y / up.count));
  }
}
