package napa.geometry;

import java.util.Collection;
import java.util.stream.IntStream;
import napa.math.Groups;

/** Joins linked places into groups, by union and find. */
public final class Components implements Neighbours.Links {
  private final int[] parents;

  /** Each place starts in a group of its own. */
  public Components(int size) {
    this.parents = IntStream.range(0, size).toArray();
  }

  /** The connected groups among some locations, by their places. */
  public static Collection<int[]> of(Neighbours neighbours, int[] locations) {
    Components components = new Components(locations.length);
    neighbours.link(locations, components);
    return Groups.of(IntStream.range(0, locations.length).toArray(), components::root).values();
  }

  @Override
  public void link(int one, int other) {
    parents[root(one)] = root(other);
  }

  @Override
  public boolean joined(int one, int other) {
    return root(one) == root(other);
  }

  /** The place that stands for a group. A link keeps that of {@code other}. */
  public int root(int place) {
    int at = place;
    while (parents[at] != at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }
}
