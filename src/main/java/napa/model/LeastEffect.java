package napa.model;

import java.io.Serializable;
import napa.math.Tails;
import napa.math.Vectors;
import napa.shard.Column;
import napa.shard.Tile;

/**
 * Tests whether an effect d lies beyond ±D. The observed z is multiplied by max(0, 1 − D/|d|),
 * which leaves the part of it that the excess over D accounts for. The shuffles stay as they are.
 */
public record LeastEffect(double size) implements Serializable {
  public static final LeastEffect NONE = new LeastEffect(0);

  public double[] applyTo(double[] z, Fit observed) {
    return size == 0
        ? z
        : Vectors.of(
            z.length, i -> z[i] * excess(observed.effects()[0][i] / observed.lengths()[i]));
  }

  /** The same for ordinary tests, by way of their two-sided p. */
  public Tile applyTo(Tile tests) {
    return size == 0
        ? tests
        : tests.with(
            Column.P,
            i ->
                Tails.normal(
                    Tails.normalScore(tests.get(Column.P)[i])
                        * excess(tests.get(Column.ESTIMATE)[i])));
  }

  private double excess(double estimate) {
    return Math.max(0, 1 - size / Math.abs(estimate));
  }
}
