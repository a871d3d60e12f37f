package napa.space;

/** A kernel v, laid over the sites of a neighbourhood. It holds buffers, so threads share none. */
public interface Smoother {
  /** Sets {@code into[k]} to Σ v(i, j)·values[j] over all sites j ≠ i, for the k-th target i. */
  void sumOthers(double[] values, double[] into);
}
