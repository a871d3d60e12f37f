package napa.shard;

/** What a {@link Tile} can hold for each of its locations. */
public enum Column {
  N_CASE,
  N_CONTROL,
  /** With covariates, the group means are adjusted for them. */
  MEAN_CASE,
  MEAN_CONTROL,
  DIFFERENCE,
  /** The squared standard error of the case mean, or its part of that of the difference. */
  CASE_SQUARED_SE,
  CONTROL_SQUARED_SE,
  /** What {@link #CASE_SQUARED_SE} is expected to be where the noise has a variance of 1. */
  CASE_UNIT_ERROR,
  CONTROL_UNIT_ERROR,
  /** The control mean's weight in the mean of both that is uncorrelated with the difference. */
  CONTROL_WEIGHT,
  /** The standard deviation of both groups as one sample, about the covariates' fit; divisor n. */
  SPREAD,
  /** κ, the skewness of the same. */
  SKEWNESS,
  /** What κ is multiplied by in the skewness of the difference. */
  SKEW_FACTOR,
  /** The correlation of the pairs' sums with their differences, the latter taken about 0. */
  TIE,
  /** The degrees of freedom of {@link #CASE_SQUARED_SE}: n − 1, or fewer with covariates. */
  CASE_DF,
  CONTROL_DF,
  /** Cohen's d: the difference over the pooled standard deviation, or over that of the pairs. */
  EFFECT_SIZE,
  DF,
  STATISTIC,
  AUXILIARY,
  /** The signed normal score behind p. */
  Z,
  P,
  PRIOR,
  WEIGHT,
  Q,
  /** 1 or 0. */
  DISCOVERY,
  /** Bit k is set where the k-th of the compared methods has a discovery. */
  FOUND_BY
}
