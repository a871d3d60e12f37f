package napa.study;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import napa.geometry.Geodesics;
import napa.geometry.Locations;
import napa.geometry.Mesh;
import napa.geometry.Surface;
import napa.io.Storage;
import napa.io.image.Meshes;
import napa.math.Moments;
import napa.math.Vectors;
import napa.model.Block;
import napa.model.Models;
import napa.shard.ListShards;

/**
 * 30 subjects a group on the left white surface of fsaverage5. Their noise is smooth along the
 * mesh, and the signal lies on one bank of a sulcus.
 */
record CortexScenario(String name, Surface surface, int[] edges, double[] signal)
    implements Serializable {
  static final List<String> NAMES = List.of("cortex", "cortex-null");

  private static final int GROUP = 30;
  private static final int SMOOTHINGS = 4;
  private static final double RADIUS = 16;

  static CortexScenario read(String name, Storage storage, String folder) {
    Mesh mesh = Meshes.read(storage, storage.resolve(folder + "/fsaverage5/white_left.gii.gz"));
    BitSet all = new BitSet();
    all.set(0, mesh.vertexCount());
    Surface surface = new Surface(List.of(mesh), List.of(all), List.of());
    Geodesics.Search search = Geodesics.of(mesh).new Search();
    // The bank with the most vertices close by in space that are far away along the cortex.
    int centre =
        IntStream.range(0, mesh.vertexCount() / 16)
            .boxed()
            .max(
                Comparator.comparingLong(
                    vertex -> {
                      search.around(vertex, 2 * RADIUS);
                      return IntStream.range(0, mesh.vertexCount())
                          .filter(
                              other ->
                                  mesh.point(other).distance(mesh.point(vertex)) < RADIUS / 2
                                      && search.to(other) > RADIUS)
                          .count();
                    }))
            .orElseThrow();
    double[] signal = new double[mesh.vertexCount()];
    Arrays.stream(search.around(centre, RADIUS))
        .forEach(vertex -> signal[vertex] = name.endsWith("null") ? 0 : 3 * Math.sqrt(2.0 / GROUP));
    return new CortexScenario(name, surface, surface.edges(), signal);
  }

  List<Scorecard> replicate(ReplicatePlan plan, int number) {
    long seed = plan.seed(name, number);
    RandomGenerator random = new SplittableRandom(seed);
    boolean[] isCase = new boolean[2 * GROUP];
    Arrays.fill(isCase, 0, GROUP, true);
    double[][] values = new double[isCase.length][];
    Arrays.setAll(
        values,
        row -> {
          double[] noise = noise(random);
          return Vectors.of(noise.length, i -> 5 + noise[i] + (isCase[row] ? signal[i] : 0));
        });
    Block block =
        new Block(Locations.of(surface, IntStream.range(0, surface.size()).toArray()), values);
    return Scorecard.of(
        plan.ask(
            surface, new ListShards<>(List.of(block), 1), Models.twoSample(isCase), true, seed),
        plan.rules(),
        Scorecard.Truth.of(signal));
  }

  /**
   * Each vertex is summed with its neighbours a few times, and the map scaled to a variance of 1.
   */
  private double[] noise(RandomGenerator random) {
    double[] values = Vectors.of(surface.size(), i -> random.nextGaussian());
    for (int pass = 0; pass < SMOOTHINGS; pass++) {
      double[] before = values.clone();
      for (int end = 0; end < edges.length; end++) {
        values[edges[end]] += before[edges[end ^ 1]];
      }
    }
    double deviation = Moments.of(values).standardDeviation();
    return Vectors.of(values.length, i -> values[i] / deviation);
  }
}
