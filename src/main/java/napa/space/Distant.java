package napa.space;

/**
 * Values at sites beyond those that a binned {@link Smoother} is laid over. Each is placed on the
 * lattice anew for every sum, so a wide halo whose values are mostly 0 costs little memory or time.
 */
@FunctionalInterface
public interface Distant {
  Distant NONE = sink -> {};

  /** Takes the value at one of some sites. A smoother without knots ignores theirs. */
  @FunctionalInterface
  interface Sink {
    void add(Sites sites, Knots knots, int site, double value);
  }

  void addTo(Sink sink);
}
