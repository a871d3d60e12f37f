package napa.report.figure;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import napa.geometry.Domain;
import napa.geometry.Voxels;
import napa.io.atlas.Background;
import napa.math.Numerals;
import napa.math.Vectors;
import napa.options.Option;
import napa.options.Planes;
import napa.report.findings.Clusters;
import napa.report.findings.DiscoverySet;
import napa.report.findings.Findings;
import org.apache.commons.math3.util.Precision;

/**
 * Parallel slices with a pixel for every voxel: those that were asked for, or through the clusters.
 */
final class Montage {
  private static final int COLUMNS = 5;
  private static final int MOST_CHOSEN = 2 * COLUMNS;
  private static final double GAP = 38;
  private static final double TALLEST = 250;

  /** The palette has so many greys, and then the colours. */
  private static final int GREYS = 128;

  private final Findings findings;
  private final Layer layer;
  private final List<DiscoverySet> clusters;
  private final SliceGrid grid;
  private final Optional<Planes> asked;
  private final View view;

  /** By offset in the image: a discovery's place in the palette, or 0. */
  private final byte[] colours;

  Montage(Findings findings, Voxels voxels, Layer layer, List<DiscoverySet> clusters) {
    this.findings = findings;
    this.layer = layer;
    this.clusters = clusters;
    grid = new SliceGrid(findings, voxels, Integer.MAX_VALUE);
    asked = findings.summary().options().get(Option.SLICES);
    view = asked.map(planes -> View.values()[planes.axis()]).orElse(grid.broadest());
    colours = new byte[voxels.grid().voxelCount()];
    for (DiscoverySet cluster : clusters) {
      for (int row : cluster.rows()) {
        colours[voxels.offset(findings.location(row))] =
            (byte) (GREYS + layer.colours().level(layer.values()[row]));
      }
    }
  }

  Figure draw() {
    List<Integer> levels =
        asked.map(planes -> planes.indicesIn(grid.cells())).orElseGet(this::throughClusters);
    double[] lengths = grid.lengths();
    int columns = Math.min(COLUMNS, levels.size());
    double room = Figure.WIDTH / columns;
    double scale = Math.min((room - GAP) / lengths[view.across], TALLEST / lengths[view.up]);
    double width = scale * lengths[view.across];
    double height = scale * lengths[view.up];
    Background underlay =
        Objects.requireNonNullElseGet(
            findings.anatomy().background(),
            () -> new Background("", SliceData.meanImage(findings, grid.voxels())));
    Svg svg = Svg.dark(Figure.WIDTH);
    for (int i = 0; i < levels.size(); i++) {
      double left = (i % columns + 0.5) * room - width / 2;
      double top = 10 + Math.floorDiv(i, columns) * (height + 28);
      double position = grid.cells().centreOfSlice(view.depth(), levels.get(i));
      svg.pixels(left, top, width, height, picture(underlay, levels.get(i)));
      svg.text(
          left + width / 2,
          top + height + 14,
          Svg.Anchor.MIDDLE,
          Domain.AXES.get(view.depth()) + " = " + Numerals.label(Precision.round(position, 2)),
          "class",
          "level");
      view.markSides(svg, left, left + width, top + height / 2);
    }
    double bottom = 10 + Math.ceil((double) levels.size() / columns) * (height + 28);
    layer.key(svg, bottom);
    return new Figure(
        "slices",
        asked.isPresent() ? "Montage" : "Through the clusters",
        svg.finish(bottom + 54, "Parallel slices"),
        (clusters.isEmpty() ? "There is no discovery to show on " : "Discoveries on ")
            + SliceData.underlay(findings)
            + "."
            + (asked.isPresent()
                ? " Each slice is the nearest on the grid to one that was asked for."
                : "")
            + grid.notes());
  }

  /** As sharp as the underlay is. */
  private String picture(Background underlay, int level) {
    int parts = underlay.fineness();
    int[][] voxels = grid.parts(1);
    int[][] fine = grid.parts(parts);
    byte[] greys = parts > 1 ? underlay.fine() : underlay.greys();
    int width = fine[view.across].length;
    int height = fine[view.up].length;
    byte[] pixels = new byte[width * height];
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        byte colour =
            colours[
                voxels[view.depth()][level]
                    + voxels[view.across][x / parts]
                    + voxels[view.up][y / parts]];
        int grey =
            greys[
                    fine[view.depth()][level * parts + parts / 2]
                        + fine[view.across][x]
                        + fine[view.up][y]]
                & 255;
        pixels[(height - 1 - y) * width + x] = colour != 0 ? colour : (byte) (grey / 2);
      }
    }
    return Png.uri(
        width,
        pixels,
        IntStream.range(0, GREYS + Colours.LEVELS)
            .map(k -> k < GREYS ? 0x020202 * k : layer.colours().rgb(k - GREYS))
            .toArray());
  }

  /** Through the peaks of the largest clusters, and through their bulk. */
  private List<Integer> throughClusters() {
    IntUnaryOperator levelOf =
        row -> grid.cells().index(grid.cellOf(findings.location(row)), view.depth());
    int[] counts = new int[grid.cells().shape()[view.depth()]];
    List<DiscoverySet> main = Clusters.withoutSpecks(clusters);
    main.forEach(
        cluster -> IntStream.of(cluster.rows()).forEach(row -> counts[levelOf.applyAsInt(row)]++));
    SortedSet<Integer> levels = new TreeSet<>();
    main.stream().limit(COLUMNS).forEach(cluster -> levels.add(levelOf.applyAsInt(cluster.peak())));
    long available = Arrays.stream(counts).filter(count -> count > 0).count();
    while (levels.size()
        < (available >= MOST_CHOSEN ? MOST_CHOSEN : Math.min(COLUMNS, available))) {
      // The next slice has many discoveries and lies far from those that are already chosen.
      double[] merit =
          Vectors.of(
              counts.length,
              level ->
                  Math.sqrt(counts[level])
                      * levels.stream().mapToInt(at -> Math.abs(at - level)).min().orElse(1));
      levels.add(Vectors.order(merit)[merit.length - 1]);
    }
    return List.copyOf(levels);
  }
}
