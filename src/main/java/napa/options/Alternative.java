package napa.options;

/** Which effects, such as case minus control, are sought. */
public enum Alternative {
  TWO_SIDED(1, 1),
  GREATER(1, 0),
  LESS(0, 1);

  /** 1 if increases are sought, or else 0. */
  final double up;

  final double down;

  Alternative(double up, double down) {
    this.up = up;
    this.down = down;
  }

  /** The p of this alternative, from the two-sided one. */
  public double sided(double p, double statistic) {
    return this == TWO_SIDED ? p : seeks(statistic) ? p / 2 : 1 - p / 2;
  }

  public boolean seeks(double statistic) {
    return this == TWO_SIDED || statistic * (up - down) > 0;
  }
}
