package napa.space;

/** A kernel v, laid over the sites of a neighbourhood. It holds buffers, so threads share none. */
public interface Smoother {
  /** Sets {@code into[k]} to Σ v(i, j)·values[j] over all sites j ≠ i, for the k-th target i. */
  default void sumOthers(double[] values, double[] into) {
    sumOthers(values, Distant.NONE, into);
  }

  /** The same, with distant sites among the j. The smoother must have been told where they lie. */
  void sumOthers(double[] values, Distant distant, double[] into);
}
