package napa.procedure.calibrated;

import java.io.Serializable;
import napa.geometry.Axes;
import napa.options.Option;
import napa.procedure.TestProblem;
import napa.shard.TestedLocations;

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
    if (problem.options().value(Option.DISTANCE) == Option.Distance.STRAIGHT) {
      return straight;
    }
    return tested
        .domain()
        .meshScale(tested.locations(), axes)
        .map(
            mesh ->
                new Scale(
                    problem.bandwidth(Option.SPATIAL_BANDWIDTH, mesh.bandwidth()),
                    mesh.spacing(),
                    true,
                    mesh.others(),
                    problem.bandwidth(Option.SPATIAL_BANDWIDTH, mesh.others().bandwidth())))
        .orElse(straight);
  }
}
