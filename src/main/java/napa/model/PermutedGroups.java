package napa.model;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import napa.math.Blas;
import napa.math.Rows;
import napa.math.Vectors;
import napa.shard.Column;

/**
 * Permutations of two plain groups, from the sums over the smaller one. A subject keeps its gaps,
 * so the groups' sizes at a location can change from one labelling to the next.
 */
final class PermutedGroups extends Relabelling {
  /** The counts, sums and sums of squares of one group, by location. */
  private record Sums(float[] counts, float[] sums, float[] squares) {}

  /** What follows from how many of each group have a value. */
  private record Sizes(
      double inverse1, double inverse2, double length, DegreesOfFreedom freedom, boolean suffice) {
    Sizes(double n1, double n2, boolean suffice) {
      this(
          1 / n1,
          1 / n2,
          Math.sqrt(n1 * n2 / (n1 + n2)),
          DegreesOfFreedom.ofSizes(n1, n2),
          suffice);
    }
  }

  private final int upperSize;
  private final int lowerSize;
  private final boolean sumsUpper;

  private PermutedGroups(int[][] subsets, int upperSize, int lowerSize, boolean sumsUpper) {
    super(subsets);
    this.upperSize = upperSize;
    this.lowerSize = lowerSize;
    this.sumsUpper = sumsUpper;
  }

  /** Which group is summed does not depend on its name, so a swap only flips signs. */
  static PermutedGroups of(double[] sides, int[][] orders) {
    int upper = (int) Arrays.stream(sides).filter(side -> side > 0).count();
    boolean sumsUpper = 2 * upper == sides.length ? sides[0] > 0 : 2 * upper < sides.length;
    int[] summed =
        IntStream.range(0, sides.length).filter(r -> sides[r] > 0 == sumsUpper).toArray();
    int[][] subsets =
        Arrays.stream(orders)
            .map(order -> Arrays.stream(summed).map(row -> order[row]).sorted().toArray())
            .toArray(int[][]::new);
    return new PermutedGroups(subsets, upper, sides.length - upper, sumsUpper);
  }

  @Override
  long floatsPerLocation() {
    return 3 * CHUNK;
  }

  @Override
  void fit(Block block, Observed observed, MissingDataRule missingRule, ObjIntConsumer<Fit> each) {
    int width = block.sites().size();
    double[][] values = block.values();
    float[][] rows = Rows.standardised(values, observed.tile().get(Column.MEAN), observed.spread());
    boolean gaps = Arrays.stream(observed.tile().get(Column.N)).anyMatch(n -> n < rows.length);
    float[][] present = gaps ? Rows.present(values) : new float[0][];
    float[][] squares = Rows.products(rows, rows);
    Sums all = sums(rows, squares, present, new int[][] {Vectors.indices(rows.length)})[0];
    Sums rest = new Sums(new float[width], new float[width], new float[width]);
    Fit fit = observed.fit().blank();
    for (int from = 0; from < count(); from += CHUNK) {
      int shuffle = from;
      for (Sums some : sums(rows, squares, present, chunk(from))) {
        Rows.subtract(rest.counts, all.counts, some.counts);
        Rows.subtract(rest.sums, all.sums, some.sums);
        Rows.subtract(rest.squares, all.squares, some.squares);
        fill(fit, sumsUpper ? some : rest, sumsUpper ? rest : some, missingRule);
        each.accept(fit, shuffle++);
      }
    }
  }

  private void fill(Fit fit, Sums upper, Sums lower, MissingDataRule missingRule) {
    Sizes whole = new Sizes(upperSize, lowerSize, true);
    double[] effect = fit.effects()[0];
    double[] variance = fit.covariances()[0];
    for (int i = 0; i < effect.length; i++) {
      float n1 = upper.counts[i];
      float n2 = lower.counts[i];
      Sizes sizes = whole;
      if (n1 + n2 < upperSize + lowerSize) {
        sizes =
            new Sizes(
                n1, n2, missingRule.suffices(n1, upperSize) && missingRule.suffices(n2, lowerSize));
        fit.freedoms()[fit.patterns()[i]] = sizes.freedom;
      }
      double mean1 = upper.sums[i] * sizes.inverse1;
      double mean2 = lower.sums[i] * sizes.inverse2;
      double squares1 = upper.squares[i] - mean1 * upper.sums[i];
      double squares2 = lower.squares[i] - mean2 * lower.sums[i];
      boolean testable = sizes.suffice && squares1 + squares2 > Rows.FLOAT_NOISE * (n1 + n2);
      squares1 = testable && squares1 > 0 ? squares1 : 0;
      squares2 = testable && squares2 > 0 ? squares2 : 0;
      double a = squares1 * sizes.freedom.upper().share() * sizes.freedom.upper().inverseDf();
      double b = squares2 * sizes.freedom.lower().share() * sizes.freedom.lower().inverseDf();
      effect[i] = (mean1 - mean2) * sizes.length;
      fit.upperVariance()[i] = a;
      variance[i] = a + b;
      fit.squares()[i] = squares1 + squares2;
    }
  }

  /** Takes 1 where a row has a value, or no rows if all have. */
  private static Sums[] sums(
      float[][] rows, float[][] squares, float[][] present, int[][] subsets) {
    float[][] members = new float[subsets.length][rows.length];
    for (int s = 0; s < subsets.length; s++) {
      for (int row : subsets[s]) {
        members[s][row] = 1;
      }
    }
    float[] whole = new float[rows[0].length];
    Arrays.fill(whole, subsets[0].length);
    float[][] counts = present.length == 0 ? present : Blas.product(members, present);
    float[][] sums = Blas.product(members, rows);
    float[][] ofSquares = Blas.product(members, squares);
    return IntStream.range(0, subsets.length)
        .mapToObj(s -> new Sums(counts.length == 0 ? whole : counts[s], sums[s], ofSquares[s]))
        .toArray(Sums[]::new);
  }
}
