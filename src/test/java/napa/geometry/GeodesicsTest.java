package napa.geometry;

import static napa.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.options.KernelAccuracy;
import napa.options.Option;
import napa.options.Options;
import napa.procedure.calibrated.Calibrated;
import napa.procedure.published.PublishedTest;
import napa.shard.Column;
import napa.testing.MadeCohort;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GeodesicsTest {
  @Test
  void distancesOnASphereAreGreatCircles() {
    Mesh sphere = sphere(4);
    Geodesics.Search search = Geodesics.of(sphere).new Search();
    for (int source : new int[] {0, 77, 900}) {
      assertThat(search.around(source, 4)).hasSize(sphere.vertexCount());
      double[] ratios =
          IntStream.range(0, sphere.vertexCount())
              .filter(vertex -> vertex != source)
              .mapToDouble(
                  vertex ->
                      search.to(vertex)
                          / Vector3D.angle(sphere.point(source), sphere.point(vertex)))
              .toArray();
      // Twelve even directions would be off by 3.5% at most. These triangles are up to
      // right-angled.
      assertThat(Arrays.stream(ratios)).allMatch(ratio -> ratio > 0.995 && ratio < 1.085);
      assertThat(StatUtils.mean(ratios)).isLessThan(1.03);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"EXACT", "FAST"})
  void aFoldedSheetGivesTheFlatSheetsResult(KernelAccuracy accuracy) {
    MadeCohort flat = MadeCohort.draw(sheet(0), 12, 12, 1.2, 1);
    MadeCohort folded = new MadeCohort(sheet(1.4), flat.values(), flat.isCase());
    Options options = MadeCohort.kernel(accuracy);
    for (Column column : List.of(Column.PRIOR, Column.Q)) {
      assertClose(
          column.name(),
          MadeCohort.column(new Calibrated().decide(flat.problem(options, 39)), column),
          MadeCohort.column(new Calibrated().decide(folded.problem(options, 39, 50, 3)), column),
          1e-5);
    }
    Options straight = options.with(Option.DISTANCE, "straight");
    assertThat(
            PublishedTest.differing(
                new Calibrated().decide(flat.problem(straight, 39)),
                new Calibrated().decide(folded.problem(straight, 39)),
                Column.PRIOR,
                0.05))
        .isPositive();
  }

  /** 30 × 24 vertices, in pleats that lean at an angle. */
  private static Surface sheet(double angle) {
    double[] coordinates =
        IntStream.range(0, 720)
            .mapToObj(
                i ->
                    new double[] {
                      Math.floorDiv(i, 24) * Math.cos(angle),
                      i % 24,
                      Math.abs(Math.floorDiv(i, 24) % 10 - 5) * Math.sin(angle)
                    })
            .flatMapToDouble(Arrays::stream)
            .toArray();
    int[] triangles =
        IntStream.range(0, 696)
            .filter(i -> i % 24 < 23)
            .flatMap(i -> IntStream.of(i, i + 1, i + 24, i + 1, i + 25, i + 24))
            .toArray();
    BitSet all = new BitSet();
    all.set(0, 720);
    return new Surface(List.of(new Mesh(coordinates, triangles, "")), List.of(all), List.of());
  }

  /** An octahedron whose faces are quartered so many times. */
  private static Mesh sphere(int times) {
    List<Vector3D> points =
        new ArrayList<>(
            List.of(
                Vector3D.PLUS_I,
                Vector3D.MINUS_I,
                Vector3D.PLUS_J,
                Vector3D.MINUS_J,
                Vector3D.PLUS_K,
                Vector3D.MINUS_K));
    List<int[]> faces =
        IntStream.range(0, 8)
            .mapToObj(k -> new int[] {k & 1, 2 + ((k >> 1) & 1), 4 + (k >> 2)})
            .toList();
    Map<Set<Integer>, Integer> middles = new HashMap<>();
    IntBinaryOperator middle =
        (a, b) ->
            middles.computeIfAbsent(
                Set.of(a, b),
                edge -> {
                  points.add(points.get(a).add(points.get(b)).normalize());
                  return points.size() - 1;
                });
    for (int round = 0; round < times; round++) {
      faces =
          faces.stream()
              .flatMap(
                  f -> {
                    int[] m = {
                      middle.applyAsInt(f[0], f[1]),
                      middle.applyAsInt(f[1], f[2]),
                      middle.applyAsInt(f[2], f[0])
                    };
                    return Stream.of(
                        new int[] {f[0], m[0], m[2]},
                        new int[] {f[1], m[1], m[0]},
                        new int[] {f[2], m[2], m[1]},
                        m);
                  })
              .toList();
    }
    return new Mesh(
        points.stream().flatMapToDouble(point -> Arrays.stream(point.toArray())).toArray(),
        faces.stream().flatMapToInt(Arrays::stream).toArray(),
        "");
  }
}
