package napa.report.findings;

import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import napa.geometry.Domain;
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

  public static Optional<NearestRegion> of(DiscoverySet area) {
    Findings findings = area.findings();
    Atlas atlas = Objects.requireNonNull(findings.anatomy().atlas());
    Domain domain = findings.domain();
    int peak = findings.location(area.peak());
    int series = domain.series(peak);
    int own = domain.atlasIndex(peak);
    return (atlas.regions()[own] != 0 ? IntStream.of(own) : domain.atlasIndicesNear(peak, FARTHEST))
        .filter(index -> atlas.regions()[index] != 0)
        .mapToObj(
            index ->
                new NearestRegion(
                    atlas.name(series, atlas.regions()[index]),
                    Math.sqrt(
                        StatUtils.sumSq(
                            Vectors.of(
                                3,
                                axis -> domain.atlasPosition(index, axis) - area.position(axis))))))
        .filter(region -> region.distance <= FARTHEST)
        .min(
            Comparator.comparingDouble(NearestRegion::distance).thenComparing(NearestRegion::name));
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
}
