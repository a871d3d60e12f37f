package napa.method.calibrated;

/** A quantity that is kept apart for increases and decreases. */
record UpDown(double up, double down) {
  UpDown plus(UpDown other) {
    return new UpDown(up + other.up, down + other.down);
  }

  UpDown minus(UpDown other) {
    return new UpDown(up - other.up, down - other.down);
  }

  UpDown times(UpDown other) {
    return new UpDown(up * other.up, down * other.down);
  }

  UpDown times(double factor) {
    return new UpDown(up * factor, down * factor);
  }

  UpDown over(UpDown other) {
    return new UpDown(up / other.up, down / other.down);
  }

  UpDown atLeast(double floor) {
    return new UpDown(up > floor ? up : floor, down > floor ? down : floor);
  }

  double sum() {
    return up + down;
  }

  /** logistic(±x − midpoint), from one exponential. */
  static UpDown logistic(double x, double expMidpoint) {
    double rising = Math.exp(x > 300 ? 300 : x < -300 ? -300 : x);
    return new UpDown(rising / (rising + expMidpoint), 1 / (1 + expMidpoint * rising));
  }
}
