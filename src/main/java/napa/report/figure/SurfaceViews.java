package napa.report.figure;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import napa.geometry.Mesh;
import napa.geometry.Surface;
import napa.io.atlas.Anatomy;
import napa.math.Vectors;
import napa.report.findings.DiscoverySet;
import napa.report.findings.Findings;
import napa.report.findings.Ranked;
import napa.report.findings.Series;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/** A layer on shaded, opaque meshes: a hemisphere from both sides, and anything else from four. */
final class SurfaceViews {
  static final int MOST_MESHES = 4;

  /** Pixels across the whole figure, as in a saved PNG. */
  private static final int PRINT_WIDTH = 2700;

  /** Few shades pack well, and no eye tells so many apart. */
  private static final int SHADES = 48;

  private static final int OUTLINE = 0x101010;
  private static final int MOST_NUMBERED = 10;

  private record Side(String name, Vector3D right, Vector3D up) {}

  private static final Side FROM_LEFT =
      new Side("from the left", Vector3D.MINUS_J, Vector3D.PLUS_K);
  private static final Side FROM_RIGHT =
      new Side("from the right", Vector3D.PLUS_J, Vector3D.PLUS_K);

  private final Findings findings;
  private final Surface surface;
  private final Layer layer;
  private final List<DiscoverySet> clusters;

  SurfaceViews(Findings findings, Surface surface, Layer layer, List<DiscoverySet> clusters) {
    this.findings = findings;
    this.surface = surface;
    this.layer = layer;
    this.clusters = clusters;
  }

  String draw(List<Series> shown) {
    List<Map.Entry<Series, Side>> panels =
        shown.stream()
            .flatMap(
                series -> sides(sheet(series).mesh()).stream().map(side -> Map.entry(series, side)))
            .toList();
    int columns =
        layer.isEvidence()
                && panels.size() <= 4
                && shown.stream().allMatch(series -> sides(sheet(series).mesh()).size() == 2)
            ? 2
            : 4;
    double width = Figure.WIDTH / columns;
    double height = width * (columns == 2 ? 0.68 : 0.8);
    int pixels = PRINT_WIDTH / columns / (layer.isEvidence() ? 1 : 2);
    Svg svg = Svg.light(Figure.WIDTH);
    for (int k = 0; k < panels.size(); k++) {
      Series series = panels.get(k).getKey();
      Side side = panels.get(k).getValue();
      double left = k % columns * width;
      double top = Math.floorDiv(k, columns) * (height + 20) + 20;
      MeshView view =
          new MeshView(
              sheet(series).mesh(), side.right, side.up, pixels, (int) (pixels * height / width));
      svg.image(left, top, width, height, Png.uri(pixels, paint(view, series)));
      svg.text(
          left + width / 2,
          top - 4,
          Svg.Anchor.MIDDLE,
          Svg.shorten(
              series.name().isEmpty() || side.name.contains(",")
                  ? side.name
                  : series.name() + ", " + side.name,
              (int) width / 7));
      for (var cluster : Ranked.of(clusters.stream().limit(MOST_NUMBERED).toList())) {
        if (series.holds(cluster.item().peak())
            && 50 * cluster.item().size() >= clusters.get(0).size()) {
          view.pixelOf(surface.vertex(findings.location(cluster.item().peak())))
              .ifPresent(
                  pixel ->
                      svg.label(
                          left + pixel % pixels * width / pixels,
                          top + Math.floorDiv(pixel, pixels) * width / pixels + 4,
                          Integer.toString(cluster.rank())));
        }
      }
    }
    double bottom = Math.ceil((double) panels.size() / columns) * (height + 20) + 4;
    layer.key(svg, bottom);
    return svg.finish(bottom + 56, "The surface, with " + layer.title());
  }

  private static List<Side> sides(Mesh mesh) {
    boolean left = mesh.structure().equals("CortexLeft");
    if (left || mesh.structure().equals("CortexRight")) {
      String name = left ? "Left, " : "Right, ";
      return List.of(
          new Side(name + "lateral", (left ? FROM_LEFT : FROM_RIGHT).right, Vector3D.PLUS_K),
          new Side(name + "medial", (left ? FROM_RIGHT : FROM_LEFT).right, Vector3D.PLUS_K));
    }
    return List.of(
        FROM_LEFT,
        FROM_RIGHT,
        new Side("from above", Vector3D.PLUS_I, Vector3D.PLUS_J),
        new Side("from below", Vector3D.MINUS_I, Vector3D.PLUS_J));
  }

  private Anatomy.Sheet sheet(Series series) {
    int number = surface.series(findings.location(series.rows()[0]));
    List<Anatomy.Sheet> given = findings.anatomy().sheets();
    return given.isEmpty()
        ? new Anatomy.Sheet(surface.meshes().get(number), new double[0])
        : given.get(number);
  }

  private int[] paint(MeshView view, Series series) {
    Anatomy.Sheet sheet = sheet(series);
    double[] signs = findings.signedDiscoveries();
    double[] coloured = new double[sheet.mesh().vertexCount()];
    double[] values = new double[coloured.length];
    for (int row : series.rows()) {
      int vertex = surface.vertex(findings.location(row));
      coloured[vertex] = clusters.isEmpty() || signs[row] != 0 ? 1 : 0;
      values[vertex] = coloured[vertex] * layer.values()[row];
    }
    double middle = sheet.depth().length == 0 ? 0 : new Median().evaluate(sheet.depth());
    double fundus = deepSign(sheet, middle);
    int[] palette = IntStream.range(0, Colours.LEVELS).map(layer.colours()::rgb).toArray();
    int[] pixels = new int[view.width * view.height];
    BitSet inside = new BitSet(pixels.length);
    for (int pixel = 0; pixel < pixels.length; pixel++) {
      pixels[pixel] = 0xffffff;
      if (view.covers(pixel)) {
        double share = view.at(pixel, coloured);
        inside.set(pixel, share > 0.5);
        int grey =
            sheet.depth().length > 0 && fundus * (view.at(pixel, sheet.depth()) - middle) > 0
                ? 0xa8a8a8
                : 0xdcdcdc;
        pixels[pixel] =
            shaded(
                share > 0.5 ? palette[layer.colours().level(view.at(pixel, values) / share)] : grey,
                view.light(pixel));
      }
    }
    int thickness = Math.max(1, view.width / 500);
    for (int pixel = inside.nextSetBit(0);
        pixel >= 0 && !clusters.isEmpty();
        pixel = inside.nextSetBit(pixel + 1)) {
      for (int step :
          new int[] {-thickness, thickness, -thickness * view.width, thickness * view.width}) {
        pixels[pixel] = pixel + step >= 0 && !inside.get(pixel + step) ? OUTLINE : pixels[pixel];
      }
    }
    return pixels;
  }

  /**
   * FreeSurfer's depth is positive in sulci, and the HCP's negative. Sulci lie nearer the centre.
   */
  private static double deepSign(Anatomy.Sheet sheet, double middle) {
    Mesh mesh = sheet.mesh();
    Vector3D centre =
        IntStream.range(0, mesh.vertexCount())
            .mapToObj(mesh::point)
            .reduce(Vector3D.ZERO, Vector3D::add)
            .scalarMultiply(1.0 / mesh.vertexCount());
    double[] radii =
        Vectors.centred(
            Vectors.of(mesh.vertexCount(), vertex -> mesh.point(vertex).distance(centre)));
    return IntStream.range(0, sheet.depth().length)
                .mapToDouble(vertex -> (sheet.depth()[vertex] - middle) * radii[vertex])
                .filter(Double::isFinite)
                .sum()
            > 0
        ? -1
        : 1;
  }

  private static int shaded(int rgb, double light) {
    double shade = 0.45 + 0.55 * Math.rint(SHADES * light) / SHADES;
    return ((int) ((rgb >> 16) * shade) << 16)
        | ((int) (((rgb >> 8) & 255) * shade) << 8)
        | (int) ((rgb & 255) * shade);
  }
}
