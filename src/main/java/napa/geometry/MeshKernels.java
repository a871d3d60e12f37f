package napa.geometry;

/** Lays Gaussian kernels over some vertices, by their distances along the mesh. */
public interface MeshKernels {
  /** The sums are taken at landmarks with this spacing, or for 0 at every vertex. */
  Smoother lay(double width, double cutoff, double spacing);
}
