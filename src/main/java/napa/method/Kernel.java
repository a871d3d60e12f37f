package napa.method;

/** How kernel sums are computed. */
public enum Kernel {
  /** Exactly where that takes no more than a few seconds, and otherwise fast. */
  AUTO,
  EXACT,
  /** From binned neighbours, in time linear in the locations. */
  FAST;

  public Kernel resolve(boolean exactIsCheap) {
    return this != AUTO ? this : exactIsCheap ? EXACT : FAST;
  }
}
