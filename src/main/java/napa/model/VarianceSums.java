package napa.model;

import java.io.Serializable;

/**
 * The make-up of one labelling's variances, such as the case group's share g, summed over
 * locations. Those of parts add up.
 *
 * @param departures Σ of the make-up less its expectation under equal variances
 * @param squares the same for the squares
 * @param ties Σ of the part of U's tie to the estimate that comes from covariates; in a test of the
 *     mean, Σ of the skewness
 */
public record VarianceSums(
    double count, double departures, double squares, double expectations, double ties)
    implements Serializable {
  public static final VarianceSums NONE = new VarianceSums(0, 0, 0, 0, 0);

  public VarianceSums plus(VarianceSums other) {
    return new VarianceSums(
        count + other.count,
        departures + other.departures,
        squares + other.squares,
        expectations + other.expectations,
        ties + other.ties);
  }

  public double meanDeparture() {
    return departures / Math.max(1, count);
  }

  double mean() {
    return (departures + expectations) / Math.max(1, count);
  }

  double meanTie() {
    return ties / Math.max(1, count);
  }

  double variance() {
    return count < 2 ? 0 : Math.max(0, squares / count - Math.pow(meanDeparture(), 2));
  }
}
