package napa.geometry;

import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import napa.math.Vectors;

/**
 * A Gaussian of the distance along the mesh of one series, in which each vertex counts by its area.
 * A wide one is several passes of a narrow one, whose weights take far less memory.
 */
public final class MeshSmoothing implements UnaryOperator<double[]> {
  /** A kernel of so many edges is still a Gaussian where the mesh is coarser than its mean. */
  private static final double LEAST_EDGES = 1.3;

  private final int passes;
  private final Smoother kernel;
  private final double[] areas;
  private final double[] whole;

  /** Takes the locations of one series. The voxels of a CIFTI structure have straight distances. */
  public MeshSmoothing(Surface surface, int[] locations, double sigma) {
    Optional<MeshKernels> mesh = surface.meshKernels(locations);
    double edge = surface.meshes().get(surface.series(locations[0])).meanEdge();
    passes = mesh.isEmpty() ? 1 : (int) Math.max(1, Math.pow(sigma / (LEAST_EDGES * edge), 2));
    double width = sigma / Math.sqrt(passes);
    Locations sites = Locations.of(surface, locations);
    kernel =
        mesh.map(along -> along.lay(width, 4 * width, 0))
            .orElseGet(
                () ->
                    Gaussian.of(width, 0, Axes.of(sites.distinct(), sites.size(), false))
                        .over(sites, 1));
    double[] own = Vectors.select(surface.areas(), locations);
    areas = Vectors.of(own.length, i -> own[i] > 0 ? own[i] : Double.MIN_NORMAL);
    whole = Vectors.of(areas.length, kernel.sums(areas));
  }

  /** By location: the weighted mean of the values that are present. A missing one stays missing. */
  @Override
  public double[] apply(double[] values) {
    double[] present = Vectors.of(values.length, i -> Double.isNaN(values[i]) ? 0 : 1);
    double[] weights =
        DoubleStream.of(present).allMatch(one -> one == 1) ? present : means(present);
    double[] sums = means(Vectors.of(values.length, i -> present[i] == 0 ? 0 : values[i]));
    return Vectors.of(
        values.length, i -> present[i] == 0 ? Double.NaN : (float) (sums[i] / weights[i]));
  }

  private double[] means(double[] values) {
    double[] means = values;
    for (int pass = 0; pass < passes; pass++) {
      IntToDoubleFunction sums = kernel.sums(Vectors.product(means, areas));
      means = Vectors.of(values.length, i -> sums.applyAsDouble(i) / whole[i]);
    }
    return means;
  }
}
