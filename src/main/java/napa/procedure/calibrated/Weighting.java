package napa.procedure.calibrated;

/** The ways in which {@code calibrated} can weight p-values. A tie goes to the earlier one. */
public enum Weighting {
  FLAT("it gives every p-value the same weight"),
  AUXILIARY("it draws on the tests at locations with a similar auxiliary statistic"),
  JOINT("it draws on the tests that are close both in space and in the auxiliary statistic"),
  LOCAL(
      "it draws on the tests that are close both in space and in the auxiliary statistic, and"
          + " favours locations whose nearest neighbours differ in the same direction"),
  REGION("it favours locations in a compact region that differs as a whole"),
  WIDE_REGION("it favours locations in a wide region that differs as a whole"),
  NODE("it favours the edges of a node whose other edges differ in the same direction"),
  BOTH_NODES(
      "it favours the edges between two nodes whose other edges differ in the same direction");

  /** The most that one kind of domain has. */
  static final int COUNT = WIDE_REGION.ordinal() + 1;

  private final String meaning;

  Weighting(String meaning) {
    this.meaning = meaning;
  }

  public String meaning() {
    return meaning;
  }

  /** Its place among the weightings of its kind of domain, of which flat is always the first. */
  int slot() {
    return ordinal() < COUNT ? ordinal() : ordinal() - COUNT + 1;
  }

  /** Such weights count double in V, and take no part in the global test. */
  public boolean usesOwnEvidence() {
    return this == REGION || this == WIDE_REGION;
  }

  /**
   * The largest p that can be rejected. Those above 0.5 measure the null mass instead.
   *
   * @param allowed by {@code --max-p}
   */
  double largestP(double allowed) {
    return Math.min(allowed, this == FLAT ? Math.nextDown(1.0) : Tally.NULL_P);
  }
}
