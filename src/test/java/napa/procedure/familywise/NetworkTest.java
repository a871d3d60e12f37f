package napa.procedure.familywise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.geometry.Graph;
import napa.geometry.Grid;
import napa.geometry.Network;
import napa.geometry.Voxels;
import napa.math.Vectors;
import napa.options.Options;
import napa.procedure.Procedure;
import napa.procedure.TestProblem;
import napa.procedure.calibrated.Calibrated;
import napa.procedure.published.BenjaminiHochberg;
import napa.shard.Column;
import napa.testing.MadeCohort;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Edges, against plain versions that look at every pair of them. */
class NetworkTest {
  @Property(tries = 30, seed = "1")
  void massesAndTfceAreThoseOfThePlainComponents(@ForAll long seed) {
    Random random = new Random(seed);
    Network network = Network.complete(Network.numbered(4 + random.nextInt(10)));
    double[] z = Vectors.of(network.size(), edge -> (float) (1.3 * random.nextGaussian()));
    Graph graph = network.graphs(Vectors.indices(z.length)).apply(z);
    double[] masses =
        Vectors.of(
            z.length,
            edge ->
                Math.abs(z[edge]) < 1.5
                    ? 0
                    : component(network, z, edge, 1.5).stream()
                        .mapToDouble(other -> Math.abs(z[other]))
                        .sum());
    assertThat(ClusterMass.masses(z, graph, 1.5)).containsExactly(masses, within(1e-9));

    double[] heights =
        Vectors.distinct(
            DoubleStream.concat(DoubleStream.of(0), Arrays.stream(z).map(Math::abs)).toArray());
    double[] enhanced =
        Vectors.of(
            z.length,
            edge ->
                IntStream.range(1, heights.length)
                    .filter(k -> heights[k] <= Math.abs(z[edge]))
                    .mapToDouble(
                        k ->
                            Math.pow(component(network, z, edge, heights[k]).size(), 0.75)
                                * (Math.pow(heights[k], 2.5) - Math.pow(heights[k - 1], 2.5))
                                / 2.5)
                    .sum());
    assertThat(Tfce.enhance(z, graph, place -> 0.75, 1.5)).containsExactly(enhanced, within(1e-9));
  }

  /** With 102 nodes, the variances are pooled from a sample of the edges. */
  @ParameterizedTest
  @CsvSource({"9, 1", "20, 2", "31, 3", "102, 4"})
  void noResultDependsOnTheOrderOfTheNodes(int count, long seed) {
    Random random = new Random(seed);
    Network network = Network.complete(Network.numbered(count));
    double[][] values = new double[20][];
    boolean[] isCase = new boolean[values.length];
    Arrays.fill(isCase, 0, 8, true);
    Arrays.setAll(
        values,
        row ->
            Vectors.of(
                network.size(),
                edge ->
                    Math.exp(0.4 * random.nextGaussian())
                        + (isCase[row] && network.first()[edge] < 2 ? 0.7 : 0)));
    int[] renamed = Vectors.order(random.doubles(count).toArray());
    int[] source =
        Vectors.order(
            Vectors.of(
                network.size(),
                edge -> {
                  int a = renamed[network.first()[edge]];
                  int b = renamed[network.second()[edge]];
                  return Math.min(a, b) * count + Math.max(a, b);
                }));
    TestProblem one = new MadeCohort(network, values, isCase).problem(Options.DEFAULTS, 39, 64, 1);
    TestProblem other =
        new MadeCohort(
                network,
                Stream.of(values).map(row -> Vectors.select(row, source)).toArray(double[][]::new),
                isCase)
            .problem(Options.DEFAULTS, 39, 64, 1);
    for (Procedure method :
        List.of(
            new Calibrated(), new BenjaminiHochberg(), new Tfce(), new ClusterMass(), new MaxT())) {
      double[] q = MadeCohort.column(method.decide(one), Column.Q);
      assertThat(StatUtils.min(q)).as(method.name()).isLessThan(0.1);
      assertThat(MadeCohort.column(method.decide(other), Column.Q))
          .as(method.name())
          .containsExactly(Vectors.select(q, source), within(1e-7));
    }
  }

  @ParameterizedTest
  @CsvSource({"6, 1", "18, 2", "26, 3"})
  void voxelsTouchAcrossSoManyAxes(int connectivity, int axes) {
    Voxels voxels =
        new Voxels(
            new Grid(
                new int[] {3, 4, 5}, new double[][] {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}),
            offset -> offset % 7 != 0);
    List<Set<Integer>> found = new ArrayList<>();
    voxels
        .neighbours(connectivity)
        .link(Vectors.indices(voxels.size()), (one, other) -> found.add(Set.of(one, other)));
    List<Set<Integer>> expected = new ArrayList<>();
    CombinatoricsUtils.combinationsIterator(voxels.size(), 2)
        .forEachRemaining(
            two -> {
              double[] steps =
                  Vectors.of(
                      3,
                      axis ->
                          Math.abs(voxels.position(two[0], axis) - voxels.position(two[1], axis)));
              if (StatUtils.max(steps) == 1 && StatUtils.sum(steps) <= axes) {
                expected.add(Set.of(two[0], two[1]));
              }
            });
    assertThat(found).containsExactlyInAnyOrderElementsOf(expected);
  }

  /** The edges of one sign and at least a height that can be reached through shared nodes. */
  private static List<Integer> component(Network network, double[] z, int start, double height) {
    List<Integer> found = new ArrayList<>(List.of(start));
    for (int k = 0; k < found.size(); k++) {
      Set<Integer> ends = Set.of(network.first()[found.get(k)], network.second()[found.get(k)]);
      for (int edge = 0; edge < z.length; edge++) {
        if (Math.signum(z[start]) * z[edge] >= height
            && !found.contains(edge)
            && (ends.contains(network.first()[edge]) || ends.contains(network.second()[edge]))) {
          found.add(edge);
        }
      }
    }
    return found;
  }
}
