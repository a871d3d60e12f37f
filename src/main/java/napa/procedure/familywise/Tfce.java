package napa.procedure.familywise;

import java.util.Arrays;
import napa.geometry.Components;
import napa.geometry.Graph;
import napa.geometry.Surface;
import napa.procedure.TestProblem;

/**
 * Threshold-free cluster enhancement (Smith and Nichols 2009), ∫ extent(h)^E·h² dh, exactly.
 *
 * <p>Locations are visited from the highest down, and each joins the sets around it. A set's extent
 * is constant until the next one joins, which closes its piece of the integral.
 */
public final class Tfce extends FamilyWise {
  private static final int DIGIT = 11;

  @Override
  public String name() {
    return "tfce";
  }

  @Override
  Enhancer enhancer(TestProblem problem) {
    boolean solid = isSolid(problem);
    return (z, graph) -> enhance(z, graph.get(), solid);
  }

  @Override
  String statistic(TestProblem problem) {
    return "threshold-free cluster enhancement (Smith and Nichols; E = %s, H = 2, integrated exactly)"
        .formatted(isSolid(problem) ? "0.5" : "1");
  }

  @Override
  String claim() {
    return "The error rate holds for a location with the cluster that supports it: there is an effect in that cluster, but not necessarily at the location.";
  }

  /** With E = 0.5 in a solid, and 1 otherwise. Both signs are done at once, and never join. */
  static double[] enhance(double[] z, Graph graph, boolean solid) {
    int[] falling = falling(z);
    Basins basins = Basins.of(z, falling, graph);
    Components sets = new Components(basins.count());
    int[] latest = new int[basins.count()];
    Arrays.fill(latest, falling.length);
    double[] totals = new double[basins.count()];
    // By rank. The parent of a set's last place is one past the end, at height 0.
    int[] parents = new int[falling.length + 1];
    double[] extents = new double[falling.length];
    for (int k = 0; k < falling.length; k++) {
      int place = falling[k];
      int root = sets.root(basins.of()[place]);
      for (int pass = basins.starts()[place]; pass < basins.starts()[place + 1]; pass++) {
        int other = sets.root(basins.passes()[pass]);
        if (other != root) {
          sets.link(other, root);
          totals[root] += totals[other];
          parents[latest[other]] = k;
        }
      }
      parents[latest[root]] = k;
      parents[k] = falling.length;
      latest[root] = k;
      totals[root] += graph.sizes()[place];
      extents[k] = solid ? Math.sqrt(totals[root]) : totals[root];
    }
    return integrated(z, falling, parents, extents);
  }

  private static double[] integrated(double[] z, int[] falling, int[] parents, double[] extents) {
    double[] cubes = new double[parents.length];
    double[] sums = new double[parents.length];
    double[] enhanced = new double[z.length];
    for (int k = falling.length - 1; k >= 0; k--) {
      double height = Math.abs(z[falling[k]]);
      cubes[k] = height * height * height;
      sums[k] = sums[parents[k]] + extents[k] * (cubes[k] - cubes[parents[k]]) / 3;
      enhanced[falling[k]] = sums[k];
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

  private static boolean isSolid(TestProblem problem) {
    return !(problem.statistics().tested().domain() instanceof Surface)
        && Arrays.stream(problem.layout().axes().counts()).filter(count -> count > 1).count() == 3;
  }
}
