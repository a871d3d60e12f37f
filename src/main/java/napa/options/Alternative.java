package napa.options;

import napa.shard.Column;
import napa.shard.Tile;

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

  /** Replaces a tile's two-sided p-values with those of this alternative. */
  public Tile applyTo(Tile tile) {
    if (this == TWO_SIDED) {
      return tile;
    }
    double[] p = tile.get(Column.P);
    double[] statistic = tile.get(tile.has(Column.Z) ? Column.Z : Column.STATISTIC);
    return tile.with(Column.P, i -> seeks(statistic[i]) ? p[i] / 2 : 1 - p[i] / 2);
  }

  public boolean seeks(double statistic) {
    return this == TWO_SIDED || statistic * (up - down) > 0;
  }
}
