package napa.report;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import napa.math.Groups;
import napa.math.Vectors;
import napa.space.Domain;
import napa.space.Grid;
import napa.space.Surface;
import napa.space.Voxels;

/** Finds the connected discoveries of one sign. Separate series never connect. */
final class Clusters {
  private final Findings findings;
  private final Components components;
  private final int[] found;

  private Clusters(Findings findings) {
    this.findings = findings;
    this.components = new Components(findings.signedDiscoveries());
    this.found =
        IntStream.range(0, findings.size()).filter(row -> components.sign(row) != 0).toArray();
  }

  /** The largest first, and among equals the one with the stronger peak. */
  static List<Area> of(Findings findings) {
    Clusters clusters = new Clusters(findings);
    Domain domain = findings.domain();
    if (domain instanceof Voxels voxels) {
      clusters.linkFaces(voxels);
    } else if (hasEdges(domain)) {
      clusters.linkEdges((Surface) domain);
    } else {
      Groups.of(clusters.found, row -> domain.series(findings.location(row)))
          .values()
          .forEach(clusters::linkSeries);
    }
    return Groups.of(clusters.found, clusters.components::root).values().stream()
        .map(rows -> Area.of(findings, rows))
        .sorted(
            Comparator.comparingInt((Area area) -> -area.size())
                .thenComparing((a, b) -> Area.compareStrength(findings, b.peak(), a.peak()))
                .thenComparingInt(Area::peak))
        .toList();
  }

  /** What makes two locations neighbours, in words. */
  static String rule(Domain domain) {
    if (domain instanceof Voxels) {
      return "voxels that share a face";
    }
    if (hasEdges(domain)) {
      return "vertices that share an edge";
    }
    return domain.dimensions() == 1 ? "consecutive positions" : "points within 1.5 typical steps";
  }

  private static boolean hasEdges(Domain domain) {
    return domain instanceof Surface surface
        && surface.meshes().stream().allMatch(mesh -> mesh.triangles().length > 0);
  }

  private void linkFaces(Voxels voxels) {
    Grid grid = voxels.grid();
    int[] rowAt = new int[grid.voxelCount()];
    Arrays.fill(rowAt, -1);
    for (int row : found) {
      rowAt[voxels.offset(findings.location(row))] = row;
    }
    for (int row : found) {
      int offset = voxels.offset(findings.location(row));
      for (int axis = 0; axis < 3; axis++) {
        if (grid.index(offset, axis) > 0) {
          components.link(row, rowAt[offset - grid.stride(axis)]);
        }
      }
    }
  }

  private void linkEdges(Surface surface) {
    int[] rows = findings.rows();
    int[] ends = surface.edges();
    for (int end = 0; end < ends.length; end += 2) {
      components.link(rows[ends[end]], rows[ends[end + 1]]);
    }
  }

  private void linkSeries(int[] rows) {
    double[][] series = seriesAround(findings.location(rows[0]));
    Spacing spacing = Spacing.of(series);
    double[] steps = spacing.steps().clone();
    double[][] coordinates = findings.tested().sites().coordinates().clone();
    for (int axis = 0; spacing.grid() && axis < steps.length; axis++) {
      double[] values = Vectors.distinct(series[axis]);
      if (Spacing.isUneven(values)) {
        double[] own = coordinates[axis];
        coordinates[axis] = Vectors.of(own.length, row -> Vectors.countBelow(values, own[row]));
        steps[axis] = 1;
      }
    }
    if (steps.length > 1) {
      NearbyPoints.link(coordinates, steps, rows, components);
      return;
    }
    for (int i = 1; i < rows.length; i++) {
      double gap = coordinates[0][rows[i]] - coordinates[0][rows[i - 1]];
      if (findings.location(rows[i]) == findings.location(rows[i - 1]) + 1
          && gap <= NearbyPoints.REACH * steps[0]) {
        components.link(rows[i], rows[i - 1]);
      }
    }
  }

  /** The coordinates of a location's whole series, tested or not. */
  private double[][] seriesAround(int location) {
    Domain domain = findings.domain();
    int first = location;
    int end = location;
    while (first > 0 && domain.series(first - 1) == domain.series(location)) {
      first--;
    }
    while (end < domain.size() && domain.series(end) == domain.series(location)) {
      end++;
    }
    int start = first;
    int count = end - first;
    return IntStream.range(0, domain.dimensions())
        .mapToObj(axis -> Vectors.of(count, i -> domain.coordinate(start + i, axis)))
        .toArray(double[][]::new);
  }
}
