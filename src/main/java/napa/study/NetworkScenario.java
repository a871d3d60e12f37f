package napa.study;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.geometry.Locations;
import napa.geometry.Network;
import napa.math.Vectors;
import napa.model.Block;
import napa.model.Models;
import napa.shard.ListShards;
import org.apache.commons.math3.random.MersenneTwister;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.apache.commons.math3.util.FastMath;

/**
 * Networks of 60 nodes in six modules, in two groups of 30 that differ by 3 standard errors.
 *
 * @param counts whether an edge is a sparse count of streamlines, and not Fisher's z of two series
 */
record NetworkScenario(String name, Shape shape, boolean counts) implements Replicable {
  private static final int NODES = 60;
  private static final int MODULES = 6;
  private static final int SUBJECTS = 60;
  private static final int TIMES = 150;

  /** Which edges differ. */
  enum Shape {
    NONE,
    HUBS,
    CLIQUE,
    SCATTERED
  }

  static List<NetworkScenario> all() {
    return List.of(
        new NetworkScenario("hubs", Shape.HUBS, false),
        new NetworkScenario("clique", Shape.CLIQUE, false),
        new NetworkScenario("scattered", Shape.SCATTERED, false),
        new NetworkScenario("network-null", Shape.NONE, false),
        new NetworkScenario("streamlines", Shape.HUBS, true),
        new NetworkScenario("streamlines-null", Shape.NONE, true));
  }

  @Override
  public String suite() {
    return "networks";
  }

  @Override
  public List<Scorecard> replicate(ReplicatePlan plan, int number) {
    long seed = plan.seed(name, number);
    RandomGenerator random = new SplittableRandom(seed);
    Network network = Network.complete(Network.numbered(NODES));
    double[] effect = affected(network, random);
    boolean[] isCase = new boolean[SUBJECTS];
    Arrays.fill(isCase, 0, SUBJECTS / 2, true);
    Block block =
        new Block(
            Locations.of(network, Vectors.indices(network.size())),
            counts ? streamlines(network, effect, random) : correlations(network, effect, random));
    return Scorecard.of(
        plan.ask(
            network, new ListShards<>(List.of(block), 1), Models.twoSample(isCase), true, seed),
        plan.on(network).rules(),
        Scorecard.Truth.of(effect));
  }

  private double[] affected(Network network, RandomGenerator random) {
    int[] rank = Vectors.order(random.doubles(NODES).toArray());
    return Vectors.of(
        network.size(),
        edge -> {
          int a = rank[network.first()[edge]];
          int b = rank[network.second()[edge]];
          double chance =
              switch (shape) {
                case NONE -> 0;
                case HUBS -> Math.min(a, b) < 3 ? 0.6 : 0;
                case CLIQUE -> Math.max(a, b) < 15 ? 1 : 0;
                case SCATTERED -> 0.05;
              };
          return random.nextDouble() < chance ? 1 : 0;
        });
  }

  /** A node's series is its module's times a loading, 0.4 of a common one, and its own noise. */
  private static double[][] correlations(Network network, double[] effect, RandomGenerator random) {
    double[] loadings = random.doubles(NODES, 0.3, 1).toArray();
    double[][] values = new double[SUBJECTS][];
    Arrays.setAll(
        values,
        row -> {
          List<double[]> shared =
              Stream.generate(() -> Vectors.of(TIMES, t -> random.nextGaussian()))
                  .limit(MODULES + 1)
                  .toList();
          List<double[]> series =
              IntStream.range(0, NODES)
                  .mapToObj(
                      node ->
                          Vectors.centred(
                              Vectors.of(
                                  TIMES,
                                  t ->
                                      loadings[node] * shared.get(module(node))[t]
                                          + 0.4 * shared.get(MODULES)[t]
                                          + random.nextGaussian())))
                  .toList();
          double[] lengths =
              Vectors.of(NODES, node -> Math.sqrt(Vectors.dot(series.get(node), series.get(node))));
          return Vectors.of(
              network.size(),
              edge -> {
                int a = network.first()[edge];
                int b = network.second()[edge];
                return FastMath.atanh(
                        Vectors.dot(series.get(a), series.get(b)) / lengths[a] / lengths[b])
                    + (row < SUBJECTS / 2
                        ? effect[edge] * 3 * Math.sqrt(4.0 / SUBJECTS / (TIMES - 3))
                        : 0);
              });
        });
    return values;
  }

  /**
   * Poisson counts, whose log mean varies by edge, and in each subject as a whole, by node and by
   * edge. Between modules most are 0. An affected edge has 2.5 times the mean.
   */
  private static double[][] streamlines(Network network, double[] effect, RandomGenerator random) {
    double[] usual =
        Vectors.of(
            network.size(),
            edge ->
                (module(network.first()[edge]) == module(network.second()[edge]) ? 3 : -1.5)
                    + 1.5 * random.nextGaussian());
    var counter = new RandomDataGenerator(new MersenneTwister(random.nextLong()));
    double[][] values = new double[SUBJECTS][];
    Arrays.setAll(
        values,
        row -> {
          double level = 0.2 * random.nextGaussian();
          double[] ofNode = Vectors.of(NODES, node -> 0.3 * random.nextGaussian());
          return Vectors.of(
              network.size(),
              edge ->
                  (double)
                      counter.nextPoisson(
                          Math.exp(
                                  usual[edge]
                                      + level
                                      + ofNode[network.first()[edge]]
                                      + ofNode[network.second()[edge]]
                                      + 0.6 * random.nextGaussian())
                              * (row < SUBJECTS / 2 ? 1 + 1.5 * effect[edge] : 1)));
        });
    return values;
  }

  private static int module(int node) {
    return node * MODULES / NODES;
  }
}
