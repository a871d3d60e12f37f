package napa.report.figure;

import java.util.Arrays;
import java.util.List;
import napa.math.Vectors;
import napa.report.findings.DiscoverySet;
import napa.report.findings.Findings;
import napa.report.findings.Interval;
import napa.report.text.Words;
import napa.shard.Column;
import napa.shard.Tile;

/** Each region's estimate with its interval or, for a test without an estimate, its statistic. */
public record RegionFigures(Findings findings) implements Drawings {
  private static final int MOST_REGIONS = 200;
  private static final double LINE = 14;
  private static final double TOP = 30;
  private static final double NAMES = 250;

  @Override
  public List<Figure> ofEvidence(Layer evidence, List<DiscoverySet> clusters) {
    Words words = new Words(findings);
    Tile tile = findings.tested();
    boolean estimated = Interval.isKnown(tile);
    double[] values = estimated ? tile.get(Column.ESTIMATE) : evidence.values();
    double[] lows = estimated ? Interval.CI_LOW.of(tile) : values;
    double[] highs = estimated ? Interval.CI_HIGH.of(tile) : values;
    double[] signs = findings.signedDiscoveries();
    int[] strongest = Arrays.stream(findings.strongestFirst()).limit(MOST_REGIONS).toArray();
    int[] rows =
        Arrays.stream(Vectors.order(Vectors.select(values, strongest)))
            .map(k -> strongest[k])
            .toArray();
    Range range = Range.of(Vectors.select(lows, rows), Vectors.select(highs, rows), new double[1]);
    int columns = rows.length > 20 ? 2 : 1;
    int perColumn = (rows.length + columns - 1) / columns;
    double width = Figure.WIDTH / columns;
    Svg svg = Svg.light(Figure.WIDTH);
    Key.ofDirections(svg, findings, NAMES);
    for (int column = 0; column < columns; column++) {
      Plot plot =
          new Plot(
              svg,
              column * width + NAMES,
              TOP,
              width - NAMES - 20,
              perColumn * LINE,
              range.widened(0.04 * range.length()),
              new Range(0, 1));
      svg.line(plot.x(0), plot.top(), plot.x(0), plot.bottom(), Svg.MUTED);
      for (int k = column * perColumn; k < Math.min(rows.length, (column + 1) * perColumn); k++) {
        int row = rows[k];
        double y = TOP + (k % perColumn + 0.5) * LINE;
        String colour =
            signs[row] == 0 ? Colours.FAINT : Colours.ofSign(findings.isSigned(), signs[row]);
        svg.text(
            plot.left() - 6,
            y + 4,
            Svg.Anchor.END,
            Svg.shorten(findings.domain().describe(findings.location(row)), 35),
            "font-size",
            11,
            "font-weight",
            signs[row] == 0 ? "normal" : "bold");
        svg.line(plot.x(lows[row]), y, plot.x(highs[row]), y, colour);
        svg.add(
            "circle",
            "class",
            signs[row] == 0 ? "region" : "region found",
            "cx",
            plot.x(values[row]),
            "cy",
            y,
            "r",
            3.2,
            "stroke",
            colour,
            "fill",
            signs[row] == 0 ? "#ffffff" : colour);
      }
      plot.horizontalAxis(
          estimated ? Svg.shorten(words.estimateOfMeasure(), 40) : evidence.title());
    }
    String caption =
        (estimated
                ? Words.capital(words.contrast())
                    + ", with 95% confidence intervals that are not corrected for the many tests."
                : "The test in each region.")
            + (clusters.isEmpty()
                ? " No region is a discovery."
                : " Discoveries are filled and bold.")
            + (rows.length < values.length
                ? " The %d regions with the least p are drawn.".formatted(rows.length)
                : "");
    return List.of(
        new Figure(
            "estimates",
            "Regions",
            svg.finish(TOP + perColumn * LINE + 42, "Each region's estimate"),
            caption));
  }
}
