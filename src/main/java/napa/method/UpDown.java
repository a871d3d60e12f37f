package napa.method;

/** A quantity that {@code calibrated} keeps apart for increases and decreases. */
record UpDown(double up, double down) {
  /** A hit is a p-value of at most this. A null location has half of it in each direction. */
  static final double HIT = 0.1;

  static final UpDown NULL_RATE = new UpDown(HIT / 2, HIT / 2);

  /** A prior rate weighs as much as this many locations. */
  static final double PRIOR_LOCATIONS = 10;

  /** The rate of hits, drawn towards this one; {@code inverseTotal} is 1/(Σv + 10). */
  UpDown updated(double hitsUp, double hitsDown, double inverseTotal) {
    return new UpDown(
        (hitsUp + PRIOR_LOCATIONS * up) * inverseTotal,
        (hitsDown + PRIOR_LOCATIONS * down) * inverseTotal);
  }

  /** From rates to π: what the null locations do not explain. */
  UpDown shares(double floor) {
    double fromNulls = HIT / 2 * (1 - (up + down - HIT) * (1 / (1 - HIT)));
    return new UpDown(Math.max(up - fromNulls, floor), Math.max(down - fromNulls, floor));
  }

  /** From π to its odds. */
  UpDown odds() {
    double inverse = 1 / Math.max(1 - up - down, 0.05);
    return new UpDown(up * inverse, down * inverse);
  }

  /** From odds back to rates. */
  UpDown rates() {
    double inverse = 1 / (1 + up + down);
    return new UpDown((up + HIT / 2) * inverse, (down + HIT / 2) * inverse);
  }

  UpDown times(UpDown other) {
    return new UpDown(up * other.up, down * other.down);
  }
}
