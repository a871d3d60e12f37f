package napa.geometry;

import java.util.List;

/** The two nodes that each location joins. */
public interface Incidence {
  List<Network.Node> nodes();

  /** By location, its earlier node. */
  int[] first();

  /** By location, its later node. */
  int[] second();

  /** A location for a message, by the names of its nodes. */
  String describe(int location);

  /** How many of some locations each node has. */
  default int[] degrees(int[] locations) {
    int[] degrees = new int[nodes().size()];
    for (int edge : locations) {
      degrees[first()[edge]]++;
      degrees[second()[edge]]++;
    }
    return degrees;
  }
}
