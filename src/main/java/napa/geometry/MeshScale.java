package napa.geometry;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import napa.math.Groups;
import napa.math.Vectors;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The scales of the tested vertices, as geometric means over their meshes.
 *
 * @param bandwidth h_s
 * @param spacing ℓ, the mean length of an edge
 * @param others the axes of the series without triangles, or failing those of all
 */
public record MeshScale(double bandwidth, double spacing, Axes others) {
  static Optional<MeshScale> of(Surface surface, int[] tested, Axes straight) {
    double[] areas = surface.areas();
    List<int[]> sheets =
        Groups.of(tested, surface::series).entrySet().stream()
            .filter(series -> surface.hasTriangles(series.getKey()))
            .map(Map.Entry::getValue)
            .filter(sheet -> StatUtils.sum(Vectors.select(areas, sheet)) > 0)
            .toList();
    if (sheets.isEmpty()) {
      return Optional.empty();
    }
    double[] bandwidths =
        sheets.stream()
            .mapToDouble(
                sheet ->
                    Axes.sheetBandwidth(sheet.length, StatUtils.sum(Vectors.select(areas, sheet))))
            .toArray();
    double[] spacings =
        sheets.stream()
            .mapToDouble(sheet -> surface.meshes().get(surface.series(sheet[0])).meanEdge())
            .toArray();
    int[] rest =
        Arrays.stream(tested)
            .filter(location -> !surface.hasTriangles(surface.series(location)))
            .toArray();
    Axes others =
        rest.length == 0
            ? straight
            : Axes.of(
                Locations.of(surface, rest).distinct(),
                rest.length,
                surface.cifti().isPresent() && surface.cifti().get().grid().isUpright());
    return Optional.of(
        new MeshScale(
            StatUtils.geometricMean(bandwidths), StatUtils.geometricMean(spacings), others));
  }
}
