package napa.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import napa.geometry.Grid;
import napa.geometry.Mesh;
import napa.geometry.Points;
import napa.geometry.Surface;
import napa.geometry.Voxels;
import napa.math.Vectors;
import napa.report.files.AreaSheets;
import napa.report.findings.Clusters;
import napa.report.findings.DiscoverySet;
import napa.report.findings.Findings;
import napa.testing.Python;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClustersTest {
  @TempDir Path folder;

  @Test
  void voxelsAgreeWithScipyOnATurnedObliqueGrid() throws Exception {
    double[][] affine = {{0.3, 0, -2, 40}, {1.5, 0.2, 0, -7}, {0, -3, 0.1, 11}};
    Grid grid = new Grid(new int[] {13, 9, 11}, affine);
    Random random = new Random(1);
    double[] t =
        Vectors.of(grid.voxelCount(), i -> i % 17 == 0 ? Double.NaN : 5 * random.nextGaussian());
    Voxels voxels = new Voxels(grid, offset -> offset % 34 != 0);
    Files.writeString(folder.resolve("t"), join(t));
    Files.writeString(
        folder.resolve("clusters.csv"), csv(new Made(voxels, i -> t[voxels.offset(i)])));
    String checked =
        Python.run(
            """
            import csv, sys, numpy as np
            from scipy import ndimage
            t = np.loadtxt(sys.argv[1] + '/t').reshape((13, 9, 11), order='F')
            affine = np.array([[0.3, 0, -2, 40], [1.5, 0.2, 0, -7], [0, -3, 0.1, 11]])
            wanted = []
            for sign in 1, -1:
                labels, count = ndimage.label(sign * t > 3)
                for label in range(1, count + 1):
                    inside = labels == label
                    peak = np.unravel_index(np.where(inside, sign * t, 0).argmax(), t.shape)
                    wanted.append([inside.sum(), abs(t[peak]), sign, t[peak], *affine @ [*peak, 1],
                                   inside.sum() * abs(np.linalg.det(affine[:, :3])),
                                   0.1 / abs(t[peak]), t[inside].mean() / 4, t[peak] / 4])
            wanted = np.delete(sorted(wanted, reverse=True), 1, axis=1)
            names = ('size sign peak_statistic peak_x peak_y peak_z volume_mm3 least_q'
                     ' effect_size peak_effect_size').split()
            rows = csv.DictReader(open(sys.argv[1] + '/clusters.csv'))
            np.testing.assert_allclose([[float(r[n]) for n in names] for r in rows], wanted, atol=1e-9)
            print(len(wanted))
            """,
            folder);
    assertThat(Integer.parseInt(checked)).isGreaterThan(100);
  }

  @Test
  void scatteredPointsAgreeWithScipy() throws Exception {
    for (int dimensions = 2; dimensions <= 3; dimensions++) {
      Random random = new Random(dimensions);
      double[][] axes = new double[dimensions][];
      Arrays.setAll(axes, axis -> Vectors.of(4000, i -> (axis + 1) * (random.nextDouble() - 0.5)));
      double[] t = Vectors.of(4000, i -> 5 * random.nextGaussian());
      Path file = folder.resolve("points");
      Files.writeString(
          file,
          join(t) + Arrays.stream(axes).map(ClustersTest::join).collect(Collectors.joining()));
      String sizes =
          Python.run(
              """
              import sys, numpy as np
              from scipy import sparse, spatial
              t, *axes = np.loadtxt(sys.argv[1])
              points, b = np.transpose(axes), len(axes)
              step = np.ptp(points, axis=0).prod() ** (1 / b) / (round(len(t) ** (1 / b)) - 1)
              sizes = []
              for sign in 1, -1:
                  near = spatial.distance.squareform(spatial.distance.pdist(points[sign * t > 3])) <= 1.5 * step
                  sizes += np.bincount(sparse.csgraph.connected_components(near)[1]).tolist()
              print(sorted(sizes, reverse=True))
              """,
              file);
      assertThat(sizes(new Made(Points.of(axes), i -> t[i])).toString()).isEqualTo(sizes);
    }
  }

  @Test
  void aGridsAxesHaveStepsOfTheirOwn() {
    // Rows lie 4 apart and columns 1. Only (0, 0) and (1, 4) touch, at a corner.
    List<Integer> found = List.of(0, 6, 15, 8);
    assertThat(sizes(new Made(Made.plane(5, 5, 4), i -> found.contains(i) ? 4 : 0)))
        .containsExactly(2, 1, 1);
  }

  @Test
  void aDenseClumpBesideAnOutlierIsOneCluster() {
    Random random = new Random(3);
    double[][] axes = new double[3][];
    Arrays.setAll(axes, axis -> Vectors.of(300_000, i -> i == 0 ? 1e6 : random.nextDouble()));
    assertThat(sizes(new Made(Points.of(axes), i -> 4))).containsExactly(299_999, 1);
  }

  @Test
  void runsEndAtAChangeOfSignAGapOrAnotherSeries() throws Exception {
    double[] x = {1, 2, 3, 4, 5, 6, 9, 10, 10.5, 11.5, 12.5};
    double[] t = {4, 8, -4, Double.NaN, -5, -7, -4, -6, -10, -8, 0};
    int[] series = {0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1};
    Points points = new Points(new double[][] {x}, series, List.of("arc", "cst"));
    assertThat(csv(new Made(points, i -> t[i])).lines().map(ClustersTest::firstNine))
        .containsExactly(
            "cluster,series,sign,direction,size,from_x,to_x,peak_x,peak_statistic",
            "1,cst,-1,patient < control,2,10.5,11.5,10.5,-10",
            "2,arc,1,patient > control,2,1,2,2,8",
            "3,arc,-1,patient < control,2,5,6,6,-7",
            "4,arc,-1,patient < control,2,9,10,10,-6",
            "5,arc,-1,patient < control,1,3,3,3,-4");
  }

  @Test
  void verticesConnectByEdgesHoweverNearTheyLie() {
    double[] places = {0, 0, 0, 50, 0, 0, 0, 50, 0, 0, 0, 0.1, 50, 0, 0.1, 0, 50, 0.1};
    Mesh mesh = new Mesh(places, new int[] {0, 1, 2, 3, 4, 5}, "");
    BitSet all = BitSet.valueOf(new long[] {63});
    Surface surface = new Surface(List.of(mesh, mesh), List.of(all, all), List.of("lh", "rh"));
    Made made = new Made(surface, i -> i == 4 || i > 6 ? 0 : 4);
    assertThat(sizes(made)).containsExactly(3, 2, 1);
    assertThat(made.page()).contains("vertices that share an edge", "id=\"surface\"");
  }

  @Test
  void pValuesAloneGiveNoDirectionAndNoEffectSize() throws Exception {
    assertThat(csv(Made.tract(0, 4, -6, 0).readyMade(false)).lines().toList().get(1))
        .startsWith("1,,,2,2,3,3,,1.97")
        .endsWith(",,,,,");
  }

  @Test
  void noDiscoveriesLeaveTheHeader() throws Exception {
    assertThat(csv(Made.tract(0, 1, 2))).startsWith("cluster,sign,").hasLineCount(1);
  }

  static String csv(Made made) throws Exception {
    Findings findings = made.findings();
    var out = new ByteArrayOutputStream();
    AreaSheets.clusters(findings, Clusters.of(findings)).writeCsv(out);
    return out.toString(UTF_8);
  }

  private static List<Integer> sizes(Made made) {
    return Clusters.of(made.findings()).stream().map(DiscoverySet::size).toList();
  }

  private static String firstNine(String line) {
    return Arrays.stream(line.split(",")).limit(9).collect(Collectors.joining(","));
  }

  private static String join(double[] values) {
    return Arrays.stream(values)
        .mapToObj(Double::toString)
        .collect(Collectors.joining(" ", "", "\n"));
  }
}
