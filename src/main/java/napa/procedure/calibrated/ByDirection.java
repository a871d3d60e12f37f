package napa.procedure.calibrated;

import napa.options.Alternative;

/** A quantity that is kept apart for increases and decreases. */
record ByDirection(double up, double down) {
  static ByDirection sought(Alternative alternative) {
    return new ByDirection(alternative.seeks(1) ? 1 : 0, alternative.seeks(-1) ? 1 : 0);
  }

  ByDirection atLeast(ByDirection other) {
    return new ByDirection(Math.max(up, other.up), Math.max(down, other.down));
  }

  ByDirection plus(ByDirection other) {
    return new ByDirection(up + other.up, down + other.down);
  }

  ByDirection minus(ByDirection other) {
    return new ByDirection(up - other.up, down - other.down);
  }

  ByDirection times(ByDirection other) {
    return new ByDirection(up * other.up, down * other.down);
  }

  ByDirection times(double factor) {
    return new ByDirection(up * factor, down * factor);
  }

  ByDirection over(ByDirection other) {
    return new ByDirection(up / other.up, down / other.down);
  }

  ByDirection atLeast(double floor) {
    return new ByDirection(up > floor ? up : floor, down > floor ? down : floor);
  }

  double sum() {
    return up + down;
  }

  /** logistic(±x − midpoint), from one exponential. */
  static ByDirection logistic(double x, double expMidpoint) {
    double rising = Math.exp(x > 300 ? 300 : x < -300 ? -300 : x);
    return new ByDirection(rising / (rising + expMidpoint), 1 / (1 + expMidpoint * rising));
  }
}
