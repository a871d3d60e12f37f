package napa.model;

import java.io.Serializable;

/**
 * How many relabellings are wanted, and their seed.
 *
 * @param growing whether a small problem gets more than are wanted
 */
public record Shuffles(int wanted, long seed, boolean growing) implements Serializable {
  public static final Shuffles NONE = new Shuffles(0, 0);

  public Shuffles(int wanted, long seed) {
    this(wanted, seed, false);
  }

  /** A few hundred leave much to the seed, and few locations can afford more. */
  public Shuffles forLocations(int m) {
    return new Shuffles(growing ? Math.max(wanted, Math.min(1999, 10_000_000 / m)) : wanted, seed);
  }
}
