package napa.report.findings;

import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import napa.geometry.Domain;
import napa.geometry.Grid;
import napa.geometry.Voxels;
import napa.io.atlas.Atlas;
import napa.math.Numerals;
import napa.math.Vectors;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The atlas's region at a peak or, where it has none, the nearest one.
 *
 * @param distance in millimetres, along a straight line
 */
public record NearestRegion(String name, double distance) {
  private static final double FARTHEST = 20;

  public static Optional<NearestRegion> of(Area area) {
    Findings findings = area.findings();
    Atlas atlas = Objects.requireNonNull(findings.anatomy().atlas());
    Domain domain = findings.domain();
    int peak = findings.location(area.peak());
    int series = domain.series(peak);
    if (domain instanceof Voxels voxels) {
      return nearest(
          atlas,
          0,
          atlas.regions()[voxels.offset(peak)] != 0
              ? IntStream.of(voxels.offset(peak))
              : around(voxels.grid(), voxels.offset(peak)),
          (offset, axis) -> voxels.grid().world(offset, axis) - area.position(axis));
    }
    IntStream candidates =
        atlas.regions()[peak] != 0
            ? IntStream.of(peak)
            : IntStream.range(0, domain.size())
                .filter(location -> domain.series(location) == series);
    return nearest(
        atlas,
        series,
        candidates,
        (location, axis) -> domain.position(location, axis) - area.position(axis));
  }

  /** For a sentence. */
  public String phrase() {
    return distance == 0
        ? "in the region " + name
        : "%s mm from the region %s".formatted(Numerals.brief(distance, 2), name);
  }

  /** For a table. */
  public String cell() {
    return distance == 0 ? name : "%s mm from %s".formatted(Numerals.brief(distance, 2), name);
  }

  private static Optional<NearestRegion> nearest(
      Atlas atlas, int series, IntStream places, ToDoubleBiFunction<Integer, Integer> gap) {
    return places
        .filter(place -> atlas.regions()[place] != 0)
        .mapToObj(
            place ->
                new NearestRegion(
                    atlas.name(series, atlas.regions()[place]),
                    Math.sqrt(
                        StatUtils.sumSq(Vectors.of(3, axis -> gap.applyAsDouble(place, axis))))))
        .filter(region -> region.distance <= FARTHEST)
        .min(
            Comparator.comparingDouble(NearestRegion::distance).thenComparing(NearestRegion::name));
  }

  private static IntStream around(Grid grid, int centre) {
    IntStream offsets = IntStream.of(0);
    for (int axis = 0; axis < 3; axis++) {
      int reach = (int) (FARTHEST / grid.voxelSize(axis));
      int from = Math.max(0, grid.index(centre, axis) - reach);
      int to = Math.min(grid.shape()[axis] - 1, grid.index(centre, axis) + reach);
      int stride = grid.stride(axis);
      offsets =
          offsets.flatMap(
              offset -> IntStream.rangeClosed(from, to).map(index -> offset + index * stride));
    }
    return offsets;
  }
}
