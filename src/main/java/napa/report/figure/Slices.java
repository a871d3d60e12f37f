package napa.report.figure;

import static napa.report.figure.Svg.Anchor.MIDDLE;

import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import napa.geometry.Grid;
import napa.geometry.Voxels;
import napa.io.atlas.Background;
import napa.math.Vectors;
import napa.report.findings.DiscoverySet;
import napa.report.findings.Findings;

/** Lays out the slices of a volume. The page paints them, from {@link SliceData}. */
public final class Slices {
  private static final double GAP = 38;
  private static final double TALLEST = 250;
  private static final int COLUMNS = 5;
  private static final int MOST_SLICES = 2 * COLUMNS;

  private final Findings findings;
  private final List<DiscoverySet> clusters;
  private final Layer layer;
  private final SliceGrid grid;
  private final double[] lengths;

  public Slices(Findings findings, Voxels voxels, Layer evidence, List<DiscoverySet> clusters) {
    this.findings = findings;
    this.clusters = clusters;
    this.layer = evidence.glowing();
    this.grid = new SliceGrid(findings, voxels);
    this.lengths = Vectors.of(3, axis -> grid.cells().shape()[axis] * grid.cells().voxelSize(axis));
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
    List<View> views = isFlat() ? List.of(broadest()) : List.of(View.values());
    double total = views.stream().mapToDouble(view -> lengths[view.across]).sum();
    double deepest = views.stream().mapToDouble(view -> lengths[view.up]).max().orElseThrow();
    double scale =
        Math.min((Figure.WIDTH - 4 * GAP) / total, (isFlat() ? 1.8 : 1) * TALLEST / deepest);
    double left = (Figure.WIDTH - scale * total - (views.size() - 1) * GAP) / 2;
    for (View view : views) {
      slice(svg, view, -1, left, 10, scale * deepest, scale);
      left += scale * lengths[view.across] + GAP;
    }
    layer.key(svg, scale * deepest + 34);
    String picture =
        svg.finish(scale * deepest + 88, isFlat() ? "The slice" : "Three slices through one voxel");
    String what =
        clusters.isEmpty()
            ? "Nothing here is a discovery: this is the unthresholded test, on "
            : "Discoveries on ";
    return new Figure("viewer", "Slices", picture, what + underlay() + "." + notes());
  }

  /** Parallel slices through the peaks of the largest clusters, and through their bulk. */
  public Figure mosaic() {
    View view = broadest();
    List<Integer> levels = levels(view.depth());
    int columns = Math.min(COLUMNS, levels.size());
    int lines = (levels.size() + columns - 1) / columns;
    double room = Figure.WIDTH / columns;
    double scale = Math.min((room - GAP) / lengths[view.across], TALLEST / lengths[view.up]);
    double height = scale * lengths[view.up];
    Svg svg = Svg.dark(Figure.WIDTH);
    for (int i = 0; i < levels.size(); i++) {
      double left = (i % columns + 0.5) * room - scale * lengths[view.across] / 2;
      double top = 10 + Math.floorDiv(i, columns) * (height + 28);
      slice(svg, view, levels.get(i), left, top, height, scale);
    }
    double bottom = 10 + lines * (height + 28);
    layer.key(svg, bottom);
    return new Figure(
        "slices",
        "Through the clusters",
        svg.finish(bottom + 54, "Parallel slices through the clusters"),
        "Discoveries on " + underlay() + "." + notes());
  }

  private List<Integer> levels(int axis) {
    Grid cells = grid.cells();
    int[] counts = new int[cells.shape()[axis]];
    for (DiscoverySet cluster : clusters) {
      for (int row : cluster.rows()) {
        counts[cells.index(grid.cellOf(findings.location(row)), axis)]++;
      }
    }
    SortedSet<Integer> levels = new TreeSet<>();
    clusters.stream().limit(COLUMNS).forEach(area -> levels.add(cells.index(cellOf(area), axis)));
    long available = Arrays.stream(counts).filter(count -> count > 0).count();
    while (levels.size()
        < (available >= MOST_SLICES ? MOST_SLICES : Math.min(COLUMNS, available))) {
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

  /** A frame for one slice, at a level or, for −1, wherever the viewer is. */
  private void slice(
      Svg svg, View view, int level, double left, double top, double room, double scale) {
    double width = scale * lengths[view.across];
    double height = scale * lengths[view.up];
    double y = top + (room - height) / 2;
    svg.open("g", "class", "slice", "data-axis", view.depth(), "data-level", level);
    svg.add("svg", "x", left, "y", y, "width", width, "height", height);
    svg.text(left + width / 2, top + room + 14, MIDDLE, "", "class", "level");
    view.markSides(svg, left, left + width, top + room / 2);
    svg.close("g");
  }

  private String underlay() {
    Background background = findings.anatomy().background();
    return background == null
        ? (findings.hasSubjects() ? "the mean image" : "the tested voxels")
        : background.name();
  }

  private String notes() {
    return " The subject's left is on the left."
        + (grid.isOblique()
            ? " Slices follow the image's oblique axes; labels give their centres."
            : "")
        + (grid.block() == 1
            ? ""
            : " Each square is a block of %d × %<d × %<d voxels and shows the strongest; the maps have every voxel."
                .formatted(grid.block()));
  }

  private View broadest() {
    int[] shape = grid.cells().shape();
    return shape[0] == 1 ? View.SAGITTAL : shape[1] == 1 ? View.CORONAL : View.AXIAL;
  }
}
