package napa.model;

import java.io.Serializable;

/**
 * How many relabellings are wanted, and their seed.
 *
 * @param growing whether there may be more, for a small problem or a result that is not settled
 */
public record Shuffles(int wanted, long seed, boolean growing) implements Serializable {
  public static final Shuffles NONE = new Shuffles(0, 0);

  /** Doubling ends here. */
  public static final int MOST_DOUBLED = 3999;

  public Shuffles(int wanted, long seed) {
    this(wanted, seed, false);
  }

  /** A few hundred leave much to the seed, and few locations can afford more. */
  public Shuffles forLocations(int m) {
    int affordable = Math.min(1999, 10_000_000 / Math.max(1, m));
    return new Shuffles(growing ? Math.max(wanted, affordable) : wanted, seed, growing);
  }
}
