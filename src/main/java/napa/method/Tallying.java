package napa.method;

import napa.space.Span;

/**
 * Counts a labelling's weighted p-values by level. Whether p exceeds 0.5 and which sign t has are
 * coin tosses, so the targets are first sorted into lists and no loop branches on either.
 */
final class Tallying {
  private static final int UP = 0;
  private static final int DOWN = 1;
  private static final int NULL = 2;

  private final Patch patch;
  private final Alternative alternative;
  private final int[][] lists;
  private final int[] sizes = new int[3];

  Tallying(Patch patch, Alternative alternative) {
    this.patch = patch;
    this.alternative = alternative;
    this.lists = new int[3][patch.targets.size()];
  }

  /** The tallies by weighting. */
  Tally[] of(Weights weights) {
    Span targets = patch.targets;
    int[] flat = new int[Levels.COUNT + 1];
    int ups = 0;
    int downs = 0;
    int nulls = 0;
    for (int k = 0; k < targets.size(); k++) {
      double t = patch.t[targets.from() + k];
      double p = patch.p[targets.from() + k];
      flat[alternative.seeks(t) ? Levels.above(p) : Levels.COUNT]++;
      int isNull = signBit(Tally.NULL_P - p);
      int isDown = signBit(t);
      lists[UP][ups] = k;
      lists[DOWN][downs] = k;
      lists[NULL][nulls] = k;
      ups += (1 - isNull) & (1 - isDown);
      downs += (1 - isNull) & isDown;
      nulls += isNull;
    }
    sizes[UP] = ups;
    sizes[DOWN] = downs;
    sizes[NULL] = nulls;
    Tally[] tallies = new Tally[Weighting.COUNT];
    for (Weighting weighting : Weighting.values()) {
      tallies[weighting.ordinal()] =
          weighting == Weighting.FLAT ? new Tally(flat, 0, 0) : tally(weights.of(weighting));
    }
    return tallies;
  }

  private Tally tally(UpDown weights) {
    int[] counts = new int[Levels.COUNT + 1];
    count(lists[UP], sizes[UP], weights.up(), counts);
    count(lists[DOWN], sizes[DOWN], weights.down(), counts);
    double[] up = weights.up();
    double[] down = weights.down();
    int[] nulls = lists[NULL];
    double nullWeight = 0;
    for (int n = 0; n < sizes[NULL]; n++) {
      nullWeight += up[nulls[n]] + down[nulls[n]];
    }
    double largest = 0;
    for (int k = 0; k < up.length; k++) {
      if (up[k] + down[k] > largest) {
        largest = up[k] + down[k];
      }
    }
    return new Tally(counts, nullWeight / 2, largest / 2);
  }

  private void count(int[] list, int size, double[] weights, int[] counts) {
    int from = patch.targets.from();
    double[] p = patch.p;
    for (int n = 0; n < size; n++) {
      counts[Levels.above(p[from + list[n]] / weights[list[n]])]++;
    }
  }

  private static int signBit(double value) {
    return (int) (Double.doubleToRawLongBits(value) >>> 63);
  }
}
