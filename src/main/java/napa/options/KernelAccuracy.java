package napa.options;

/** How kernel sums are computed. */
public enum KernelAccuracy {
  /** Exactly where that takes no more than a few seconds, and otherwise fast. */
  AUTO,
  EXACT,
  /** From binned neighbours, in time linear in the locations. */
  FAST;

  public KernelAccuracy resolve(boolean exactIsCheap) {
    return this != AUTO ? this : exactIsCheap ? EXACT : FAST;
  }
}
