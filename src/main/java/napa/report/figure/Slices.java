package napa.report.figure;

import static napa.report.figure.Svg.Anchor.MIDDLE;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import napa.geometry.Grid;
import napa.geometry.Voxels;
import napa.report.findings.DiscoverySet;
import napa.report.findings.Findings;

/** Lays out the viewer's slices. The page paints them, from {@link SliceData}. */
public final class Slices {
  private static final double GAP = 38;
  private static final double TALLEST = 250;
  private static final int MOST_CELLS = 1_000_000;

  private final Findings findings;
  private final List<DiscoverySet> clusters;
  private final Layer layer;
  private final SliceGrid grid;
  private final double[] lengths;

  public Slices(Findings findings, Voxels voxels, Layer evidence, List<DiscoverySet> clusters) {
    this.findings = findings;
    this.clusters = clusters;
    this.layer = evidence.glowing();
    this.grid = new SliceGrid(findings, voxels, MOST_CELLS);
    this.lengths = grid.lengths();
  }

  public int cellOf(DiscoverySet area) {
    return grid.cellOf(findings.location(area.peak()));
  }

  /** The viewer starts at the largest cluster, or else in the middle. */
  public SliceData data() {
    Grid cells = grid.cells();
    int middle = IntStream.range(0, 3).map(a -> cells.shape()[a] / 2 * cells.stride(a)).sum();
    return SliceData.of(
        findings, grid, layer, clusters.isEmpty() ? middle : cellOf(clusters.get(0)));
  }

  /** Whether the image is a single slice, which one panel shows whole. */
  public boolean isFlat() {
    return Arrays.stream(grid.cells().shape()).anyMatch(extent -> extent == 1);
  }

  public Figure viewer() {
    Svg svg = Svg.dark(Figure.WIDTH);
    List<View> views = isFlat() ? List.of(grid.broadest()) : List.of(View.values());
    double total = views.stream().mapToDouble(view -> lengths[view.across]).sum();
    double deepest = views.stream().mapToDouble(view -> lengths[view.up]).max().orElseThrow();
    double scale =
        Math.min((Figure.WIDTH - 4 * GAP) / total, (isFlat() ? 1.8 : 1) * TALLEST / deepest);
    double left = (Figure.WIDTH - scale * total - (views.size() - 1) * GAP) / 2;
    for (View view : views) {
      slice(svg, view, left, 10, scale * deepest, scale);
      left += scale * lengths[view.across] + GAP;
    }
    layer.key(svg, scale * deepest + 34);
    String picture =
        svg.finish(scale * deepest + 88, isFlat() ? "The slice" : "Three slices through one voxel");
    String what =
        clusters.isEmpty()
            ? "Nothing here is a discovery: this is the unthresholded test, on "
            : "Discoveries on ";
    return new Figure(
        "viewer", "Slices", picture, what + SliceData.underlay(findings) + "." + grid.notes());
  }

  public Figure montage() {
    return new Montage(findings, grid.voxels(), layer, clusters).draw();
  }

  /** A frame for one slice. */
  private void slice(Svg svg, View view, double left, double top, double room, double scale) {
    double width = scale * lengths[view.across];
    double height = scale * lengths[view.up];
    double y = top + (room - height) / 2;
    svg.open("g", "class", "slice", "data-axis", view.depth());
    svg.add("svg", "x", left, "y", y, "width", width, "height", height);
    svg.text(left + width / 2, top + room + 14, MIDDLE, "", "class", "level");
    view.markSides(svg, left, left + width, top + room / 2);
    svg.close("g");
  }
}
