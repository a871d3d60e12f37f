package napa.report.figure;

import java.util.Arrays;
import java.util.List;
import napa.geometry.Locations;
import napa.geometry.Spacing;
import napa.math.Vectors;
import napa.report.figure.Raster.Bins;
import napa.report.findings.DiscoverySet;
import napa.report.findings.Findings;
import napa.report.findings.Series;

/** The locations of one series in two or three dimensions, ready to be seen along an axis. */
final class Cloud {
  private static final int MOST_DOTS = 400;
  private static final int MOST_PIXELS = 300;
  private static final int MOST_NUMBERED = 10;
  private static final double LEAST_NUMBERED_SHARE = 0.02;

  private final Findings findings;
  private final Series series;
  private final double[][] coordinates;
  private final Spacing spacing;
  private final Bins[] bins;

  Cloud(Findings findings, Series series) {
    this.findings = findings;
    this.series = series;
    this.coordinates =
        Locations.of(findings.domain(), findings.locations(series.rows())).coordinates();
    this.spacing =
        findings.domain().liesOnLattice()
            ? new Spacing(new double[0], true)
            : Spacing.of(coordinates);
    this.bins = new Bins[coordinates.length];
    // Scattered points in three dimensions mostly lie on a surface, and so closer than their step.
    double side = coordinates.length == 3 ? 0.45 : 1.5;
    Arrays.setAll(
        bins,
        axis ->
            spacing.grid()
                ? Bins.ofGrid(coordinates[axis], MOST_PIXELS)
                : Bins.ofScatter(coordinates[axis], side * spacing.steps()[axis], MOST_PIXELS / 2));
  }

  Series series() {
    return series;
  }

  /** Few scattered points are drawn one by one. */
  boolean isDotted() {
    return !spacing.grid() && series.rows().length <= MOST_DOTS;
  }

  Range range(int axis) {
    Range range = bins[axis].range();
    return isDotted() ? range.widened(range.length() * 0.03) : range;
  }

  Raster raster(int across, int up, double[] priorities) {
    return new Raster(bins[across], bins[up], series.rows(), priorities);
  }

  /** Draws each point, with a heavy ring if it is a discovery. */
  void dots(Plot plot, int across, int up, Layer layer, double[] priorities, double[] signs) {
    int[] rows = series.rows();
    double radius = Math.max(3, Math.min(8, plot.width() / Math.sqrt(rows.length) / 4.5));
    Svg svg = plot.svg().open("g", "stroke", "#8a93a0", "stroke-width", "0.6");
    for (int i : Vectors.order(Vectors.select(priorities, rows))) {
      boolean ringed = layer.isEvidence() && signs[rows[i]] != 0;
      Object[] ring = {"stroke", "#000000", "stroke-width", 2};
      svg.open("g", ringed ? ring : new Object[0]);
      String fill = layer.colours().of(layer.values()[rows[i]]);
      double x = plot.x(coordinates[across][i]);
      double y = plot.y(coordinates[up][i]);
      svg.add("circle", "cx", x, "cy", y, "r", radius, "fill", fill).close("g");
    }
    svg.close("g");
  }

  /** Writes the numbers of the largest clusters at their peaks, where there is room. */
  void number(Plot plot, int across, int up, List<DiscoverySet> clusters) {

    double[][] taken = new double[MOST_NUMBERED][];
    for (int i = 0; i < Math.min(MOST_NUMBERED, clusters.size()); i++) {
      int peak = clusters.get(i).peak();
      double x = plot.x(findings.domain().coordinate(findings.location(peak), across));
      double y = plot.y(findings.domain().coordinate(findings.location(peak), up)) - 9;
      if (series.holds(peak)
          && clusters.get(i).size() >= LEAST_NUMBERED_SHARE * clusters.get(0).size()
          && Arrays.stream(taken)
              .allMatch(at -> at == null || Math.hypot(at[0] - x, at[1] - y) > 14)) {
        taken[i] = new double[] {x, y};
        plot.svg().label(x, y, Integer.toString(i + 1));
      }
    }
  }
}
