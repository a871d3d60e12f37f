package napa.model;

import java.io.Serializable;

/**
 * What a test's distribution depends on, given which rows have a value.
 *
 * @param residualDf the rows less the model's rank
 * @param df Bell and McCaffrey's
 * @param skewFactor Σw³, which turns the skewness of the values into that of the estimate
 * @param upper the rows that raise the estimate, such as the cases; {@code lower} are the others
 * @param caseDf Bell and McCaffrey's for the cases' part of the variance, if there are groups
 */
public record DegreesOfFreedom(
    double residualDf,
    double df,
    double skewFactor,
    Side upper,
    Side lower,
    double caseDf,
    double controlDf)
    implements Serializable {
  /**
   * The rows on one side of a contrast.
   *
   * @param share their part of the estimate's variance if all rows are equally noisy
   * @param inverseDf 1/ν, for their part of HC2's variance
   * @param residualDf Σ(1 − h)
   */
  public record Side(double share, double inverseDf, double residualDf) implements Serializable {}

  /** That of two plain groups, in closed form. */
  static DegreesOfFreedom ofSizes(double n1, double n2) {
    Side upper = new Side(n2 / (n1 + n2), 1 / (n1 - 1), n1 - 1);
    Side lower = new Side(n1 / (n1 + n2), 1 / (n2 - 1), n2 - 1);
    return new DegreesOfFreedom(
        n1 + n2 - 2,
        1 / (upper.share * upper.share / (n1 - 1) + lower.share * lower.share / (n2 - 1)),
        (1 / n1 - 1 / n2) / Math.sqrt(1 / n1 + 1 / n2),
        upper,
        lower,
        n1 - 1,
        n2 - 1);
  }
}
