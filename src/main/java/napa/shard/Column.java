package napa.shard;

/** What the results can hold for each location. */
public enum Column {
  N_CASE,
  N_CONTROL,
  /** The rows with a value. */
  N,
  MEAN,
  /** The tested coefficient. */
  ESTIMATE,
  /** By HC2, or for units by CR2. */
  STANDARD_ERROR,
  /** The degrees of freedom of the ordinary t. */
  DF,
  /** The upper tail of the ordinary F. */
  P_OF_F,
  /** With covariates, the group means are adjusted for them. */
  MEAN_CASE,
  MEAN_CONTROL,
  DIFFERENCE,
  /** The squared standard error of the case mean, or its part of that of the difference. */
  CASE_SQUARED_SE,
  CONTROL_SQUARED_SE,
  /** Cohen's d, a partial correlation, or partial η². */
  EFFECT_SIZE,
  /** What a t is multiplied by to give d, or r/√(1 − r²). */
  SCALE_OF_T,
  /** The independent units with a value. */
  UNITS,
  /** Without what the choice of the location adds to them. The ends are the effect size's. */
  SHRUNKEN_ESTIMATE,
  SHRUNKEN_EFFECT_SIZE,
  SHRUNKEN_LOW,
  SHRUNKEN_HIGH,
  STATISTIC,
  AUXILIARY,
  /** The signed normal score behind p. */
  Z,
  P,
  PRIOR,
  WEIGHT,
  Q,
  /** What a family-wise method makes of z, and its corrected p. */
  ENHANCED,
  P_FWE,
  /** The first step of the bound on true discoveries at which the location counts. */
  BOUND_STEP,
  /** 1 or 0. */
  DISCOVERY,
  /** Bit k is set where the k-th of the compared methods has a discovery. */
  FOUND_BY
}
