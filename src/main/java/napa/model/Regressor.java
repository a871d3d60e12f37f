package napa.model;

import java.io.Serializable;
import napa.math.Vectors;

/**
 * One column of a model matrix.
 *
 * @param rounding how far a value may lie from the one that was meant; 0 unless a file rounded it
 */
public record Regressor(String name, double[] values, double rounding) implements Serializable {
  public Regressor(String name, double[] values) {
    this(name, values, 0);
  }

  public static Regressor intercept(int rows) {
    return new Regressor("mean", Vectors.filled(rows, 1));
  }

  public Regressor centred() {
    return new Regressor(name, Vectors.centred(values), rounding);
  }

  /** Their interaction. */
  public Regressor times(Regressor other) {
    return new Regressor(name + " × " + other.name, Vectors.product(values, other.values));
  }

  Regressor times(double factor) {
    return new Regressor(
        name, Vectors.of(values.length, row -> factor * values[row]), Math.abs(factor) * rounding);
  }

  Regressor plus(Regressor other) {
    return new Regressor(
        name,
        Vectors.of(values.length, row -> values[row] + other.values[row]),
        Math.hypot(rounding, other.rounding)
            + Basis.LAST_DIGITS * Math.sqrt(Vectors.dot(values, values) / values.length));
  }
}
