package napa.procedure.calibrated;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import napa.geometry.Axes;
import napa.geometry.Sites;
import napa.geometry.Surface;
import napa.math.Groups;
import napa.math.Vectors;
import napa.options.Option;
import napa.procedure.TestProblem;
import napa.shard.TestedLocations;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The lengths from which {@code calibrated}'s kernels follow.
 *
 * @param bandwidth h_s
 * @param spacing ℓ
 * @param alongMesh whether both are measured along the surface, on the series that have triangles
 * @param axes those of the other series, and {@code straightBandwidth} their h_s
 */
record Scale(
    double bandwidth, double spacing, boolean alongMesh, Axes axes, double straightBandwidth)
    implements Serializable {
  static Scale of(TestProblem problem) {
    TestedLocations tested = problem.statistics().tested();
    Axes axes = problem.layout().axes();
    Scale straight =
        new Scale(
            problem.spatialBandwidth(), axes.spacing(), false, axes, problem.spatialBandwidth());
    if (!(tested.domain() instanceof Surface surface)
        || problem.options().value(Option.DISTANCE) == Option.Distance.STRAIGHT) {
      return straight;
    }
    double[] areas = surface.areas();
    List<int[]> sheets =
        Groups.of(tested.locations(), surface::series).entrySet().stream()
            .filter(series -> surface.hasTriangles(series.getKey()))
            .map(Map.Entry::getValue)
            .filter(sheet -> StatUtils.sum(Vectors.select(areas, sheet)) > 0)
            .toList();
    if (sheets.isEmpty()) {
      return straight;
    }
    double bandwidth =
        StatUtils.geometricMean(
            sheets.stream()
                .mapToDouble(
                    sheet ->
                        Axes.sheetBandwidth(
                            sheet.length, StatUtils.sum(Vectors.select(areas, sheet))))
                .toArray());
    double spacing =
        StatUtils.geometricMean(
            sheets.stream()
                .mapToDouble(sheet -> surface.meshes().get(surface.series(sheet[0])).meanEdge())
                .toArray());
    int[] rest =
        Arrays.stream(tested.locations())
            .filter(location -> !surface.hasTriangles(surface.series(location)))
            .toArray();
    Axes others =
        rest.length == 0
            ? axes
            : Axes.of(
                Sites.of(surface, rest).distinct(),
                rest.length,
                surface.cifti().isPresent() && surface.cifti().get().grid().isUpright());
    return new Scale(
        problem.bandwidth(Option.SPATIAL_BANDWIDTH, bandwidth),
        spacing,
        true,
        others,
        problem.bandwidth(Option.SPATIAL_BANDWIDTH, others.bandwidth()));
  }
}
