package napa.procedure.familywise;

import java.util.Arrays;
import napa.geometry.Graph;
import napa.geometry.Surface;
import napa.procedure.Question;

/**
 * Threshold-free cluster enhancement (Smith and Nichols 2009), ∫ extent(h)^E·h² dh, exactly.
 *
 * <p>Locations are visited from the highest down, and each becomes the root of the sets around it.
 * A set's extent is constant until it gets a new root, which closes its piece of the integral.
 */
public final class Tfce extends FamilyWise {
  private static final int DIGIT = 11;

  @Override
  public String name() {
    return "tfce";
  }

  @Override
  Enhancer enhancer(Question question) {
    boolean solid = isSolid(question);
    return (z, graph) -> enhance(z, graph.get(), solid);
  }

  @Override
  String statistic(Question question) {
    return "threshold-free cluster enhancement (Smith and Nichols; E = %s, H = 2, integrated exactly)"
        .formatted(isSolid(question) ? "0.5" : "1");
  }

  @Override
  String claim() {
    return "The error rate holds for a location with the cluster that supports it: there is an effect in that cluster, but not necessarily at the location.";
  }

  /** With E = 0.5 in a solid, and 1 otherwise. Both signs are done at once, and never join. */
  static double[] enhance(double[] z, Graph graph, boolean solid) {
    int[] falling = falling(z);
    int[] starts = graph.starts();
    int[] neighbours = graph.neighbours();
    byte[] visited = new byte[z.length];
    int[] roots = new int[z.length];
    int[] parents = new int[z.length];
    double[] extents = graph.sizes().clone();
    for (int place : falling) {
      byte sign = (byte) (z[place] > 0 ? 1 : -1);
      roots[place] = place;
      parents[place] = place;
      for (int link = starts[place]; link < starts[place + 1]; link++) {
        int root = neighbours[link];
        if (visited[root] == sign) {
          while (roots[root] != root) {
            roots[root] = roots[roots[root]];
            root = roots[root];
          }
          if (root != place) {
            roots[root] = place;
            parents[root] = place;
            extents[place] += extents[root];
          }
        }
      }
      visited[place] = sign;
    }
    double[] enhanced = new double[z.length];
    for (int k = falling.length - 1; k >= 0; k--) {
      int place = falling[k];
      int parent = parents[place];
      double upper = Math.abs(z[place]);
      double lower = parent == place ? 0 : Math.abs(z[parent]);
      enhanced[place] =
          enhanced[parent]
              + (solid ? Math.sqrt(extents[place]) : extents[place])
                  * (upper * upper * upper - lower * lower * lower)
                  / 3;
    }
    return enhanced;
  }

  /** The places with z ≠ 0 by falling |z|: a radix sort on a float's bits, which rise with it. */
  private static int[] falling(double[] z) {
    long[] keyed = new long[z.length];
    int size = 0;
    for (int place = 0; place < z.length; place++) {
      if (z[place] != 0) {
        keyed[size++] =
            ((long) (Integer.MAX_VALUE - Float.floatToRawIntBits((float) Math.abs(z[place])))
                    << Integer.SIZE)
                | place;
      }
    }
    long[] spare = new long[size];
    for (int shift = Integer.SIZE; shift < Long.SIZE; shift += DIGIT) {
      int[] next = new int[(1 << DIGIT) + 1];
      for (int k = 0; k < size; k++) {
        next[digit(keyed[k], shift) + 1]++;
      }
      for (int digit = 1; digit < next.length; digit++) {
        next[digit] += next[digit - 1];
      }
      for (int k = 0; k < size; k++) {
        spare[next[digit(keyed[k], shift)]++] = keyed[k];
      }
      long[] sorted = spare;
      spare = keyed;
      keyed = sorted;
    }
    return Arrays.stream(keyed, 0, size).mapToInt(key -> (int) key).toArray();
  }

  private static int digit(long key, int shift) {
    return (int) (key >>> shift) & ((1 << DIGIT) - 1);
  }

  private static boolean isSolid(Question question) {
    return !(question.statistics().tested().domain() instanceof Surface)
        && Arrays.stream(question.layout().axes().counts()).filter(count -> count > 1).count() == 3;
  }
}
