package napa.procedure.familywise;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import napa.geometry.Components;
import napa.geometry.Domain;
import napa.geometry.Graph;
import napa.math.Numerals;
import napa.math.Vectors;
import napa.options.Option;
import napa.options.Options;
import napa.procedure.TestProblem;
import napa.shard.Shards;
import napa.shard.TestedLocations;

/**
 * Threshold-free cluster enhancement (Smith and Nichols 2009), ∫ extent(h)^E·h^H dh, exactly.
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
  public List<Option<?>> options() {
    return List.of(Option.PERMUTATIONS, Option.SEED, Option.TFCE_EXTENT, Option.TFCE_HEIGHT);
  }

  @Override
  public Optional<String> objection(Domain domain) {
    return needsNeighbours(domain);
  }

  @Override
  Enhancer enhancer(TestProblem problem) {
    double[] bySeries = extentPowers(problem);
    double height = problem.options().value(Option.TFCE_HEIGHT);
    Shards.Shared<TestedLocations> places = problem.statistics().shared();
    return (z, graph) -> {
      TestedLocations tested = places.get();
      return enhance(
          z,
          graph.get(),
          bySeries.length == 1
              ? place -> bySeries[0]
              : place -> bySeries[tested.domain().series(tested.locations()[place])],
          height);
    };
  }

  @Override
  String statistic(TestProblem problem) {
    double[] powers = Vectors.distinct(extentPowers(problem));
    return "threshold-free cluster enhancement (Smith and Nichols; E = %s, H = %s, integrated exactly)"
        .formatted(
            powers.length == 1 ? Numerals.label(powers[0]) : "1 for vertices and 0.5 for voxels",
            Numerals.label(problem.options().value(Option.TFCE_HEIGHT)));
  }

  @Override
  List<String> warnings(TestProblem problem) {
    int[] locations = problem.statistics().tested().locations();
    double[] sizes = problem.domain().neighbours(problem.options().connectivity()).sizes(locations);
    int[] empty = IntStream.range(0, sizes.length).filter(place -> sizes[place] == 0).toArray();
    return empty.length == 0
        ? List.of()
        : List.of(
            "%d of the tested vertices have no area, since they are in no triangle or only in collapsed ones. TFCE cannot find an effect that lies there alone. The first is vertex %d, at %s. Repair the mesh, or use the default method or max-t."
                .formatted(
                    empty.length,
                    problem.domain().offset(locations[empty[0]]),
                    problem.domain().describe(locations[empty[0]])));
  }

  @Override
  String claim() {
    return "The error rate holds for a location with the cluster that supports it: there is an effect in that cluster, but not necessarily at the location.";
  }

  /**
   * The exponents are E, by place in the map, and H. Both signs are done at once, and never join.
   */
  static double[] enhance(double[] z, Graph graph, IntToDoubleFunction extent, double height) {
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
      extents[k] = power(totals[root], extent.applyAsDouble(place));
    }
    return integrated(z, falling, parents, extents, height + 1);
  }

  private static double[] integrated(
      double[] z, int[] falling, int[] parents, double[] extents, double exponent) {
    double[] raised = new double[parents.length];
    double[] sums = new double[parents.length];
    double[] enhanced = new double[z.length];
    for (int k = falling.length - 1; k >= 0; k--) {
      raised[k] = power(Math.abs(z[falling[k]]), exponent);
      sums[k] = sums[parents[k]] + extents[k] * (raised[k] - raised[parents[k]]) / exponent;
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

  /** The usual powers are much quicker than Math.pow. */
  private static double power(double base, double exponent) {
    return exponent == 0.5
        ? Math.sqrt(base)
        : exponent == 1 ? base : exponent == 3 ? base * base * base : Math.pow(base, exponent);
  }

  /** E: one for all locations, or for a surface one by series. */
  private static double[] extentPowers(TestProblem problem) {
    Options options = problem.options();
    if (options.has(Option.TFCE_EXTENT) || options.isOn(Option.SKELETON)) {
      return new double[] {options.get(Option.TFCE_EXTENT).orElse(1.0)};
    }
    return problem.domain().extentExponents(problem.layout().axes());
  }
}
