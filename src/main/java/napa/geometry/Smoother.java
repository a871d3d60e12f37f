package napa.geometry;

/**
 * A kernel laid over some sites. It is immutable, and {@link KernelSums} works it.
 *
 * <p>Sums are taken at nodes. A site is a node, or is shared between the nodes around it. Several
 * quantities are summed at once, as the channels of one array of cells: that of node n and channel
 * c is {@code first + n·channels + c}.
 */
public interface Smoother {
  int nodes();

  /** Shares a site's value out among its nodes; {@code first} includes the channel. */
  void spread(int site, double value, double[] cells, int first, int channels);

  /** Replaces every cell by the kernel sum over the cells of its channel, itself included. */
  void blur(double[] cells, int first, int channels);

  /** The mean of a site's nodes, by the shares of {@link #spread}. */
  double read(int site, double[] cells, int first, int channels);

  /** What comes back to a site of its own value, when that is spread, blurred and read. */
  double ownWeight(int site);

  /** The square of this kernel, on the same nodes. */
  Smoother squared();
}
