package napa.io.network;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.geometry.Incidence;
import napa.math.Vectors;

/**
 * One scan's network, as its file has it.
 *
 * @param names of the nodes; none if they have only their places
 * @param cells nodes × nodes, row by row. NaN is missing
 * @param listed which cells a list of edges gives; all, for a matrix
 */
public record Connectome(
    String origin, List<String> names, double[] cells, Optional<BitSet> listed) {
  /** Halves that were rounded apart, as a share of the matrix's mean size. */
  private static final double ROUNDING = 1e-4;

  public int size() {
    return (int) Math.round(Math.sqrt(cells.length));
  }

  /** Labels that only count a matrix's rows say nothing of which nodes it has. */
  public boolean namesNodes() {
    return listed.isPresent()
        || !(names.isEmpty()
            || names.equals(ConnectomeText.counted(size(), 0))
            || names.equals(ConnectomeText.counted(size(), 1)));
  }

  /**
   * The value of each of a network's edges, where a node that a matrix lacks is missing. It refuses
   * other nodes, and halves that differ.
   */
  public double[] edges(Incidence network, NodeTable nodes) {
    int n = size();
    int[] places = places(nodes);
    // Of a matrix with one half empty, the other half is all there is.
    boolean upper = listed.isPresent() || hasHalf(n, 1);
    boolean lower = listed.isPresent() || hasHalf(1, n);
    double tolerance = ROUNDING * meanSize();
    double[] edges = new double[network.first().length];
    for (int edge = 0; edge < edges.length; edge++) {
      int a = Math.min(places[network.first()[edge]], places[network.second()[edge]]);
      int b = Math.max(places[network.first()[edge]], places[network.second()[edge]]);
      boolean above =
          a >= 0 && (upper || (!lower && !Double.isNaN(cells[a * n + b]))) && isListed(a * n + b);
      boolean below = a >= 0 && (lower || !upper) && isListed(b * n + a);
      if (above
          && below
          && (upper || lower)
          && differ(cells[a * n + b], cells[b * n + a], tolerance)) {
        throw new InputException(
            "%s is not symmetric: %s is %s one way, and %s the other. napa tests undirected networks. Average the two directions, or give one triangle."
                .formatted(origin, network.describe(edge), cells[a * n + b], cells[b * n + a]));
      }
      edges[edge] =
          above && below && upper
              ? (cells[a * n + b] + cells[b * n + a]) / 2
              : above
                  ? cells[a * n + b]
                  : below ? cells[b * n + a] : a < 0 && listed.isEmpty() ? Double.NaN : 0;
    }
    return edges;
  }

  private boolean isListed(int cell) {
    return listed.isEmpty() || listed.get().get(cell);
  }

  private static boolean differ(double one, double other, double tolerance) {
    return Double.isNaN(one) != Double.isNaN(other)
        || Math.abs(one - other) > tolerance + ROUNDING * Math.abs(one);
  }

  /** Whether any cell of a triangle is neither 0 nor missing. */
  private boolean hasHalf(int rowStride, int columnStride) {
    int n = size();
    return IntStream.range(0, n)
        .anyMatch(
            a ->
                IntStream.range(a + 1, n)
                    .anyMatch(b -> Math.abs(cells[a * rowStride + b * columnStride]) > 0));
  }

  private double meanSize() {
    int diagonal = size() + 1;
    double sum = 0;
    for (int cell = 0; cell < cells.length; cell += 7) {
      sum += cell % diagonal != 0 && Double.isFinite(cells[cell]) ? Math.abs(cells[cell]) : 0;
    }
    return 7 * sum / cells.length;
  }

  /** Each node's place here, or −1. */
  private int[] places(NodeTable table) {
    int count = table.nodes().size();
    if (listed.isEmpty() && size() != count && (!namesNodes() || 2 * size() <= count)) {
      throw new InputException(
          "%s has %d nodes, but --nodes or the first scan has %d. Give every scan the same, or label their rows with the nodes' names."
              .formatted(origin, size(), count));
    }
    boolean byName =
        !names.isEmpty()
            && (namesNodes()
                || table.nodes().stream().allMatch(node -> names.contains(node.name())));
    int[] numbers = byName ? table.numbers(names, origin) : Vectors.indices(size());
    int[] places = new int[count];
    Arrays.fill(places, -1);
    IntStream.range(0, numbers.length).forEach(place -> places[numbers[place]] = place);
    return places;
  }
}
