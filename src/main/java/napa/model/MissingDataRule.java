package napa.model;

import java.io.Serializable;
import java.util.stream.IntStream;
import napa.math.Vectors;
import org.apache.commons.lang3.math.NumberUtils;

/**
 * The one rule for how many values a location needs.
 *
 * @param complete whether a single missing value leaves it untested
 * @param share of the rows of each cell of the contrast
 */
public record MissingDataRule(boolean complete, double share) implements Serializable {
  public static final MissingDataRule HALF = new MissingDataRule(false, 0.5);
  private static final int LEAST_UNITS = 3;

  /** Whether every cell keeps its share of the rows, in three units if it has as many. */
  boolean suffices(int[] rows, int[] cells, Units units) {
    int[][] present = count(rows, cells, units);
    int[][] all = count(Vectors.indices(cells.length), cells, units);
    return IntStream.range(0, all.length)
        .allMatch(
            cell ->
                suffices(present[cell][0], all[cell][0])
                    && present[cell][1] >= Math.min(LEAST_UNITS, all[cell][1]));
  }

  /** For one cell of independent rows. */
  boolean suffices(double present, int all) {
    return present >= Math.min(LEAST_UNITS, all) && present >= share * all - 1e-9;
  }

  /** By cell: the rows, and the units that they lie in. */
  private static int[][] count(int[] rows, int[] cells, Units units) {
    int[][] counts = new int[NumberUtils.max(cells) + 1][2];
    int[] nextUnit = new int[counts.length];
    for (int row : rows) {
      int cell = cells[row];
      counts[cell][0]++;
      counts[cell][1] += units.ofRow()[row] >= nextUnit[cell] ? 1 : 0;
      nextUnit[cell] = units.ofRow()[row] + 1;
    }
    return counts;
  }
}
