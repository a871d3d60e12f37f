package napa.report.figure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import napa.geometry.Network;
import napa.math.Vectors;
import napa.report.findings.DiscoverySet;
import napa.report.findings.Findings;
import napa.report.findings.NodeFindings;
import napa.report.text.Words;
import org.apache.commons.lang3.ArrayUtils;

/**
 * A network as a matrix, as a circle of its discovered edges and, with coordinates, on three views.
 */
public final class NetworkFigures implements Drawings {
  private static final int MOST_LINES = 600;
  private static final int MOST_NAMES = 70;
  private static final double MARGIN = 130;

  private final Findings findings;
  private final Network network;
  private final List<String> networks;
  private final double[] signs;
  private final List<NodeFindings> nodes;

  /** The nodes by network, and each one's place in that order. */
  private final int[] order;

  private final int[] places;

  /** The rows of the edges that are drawn as lines, the strongest last. */
  private final int[] lines;

  public NetworkFigures(Findings findings, Network network) {
    this.findings = findings;
    this.network = network;
    networks = network.nodes().stream().map(Network.Node::network).distinct().toList();
    signs = findings.signedDiscoveries();
    nodes = NodeFindings.all(findings, network);
    order =
        Vectors.order(
            network.nodes().stream().mapToInt(node -> networks.indexOf(node.network())).toArray());
    places = Vectors.inverse(order, order.length);
    lines =
        Arrays.stream(findings.strongestFirst())
            .filter(row -> signs[row] != 0)
            .limit(MOST_LINES)
            .toArray();
    ArrayUtils.reverse(lines);
  }

  @Override
  public List<Figure> ofEvidence(Layer evidence, List<DiscoverySet> clusters) {
    String ordered = networks.size() > 1 ? " The nodes are ordered by network." : "";
    List<Figure> figures = new ArrayList<>();
    figures.add(
        new Figure(
            "matrix",
            "Matrix",
            matrix(evidence, 560),
            (lines.length == 0
                    ? "Nothing here is a discovery: this is the unthresholded test."
                    : "Above the diagonal is every edge's test, and below it are the discoveries alone.")
                + " Grey was not tested."
                + ordered));
    String omission =
        findings.summary().discoveries() > lines.length
            ? " The %d strongest are drawn.".formatted(lines.length)
            : "";
    if (lines.length > 0) {
      figures.add(
          new Figure(
              "circle",
              "Circle",
              circle(),
              "The discovered edges. A node's dot grows with their number." + ordered + omission));
    }
    if (lines.length > 0 && network.nodes().get(0).position().length > 0) {
      figures.add(
          new Figure(
              "views",
              "Views",
              views(),
              "The discovered edges, seen from the side, from behind and from above." + omission));
    }
    return figures;
  }

  @Override
  public Optional<Figure> ofLayer(String name, Layer layer, String meaning) {
    return Optional.of(new Figure(name, Words.capital(name), matrix(layer, 300), meaning));
  }

  private String matrix(Layer layer, double side) {
    int n = order.length;
    int[] palette =
        IntStream.concat(
                IntStream.of(0xb4b9c0, 0xffffff),
                IntStream.range(0, Colours.LEVELS).map(layer.colours()::rgb))
            .toArray();
    byte[] pixels = new byte[n * n];
    for (int row = 0; row < signs.length; row++) {
      int a = Math.min(places[first(row)], places[second(row)]);
      int b = Math.max(places[first(row)], places[second(row)]);
      pixels[a * n + b] = (byte) (2 + layer.colours().level(layer.values()[row]));
      pixels[b * n + a] =
          layer.isEvidence() && lines.length > 0 && signs[row] == 0 ? 1 : pixels[a * n + b];
    }
    Svg svg = Svg.light(Figure.WIDTH);
    double left = (Figure.WIDTH - side) / 2;
    double step = side / n;
    boolean named = step >= 8;
    double top = named ? MARGIN : 12;
    svg.open("g", "style", "image-rendering:pixelated")
        .image(left, top, side, side, Png.uri(n, pixels, palette))
        .close("g");
    svg.add(
        "rect", "x", left, "y", top, "width", side, "height", side, "fill", "none", "stroke",
        Svg.RULE);
    for (int k = 0; named && k < n; k++) {
      double size = Math.min(11, step);
      svg.text(
          left - 5,
          top + (k + 0.5) * step + size / 3,
          Svg.Anchor.END,
          name(order[k]),
          "font-size",
          size);
      svg.text(
          5 - top,
          left + (k + 0.5) * step + size / 3,
          Svg.Anchor.START,
          name(order[k]),
          "font-size",
          size,
          "transform",
          "rotate(-90)");
    }
    int from = 0;
    for (String name : networks.size() > 1 ? networks : List.<String>of()) {
      int count =
          (int) network.nodes().stream().filter(node -> node.network().equals(name)).count();
      svg.line(left, top + from * step, left + side, top + from * step, Svg.MUTED)
          .line(left + from * step, top, left + from * step, top + side, Svg.MUTED);
      svg.rect(left + side + 4, top + from * step, 7, count * step, colour(order[from]));
      svg.text(
          left + side + 16,
          top + (from + count / 2.0) * step + 4,
          Svg.Anchor.START,
          count * step >= 9 ? Svg.shorten(name, 22) : "");
      from += count;
    }
    layer.key(svg, top + side + 8);
    return svg.finish(top + side + 64, "Matrix of " + layer.title());
  }

  private String circle() {
    double radius = 230;
    double middle = radius + MARGIN + 20;
    Svg svg = Svg.light(Figure.WIDTH);
    IntToDoubleFunction angle = node -> 2 * Math.PI * (places[node] + 0.5) / order.length;
    IntToDoubleFunction x = node -> Figure.WIDTH / 2 + radius * Math.sin(angle.applyAsDouble(node));
    IntToDoubleFunction y = node -> middle - radius * Math.cos(angle.applyAsDouble(node));
    draw(svg, x, y, "Q%s %s ".formatted(Svg.number(Figure.WIDTH / 2), Svg.number(middle)));
    BitSet taken = new BitSet();
    // Where not all names fit, those of the nodes with most discoveries come first.
    for (int node : Vectors.order(nodes.stream().mapToInt(own -> -own.discoveries()).toArray())) {
      int room = order.length / (2 * MOST_NAMES);
      if ((order.length <= MOST_NAMES || nodes.get(node).discoveries() > 0)
          && taken.get(Math.max(0, places[node] - room), places[node] + room + 1).isEmpty()) {
        taken.set(places[node]);
        double degrees = Math.toDegrees(angle.applyAsDouble(node));
        boolean right = degrees < 180;
        svg.text(
            right ? radius + 12 : -radius - 12,
            4,
            right ? Svg.Anchor.START : Svg.Anchor.END,
            name(node),
            "font-size",
            11,
            "font-weight",
            nodes.get(node).discoveries() > 0 ? "bold" : "normal",
            "transform",
            "translate(%s %s) rotate(%s)"
                .formatted(
                    Svg.number(Figure.WIDTH / 2),
                    Svg.number(middle),
                    Svg.number(degrees + (right ? -90 : 90))));
      }
    }
    Key.ofDirections(svg, findings, 12);
    for (int k = 0; networks.size() > 1 && k < Math.min(networks.size(), 24); k++) {
      svg.dot(20, 44 + 18 * k, 5, Colours.ofLevel(k))
          .text(30, 48 + 18 * k, Svg.Anchor.START, Svg.shorten(networks.get(k), 16));
    }
    return svg.finish(2 * middle - 20, "The discovered edges on a circle");
  }

  private String views() {
    List<Range> ranges =
        IntStream.range(0, 3)
            .mapToObj(axis -> Range.of(Vectors.of(order.length, node -> position(node, axis))))
            .toList();
    double gap = 70;
    double deepest = Math.max(ranges.get(1).length(), ranges.get(2).length());
    double total = ranges.get(1).length() + 2 * ranges.get(0).length();
    double scale = Math.min((Figure.WIDTH - 3.5 * gap) / total, 300 / deepest);
    double middle = 44 + scale * deepest / 2;
    Svg svg = Svg.light(Figure.WIDTH);
    double next = (Figure.WIDTH - scale * total - 2 * gap) / 2;
    for (View view : View.values()) {
      double left = next;
      Range across = ranges.get(view.across);
      Range up = ranges.get(view.up);
      draw(
          svg,
          node -> left + scale * (position(node, view.across) - across.low()),
          node -> middle - scale * up.length() * (up.share(position(node, view.up)) - 0.5),
          "L");
      view.markSides(svg, left - 10, left + scale * across.length() + 10, middle);
      next += scale * across.length() + gap;
    }
    Key.ofDirections(svg, findings, 12);
    return svg.finish(60 + scale * deepest, "The discovered edges on three views");
  }

  /** Draws the lines and then the nodes. It takes the path's command between two ends. */
  private void draw(Svg svg, IntToDoubleFunction x, IntToDoubleFunction y, String command) {
    IntFunction<String> point =
        node -> Svg.number(x.applyAsDouble(node)) + " " + Svg.number(y.applyAsDouble(node));
    svg.open(
        "g",
        "fill",
        "none",
        "stroke-width",
        "1.2",
        "stroke-opacity",
        lines.length > 100 ? "0.4" : "0.75");
    for (int row : lines) {
      svg.add(
          "path",
          "class",
          "found",
          "d",
          "M" + point.apply(first(row)) + command + point.apply(second(row)),
          "stroke",
          Colours.ofSign(findings.isSigned(), signs[row]));
    }
    svg.close("g");
    double most = nodes.stream().mapToInt(NodeFindings::discoveries).max().orElseThrow();
    for (int node : order) {
      svg.open(
              "circle",
              "cx",
              x.applyAsDouble(node),
              "cy",
              y.applyAsDouble(node),
              "r",
              2 + 5 * Math.sqrt(nodes.get(node).discoveries() / most),
              "fill",
              colour(node))
          .title(network.nodes().get(node).name())
          .close("circle");
    }
  }

  private int first(int row) {
    return network.first()[findings.location(row)];
  }

  private int second(int row) {
    return network.second()[findings.location(row)];
  }

  private double position(int node, int axis) {
    return network.nodes().get(node).position()[axis];
  }

  private String name(int node) {
    return Svg.shorten(network.nodes().get(node).name(), 20);
  }

  private String colour(int node) {
    return networks.size() > 1
        ? Colours.ofLevel(networks.indexOf(network.nodes().get(node).network()))
        : Svg.INK;
  }
}
