package napa.report.figure;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import napa.math.Vectors;
import napa.subjects.Participants;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/** A dot for each row of the model, in a strip for each group. */
public record Dots(List<Participants.Member> members, List<Map.Entry<String, int[]>> groups) {
  private static final int MOST_DOTS = 4000;
  private static final int MOST_NAMED = 3;

  public String draw(double[] values, String quantity) {
    Range range = Range.of(values);
    Svg svg = Svg.light(Figure.WIDTH);
    Plot plot =
        new Plot(
            svg,
            76,
            16,
            svg.width() - 100,
            190,
            new Range(0, groups.size()),
            range.widened(0.08 * range.length()));
    for (int group = 0; group < groups.size(); group++) {
      int[] rows =
          Arrays.stream(groups.get(group).getValue())
              .filter(row -> !Double.isNaN(values[row]))
              .toArray();
      double[] own = Vectors.select(values, rows);
      double median = new Median().evaluate(own);
      double deviation =
          1.4826 * new Median().evaluate(Vectors.of(own.length, i -> Math.abs(own[i] - median)));
      int[] outermost = Vectors.order(Vectors.of(own.length, i -> -Math.abs(own[i] - median)));
      for (int rank = 0;
          rank < own.length;
          rank += rank < MOST_DOTS / 4 ? 1 : 1 + own.length / (MOST_DOTS / 4)) {
        int i = outermost[rank];
        double x = plot.x(group + 0.1 + 0.8 * (i + 0.5) / own.length);
        String id = members.get(rows[i]).id();
        svg.open(
                "circle",
                "cx",
                x,
                "cy",
                plot.y(own[i]),
                "r",
                3,
                "fill-opacity",
                "0.7",
                "fill",
                Colours.ofLevel(group))
            .title(id)
            .close("circle");
        if (rank < MOST_NAMED && Math.abs(own[i] - median) > 4 * deviation) {
          svg.label(x, plot.y(own[i]) - 6, Svg.shorten(id, 20));
        }
      }
      svg.text(
          plot.x(group + 0.5),
          plot.bottom() + 18,
          Svg.Anchor.MIDDLE,
          Svg.shorten(groups.get(group).getKey(), 100 / groups.size()));
    }
    svg.line(plot.left(), plot.bottom(), plot.right(), plot.bottom(), Svg.MUTED);
    plot.verticalAxis(Svg.shorten(quantity, 32));
    return svg.finish(234, quantity + ", by group");
  }
}
