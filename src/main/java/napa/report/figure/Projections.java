package napa.report.figure;

import static napa.report.figure.Svg.Anchor.START;

import java.util.List;
import napa.math.Vectors;
import napa.report.findings.DiscoverySet;
import napa.report.findings.Findings;
import napa.report.text.Words;

/** A layer as a heat map in two dimensions, or as three views through all of it in three. */
final class Projections {
  private static final double LEFT = 62;
  private static final double KEY = 56;
  private static final double TALLEST_VIEW = 270;
  private static final int LONGEST_OUTLINES = 400_000;

  private final Findings findings;
  private final Layer layer;
  private final List<DiscoverySet> clusters;
  private final double[] signs;
  private final double[] priorities;

  /** Whether the axes are millimetres in the head, and not a table's own. */
  private final boolean anatomical;

  private final Svg svg = Svg.light(Figure.WIDTH);
  private String marking = "";

  /** Numbers the given clusters. */
  Projections(Findings findings, Layer layer, List<DiscoverySet> clusters) {
    this.findings = findings;
    this.layer = layer;
    this.anatomical = !findings.domain().distanceUnit().isEmpty();
    this.clusters = clusters;
    this.signs = findings.signedDiscoveries();
    this.priorities = layer.priorities(findings);
  }

  String draw(List<Cloud> clouds) {
    double bottom = 0;
    if (findings.domain().dimensions() == 2) {
      bottom = heatMaps(clouds);
    } else {
      for (Cloud cloud : clouds) {
        bottom = views(cloud, bottom, clouds.size());
      }
    }
    layer.key(svg, bottom);
    return svg.finish(bottom + KEY, "Map of " + layer.title());
  }

  /** How the drawing has marked the discoveries, for its caption. */
  String marking() {
    return marking;
  }

  private double heatMaps(List<Cloud> clouds) {
    int columns = clouds.size() == 1 ? 1 : clouds.size() <= 4 ? 2 : 3;
    double width = columns == 1 ? (layer.isEvidence() ? 640 : 480) : Figure.WIDTH / columns;
    double height = width * 0.8;
    double margin = (Figure.WIDTH - columns * width) / 2 - (columns == 1 ? 24 : 0);
    double top = 0;
    for (int i = 0; i < clouds.size(); i++) {
      Cloud cloud = clouds.get(i);
      double left = margin + i % columns * width + LEFT;
      top = Math.floorDiv(i, columns) * height;
      title(cloud, left, top, width - LEFT);
      double across = width - LEFT - 14;
      Plot plot =
          new Plot(svg, left, top + 22, across, height - 64, cloud.range(0), cloud.range(1));
      panel(cloud, plot, 0, 1, clouds.size());
    }
    return top + height;
  }

  private double views(Cloud cloud, double top, int count) {

    double[] lengths = Vectors.of(3, axis -> cloud.range(axis).length());
    double longest = Math.max(lengths[0], Math.max(lengths[1], lengths[2]));
    // A table's axes may differ in their units, so none of them is squeezed to a line.
    double[] sides = Vectors.of(3, axis -> Math.max(lengths[axis], anatomical ? 0 : longest / 3));
    double gap = anatomical ? 56 : 76;
    double total = sides[1] + 2 * sides[0];
    double scale =
        Math.min((Figure.WIDTH - 4 * gap) / total, TALLEST_VIEW / Math.max(sides[1], sides[2]));
    double tallest = scale * Math.max(sides[1], sides[2]);
    double left = (Figure.WIDTH - scale * total - 2 * gap) / 2;
    title(cloud, 12, top, Figure.WIDTH);
    for (View view : View.values()) {
      double height = scale * sides[view.up];
      Plot plot =
          new Plot(
              svg,
              left,
              top + 30 + (tallest - height) / 2,
              scale * sides[view.across],
              height,
              cloud.range(view.across),
              cloud.range(view.up));
      panel(cloud, plot, view.across, view.up, count);
      if (anatomical) {
        view.markSides(svg, plot.left(), plot.right(), plot.top() + height / 2);
      }
      left = plot.right() + gap;
    }
    return top + tallest + (anatomical ? 42 : 72);
  }

  private void title(Cloud cloud, double left, double top, double room) {
    String name = Svg.shorten(cloud.series().name(), (int) room / 7);
    svg.text(left, top + 14, START, name, "font-weight", "bold");
  }

  private void panel(Cloud cloud, Plot plot, int across, int up, int panels) {
    if (cloud.isDotted()) {
      cloud.dots(plot, across, up, layer, priorities, signs);
      marking = "Discoveries have a black ring.";
    } else {
      paint(cloud.raster(across, up, priorities), plot, LONGEST_OUTLINES / panels);
    }
    cloud.number(plot, across, up, clusters);
    if (!anatomical) {
      plot.horizontalAxis(new Words(findings).axis(across));
      plot.verticalAxis(new Words(findings).axis(up));
    }
  }

  private void paint(Raster raster, Plot plot, int longestOutline) {
    boolean flat = findings.domain().dimensions() == 2;
    String outline = flat && layer.isEvidence() ? raster.outline(plot, signs) : "";
    double[] values = layer.values();
    if (layer.isEvidence() && !clusters.isEmpty() && (!flat || outline.length() > longestOutline)) {
      double[] found = Vectors.of(values.length, i -> signs[i] == 0 ? Double.NaN : values[i]);
      raster.paint(plot, found, layer.colours(), 0xffffff);
      marking = "Only discoveries are coloured.";
    } else {
      raster.paint(plot, values, layer.colours(), flat ? 0xb4b9c0 : 0xffffff);
      svg.add("path", "d", outline, "stroke", "#000000", "stroke-linecap", "square");
      marking = "Discoveries are outlined; any grey area was not tested.";
    }
  }
}
