package napa.geometry;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import napa.math.Vectors;

/**
 * The edges of a network, whose neighbours are the edges that share a node.
 *
 * @param first each edge's earlier node; {@code second} is its later one
 */
public record Network(List<Node> nodes, int[] first, int[] second)
    implements Domain.Named, Neighbours, Incidence {
  /**
   * One node.
   *
   * @param network the subnetwork that it belongs to; empty if none is given
   * @param position x, y and z, or none
   */
  public record Node(String name, String network, double[] position) implements Serializable {
    public Node(String name) {
      this(name, "", new double[0]);
    }
  }

  /** With an edge between every two nodes, in the order of the upper triangle's rows. */
  public static Network complete(List<Node> nodes) {
    int n = nodes.size();
    return new Network(
        nodes,
        IntStream.range(0, n).flatMap(a -> IntStream.range(a + 1, n).map(b -> a)).toArray(),
        IntStream.range(0, n).flatMap(a -> IntStream.range(a + 1, n)).toArray());
  }

  /** Nodes without names count from 0. */
  public static List<Node> numbered(int count) {
    return IntStream.range(0, count).mapToObj(k -> new Node(Integer.toString(k))).toList();
  }

  @Override
  public int size() {
    return first.length;
  }

  @Override
  public String noun() {
    return "edges";
  }

  @Override
  public List<String> labelColumns() {
    return List.of("node_a", "node_b");
  }

  @Override
  public String label(int location, int column) {
    return nodes.get((column == 0 ? first : second)[location]).name;
  }

  @Override
  public String describe(int location) {
    return label(location, 0) + " – " + label(location, 1);
  }

  @Override
  public Neighbours neighbours(int connectivity) {
    return this;
  }

  @Override
  public String rule() {
    return "edges that share a node";
  }

  /** Only as many pairs as it takes to connect the edges of each node. */
  @Override
  public void link(int[] locations, Links links) {
    link(locations, Vectors.filled(locations.length, 1), links);
  }

  @Override
  public Function<double[], Graph> graphs(int[] locations) {
    double[] sizes = sizes(locations);
    return z -> Graph.of(links -> link(locations, z, links), sizes);
  }

  @Override
  public Optional<Incidence> incidence() {
    return Optional.of(this);
  }

  @Override
  public double[] extentExponents(Axes tested) {
    return new double[] {0.5};
  }

  /**
   * Links each edge to the highest edge of its sign at both of its nodes. That one passes every
   * threshold that the edge passes, so these links give the same clusters as all pairs would.
   */
  private void link(int[] locations, double[] z, Links links) {
    int[] highest = new int[2 * nodes.size()];
    Arrays.fill(highest, -1);
    for (int[] ends : List.of(first, second)) {
      for (int place = 0; place < z.length; place++) {
        int slot = 2 * ends[locations[place]] + (z[place] > 0 ? 1 : 0);
        if (highest[slot] < 0 || Math.abs(z[place]) > Math.abs(z[highest[slot]])) {
          highest[slot] = place;
        }
      }
    }
    for (int[] ends : List.of(first, second)) {
      for (int place = 0; place < z.length; place++) {
        int hub = highest[2 * ends[locations[place]] + (z[place] > 0 ? 1 : 0)];
        if (hub != place) {
          links.link(place, hub);
        }
      }
    }
  }
}
