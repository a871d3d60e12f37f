package napa.space;

import java.io.Serializable;
import java.util.Arrays;

/**
 * Sites shared linearly between two neighbouring knots of a further axis. The kernel on that axis
 * is the dot product of two sites' shares.
 *
 * @param lower each site's lower knot
 * @param upperShare the share that goes to the knot above it
 */
public record Knots(int count, int[] lower, double[] upperShare) implements Serializable {

  /** Shares out positions from 0 to {@code count − 1}. */
  public static Knots at(int count, double[] positions) {
    int[] lower = Arrays.stream(positions).mapToInt(at -> Math.min((int) at, count - 2)).toArray();
    double[] upperShare = new double[lower.length];
    Arrays.setAll(upperShare, i -> positions[i] - lower[i]);
    return new Knots(count, lower, upperShare);
  }

  public double kernel(int i, int j) {
    double a = upperShare[i];
    double b = upperShare[j];
    return switch (lower[j] - lower[i]) {
      case 0 -> (1 - a) * (1 - b) + a * b;
      case 1 -> a * (1 - b);
      case -1 -> (1 - a) * b;
      default -> 0;
    };
  }

  /** Adds a site's value to the totals by knot. */
  public void spread(int site, double value, double[] totals) {
    totals[lower[site]] += (1 - upperShare[site]) * value;
    totals[lower[site] + 1] += upperShare[site] * value;
  }

  /** The kernel sum at a site, from totals by knot, without the site's own value. */
  public double sumOthers(int site, double ownValue, double[] totals) {
    double upper = upperShare[site];
    return (1 - upper) * (totals[lower[site]] - (1 - upper) * ownValue)
        + upper * (totals[lower[site] + 1] - upper * ownValue);
  }
}
