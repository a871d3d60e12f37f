package napa.method;

/** The numbers that a method chooses for itself unless the user sets them. */
public enum Tuning {
  SPATIAL_BANDWIDTH,
  AUXILIARY_BANDWIDTH,
  TAU,
  /** Multiplies the bandwidths that were chosen. Studies use it to test sensitivity. */
  BANDWIDTH_FACTOR
}
