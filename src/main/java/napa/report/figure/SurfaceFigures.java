package napa.report.figure;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import napa.geometry.Surface;
import napa.report.findings.DiscoverySet;
import napa.report.findings.Findings;
import napa.report.findings.Series;
import napa.report.text.Words;

/** Views of the meshes, and projections of the series that have no triangles. */
public final class SurfaceFigures implements Drawings {
  private final Findings findings;
  private final Surface surface;
  private final List<Series> meshes;
  private final List<Series> rest;
  private final SpatialFigures projections;

  public SurfaceFigures(Findings findings, Surface surface) {
    this.findings = findings;
    this.surface = surface;
    List<Series> all = Series.of(findings);
    meshes =
        all.stream()
            .filter(own -> surface.hasTriangles(surface.series(findings.location(own.rows()[0]))))
            .toList();
    rest = all.stream().filter(series -> !meshes.contains(series)).toList();
    // A CIFTI file's structures of voxels are seen together.
    int[] rows = rest.stream().flatMapToInt(series -> Arrays.stream(series.rows())).toArray();
    projections =
        new SpatialFigures(
            findings,
            surface.cifti().isPresent() && !rest.isEmpty()
                ? List.of(new Series("Subcortical structures", rows, 0, 0))
                : rest);
  }

  @Override
  public List<Figure> ofEvidence(Layer evidence, List<DiscoverySet> clusters) {
    if (meshes.isEmpty()) {
      return projections.ofEvidence(evidence, clusters);
    }
    List<Series> shown = Series.strongest(meshes, SurfaceViews.MOST_MESHES);
    String caption =
        (clusters.isEmpty()
                ? "Nothing here is a discovery: this is the unthresholded test."
                : "Discoveries are coloured and outlined. Numbers mark the visible peaks of the largest clusters.")
            + Series.omission(shown, meshes);
    String svg = new SurfaceViews(findings, surface, evidence, clusters).draw(shown);
    Figure views = new Figure("surface", "Surface", svg, caption);
    return rest.isEmpty()
        ? List.of(views)
        : List.of(views, projections.ofEvidence(evidence, clusters).get(0));
  }

  @Override
  public Optional<Figure> ofLayer(String name, Layer layer, String meaning) {
    if (meshes.isEmpty()) {
      return projections.ofLayer(name, layer, meaning);
    }
    List<Series> shown = Series.strongest(meshes, SpatialFigures.MOST_WEIGHT_PANELS);
    String svg = new SurfaceViews(findings, surface, layer, List.of()).draw(shown);
    return Optional.of(
        new Figure(name, Words.capital(name), svg, meaning + Series.omission(shown, meshes)));
  }
}
