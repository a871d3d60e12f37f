package napa.procedure.familywise;

import static napa.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleToIntFunction;
import java.util.stream.IntStream;
import napa.geometry.Domain;
import napa.geometry.Graph;
import napa.geometry.Mesh;
import napa.geometry.Surface;
import napa.geometry.Voxels;
import napa.io.Storage;
import napa.io.image.Volume;
import napa.math.Tails;
import napa.math.Vectors;
import napa.options.Options;
import napa.procedure.TestProblem;
import napa.procedure.TrueDiscoveries;
import napa.shard.Column;
import napa.testing.Cli;
import napa.testing.Csv;
import napa.testing.MadeCohort;
import napa.testing.Needs;
import napa.testing.Python;
import napa.testing.Results;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FamilyWiseTest {
  @Test
  void tfceMatchesTheReference() {
    Storage storage = new Storage(new Configuration());
    Volume z =
        Volume.read(
            storage,
            storage.resolve(Needs.shared("data/formats/nifti-rs/zstat1.nii.gz").toString()));
    Volume expected =
        Volume.read(
            storage, storage.resolve(Needs.shared("expected/zstat1-tfce.nii.gz").toString()));
    Voxels voxels = new Voxels(z.grid(), offset -> true);
    double[] enhanced =
        Tfce.enhance(
            Vectors.of(voxels.size(), i -> z.values()[voxels.offset(i)]),
            whole(voxels),
            place -> 0.5,
            2);
    assertClose(
        "TFCE",
        Vectors.of(voxels.size(), i -> Math.abs(expected.values()[voxels.offset(i)])),
        enhanced,
        1e-6);
  }

  @Test
  void enhancementsEqualAFloodFromEveryLocation() {
    Random random = new Random(1);
    for (Domain domain :
        List.of(
            MadeCohort.plane(9, 7),
            MadeCohort.plane(40, 1),
            MadeCohort.scattered(80, 2),
            MadeCohort.maskedVolume(6, 5, 4),
            fan())) {
      Graph graph = whole(domain);
      double[] z = Vectors.of(domain.size(), i -> Math.rint(4 * random.nextGaussian() + 2) / 4);
      assertClose(
          "TFCE",
          Vectors.of(
              z.length,
              i ->
                  IntStream.rangeClosed(1, (int) (4 * Math.abs(z[i])))
                      .mapToDouble(
                          k ->
                              flood(graph, z, i, k / 4.0).stream()
                                      .mapToDouble(j -> graph.sizes()[j])
                                      .sum()
                                  * (Math.pow(k / 4.0, 3) - Math.pow((k - 1) / 4.0, 3))
                                  / 3)
                      .sum()),
          Tfce.enhance(z, graph, place -> 1, 2),
          1e-12);
      assertClose(
          "mass",
          Vectors.of(
              z.length,
              i ->
                  Math.abs(z[i]) < 0.75
                      ? 0
                      : flood(graph, z, i, 0.75).stream().mapToDouble(j -> Math.abs(z[j])).sum()),
          ClusterMass.masses(z, graph, 0.75),
          1e-12);
    }
    assertThat(whole(fan()).sizes()).containsExactly(new double[] {2, 1, 2, 1}, within(1e-12));
  }

  @Test
  void theCorrectedPAndTheBoundFollowTheirDefinitions() {
    MadeCohort sample = MadeCohort.draw(MadeCohort.plane(20, 10), 12, 12, 1.4, 3);
    TestProblem problem = sample.problem(Options.DEFAULTS, 99, 23, 3);
    List<double[]> maps = MadeCohort.scores(problem.scoreMaps());
    double[] z = maps.get(0);
    assertClose(
        "p",
        Vectors.of(
            200,
            i ->
                maps.stream()
                        .filter(
                            map ->
                                Arrays.stream(map)
                                    .anyMatch(other -> Math.abs(other) >= Math.abs(z[i])))
                        .count()
                    / 100.0),
        MadeCohort.column(new MaxT().decide(problem), Column.P_FWE),
        1e-12);

    double lambda =
        maps.stream()
            .map(map -> Arrays.stream(map).map(Tails::normal).sorted().toArray())
            .mapToDouble(
                p ->
                    IntStream.range(0, 200)
                        .mapToDouble(i -> p[i] * 200 / (i + 1))
                        .min()
                        .orElseThrow())
            .sorted()
            .toArray()[4];
    double[] steps =
        MadeCohort.column(
            problem
                .tiles()
                .zip(
                    TrueDiscoveries.steps(problem),
                    (tile, own) -> tile.with(Column.BOUND_STEP, own)),
            Column.BOUND_STEP);
    for (int size : new int[] {1, 10, 50, 200}) {
      DoubleToIntFunction bound =
          slope ->
              IntStream.rangeClosed(1, 200)
                  .map(
                      i ->
                          (int)
                                  Arrays.stream(z, 0, size)
                                      .filter(own -> Tails.normal(own) < slope * i / 200)
                                      .count()
                              - i
                              + 1)
                  .reduce(0, Math::max);
      assertThat(TrueDiscoveries.atLeast(Arrays.copyOf(steps, size)))
          .isBetween(bound.applyAsInt(0.996 * lambda), bound.applyAsInt(lambda));
    }
    assertThat(TrueDiscoveries.atLeast(Arrays.copyOf(steps, 50))).isPositive();
  }

  @Test
  void aRunHoldsWhatAPaperNeeds(@TempDir Path temp) throws Exception {
    Path cohort = temp.resolve("cohort");
    Cli.succeed("simulate --voxel-size 8 --group-size 12 --out", cohort);
    Path mask = cohort.resolve("mask.nii.gz");
    Results results =
        Results.run(
            temp,
            "--subjects",
            cohort.resolve("subjects.csv"),
            "--mask",
            mask,
            "--atlas",
            mask,
            "--case patient --control control --method tfce --permutations 39 --min-cluster-size 40 --measure FA");
    assertThat(results.summary().get("error_rate").asText()).isEqualTo("fwer");
    assertThat(results.locations().numbers("q")).isEqualTo(results.locations().numbers("p_fwe"));
    double[] sizes = results.clusters().numbers("size");
    assertThat(results.clusters().numbers("at_least")[0]).isBetween(1.0, sizes[0]);
    assertThat(Csv.read(results.folder().resolve("regions.csv")).numbers("at_least")[0])
        .isGreaterThanOrEqualTo(results.clusters().numbers("at_least")[0]);
    assertThat(Files.readString(results.folder().resolve("report.html")))
        .contains(
            "family-wise error rate",
            "With 95% confidence, at least",
            "<dt>global p</dt><dd>0.025</dd>",
            " in FA at ",
            "Left out of this page: " + Arrays.stream(sizes).filter(size -> size < 40).count());
    assertThat(
            Python.run(
                """
        import sys, numpy, nibabel, pandas, scipy.ndimage, scipy.spatial
        cohort, out = sys.argv[1:]
        load = lambda file: nibabel.load(file).get_fdata()
        shown, t, found = (load(f"{out}/maps/{name}.nii.gz") for name in ("discovery_statistic", "statistic", "discovery"))
        assert (shown == numpy.where(abs(found) == 1, t, 0)).all()
        labels = scipy.ndimage.label(found == pandas.read_csv(f"{out}/clusters.csv").sign[0])[0]
        largest = labels == numpy.bincount(labels[labels > 0]).argmax()
        means = pandas.read_csv(f"{out}/cluster_means.csv")
        assert numpy.allclose(means.cluster_1, [load(f"{cohort}/{name}.nii.gz")[largest].mean() for name in means.subject])
        peaks = pandas.read_csv(f"{out}/peaks.csv").query("cluster == 1")
        inside = numpy.where(largest, abs(t), 0)
        tops = inside[largest & (inside == scipy.ndimage.maximum_filter(inside, footprint=scipy.ndimage.generate_binary_structure(3, 1)))]
        assert numpy.allclose(abs(peaks.statistic), sorted(tops)[::-1])
        print(len(means))
        """,
                cohort,
                results.folder()))
        .isEqualTo("24");
    assertThat(Cli.refusal("run --method tfce --statistics", mask, "--out", temp.resolve("out")))
        .contains("needs shuffles");
  }

  /** Two triangles with an area of 3 each. */
  private static Surface fan() {
    return new Surface(
        List.of(
            new Mesh(
                new double[] {0, 0, 0, 3, 0, 0, 3, 2, 0, 0, 2, 0},
                new int[] {0, 1, 2, 0, 2, 3},
                "")),
        List.of(BitSet.valueOf(new long[] {15})),
        List.of());
  }

  private static Graph whole(Domain domain) {
    return domain
        .neighbours(6)
        .graphs(Vectors.indices(domain.size()))
        .apply(new double[domain.size()]);
  }

  private static List<Integer> flood(Graph graph, double[] z, int seed, double height) {
    List<Integer> reached = new ArrayList<>(List.of(seed));
    for (int k = 0; k < reached.size(); k++) {
      Arrays.stream(
              graph.neighbours(),
              graph.starts()[reached.get(k)],
              graph.starts()[reached.get(k) + 1])
          .filter(next -> Math.signum(z[seed]) * z[next] >= height && !reached.contains(next))
          .forEach(reached::add);
    }
    return reached;
  }
}
