package napa.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import napa.math.Rows;
import napa.math.Vectors;
import napa.shard.Column;
import napa.shard.Tile;

/**
 * Relabels by permuting the residuals from the covariates, and fitting the whole model to them.
 * Each pattern of missing values has a model of its own.
 */
record FreedmanLane(AdjustedGroups design, int[][] permutations) implements Relabelling {
  /** Where few locations share a model, several shuffles stand side by side in one fit. */
  private static final int COLUMNS = 512;

  /** The locations that have the same subjects, and their residuals in units of their spread. */
  private static final class Pattern {
    private final LinearModel model;
    private final int[] rows;
    private final int[] locations;

    /** Each row's index among {@code rows}, or −1 where its value is missing. */
    private final int[] indexOf;

    private final float[][] residuals;
    private final float[][] byColumn;
    private final float[][] negatedByRow;

    Pattern(LinearModel model, int[] rows, int[] locations, double[][] values) {
      this.model = model;
      this.rows = rows;
      this.locations = locations;
      indexOf = new int[values.length];
      Arrays.fill(indexOf, -1);
      byColumn = new float[model.basis.size()][rows.length];
      negatedByRow = new float[rows.length][model.basis.size()];
      for (int r = 0; r < rows.length; r++) {
        indexOf[rows[r]] = r;
        for (int column = 0; column < byColumn.length; column++) {
          byColumn[column][r] = (float) model.basis.get(column)[r];
          negatedByRow[r][column] = -byColumn[column][r];
        }
      }
      residuals = new float[rows.length][locations.length];
      for (int k = 0; k < locations.length; k++) {
        int i = locations[k];
        double[] column = model.reduced(Vectors.of(rows.length, r -> values[rows[r]][i]));
        double scale = Math.sqrt(rows.length / Vectors.dot(column, column));
        for (int r = 0; r < rows.length; r++) {
          residuals[r][k] = (float) (column[r] * scale);
        }
      }
    }

    /** Fills in the difference and its two squared errors: by shuffle, then location. */
    void test(int[][] orders, double[][] differences, double[][] a, double[][] b) {
      int width = locations.length;
      int together = Math.max(1, Math.min(orders.length, COLUMNS / width));
      float[][] permuted = new float[rows.length][together * width];
      double noise = Rows.FLOAT_NOISE / Math.pow(model.groupLength, 2);
      for (int first = 0; first < orders.length; first += together) {
        int count = Math.min(together, orders.length - first);
        for (int s = 0; s < count; s++) {
          for (int r = 0; r < rows.length; r++) {
            System.arraycopy(
                residuals[source(orders[first + s], r)], 0, permuted[r], s * width, width);
          }
        }
        float[][] errors = new float[2][together * width];
        float[] projection = fit(permuted, errors);
        for (int s = 0, at = 0; s < count; s++) {
          for (int k = 0; k < width; k++, at++) {
            boolean testable = errors[0][at] + errors[1][at] > noise;
            differences[first + s][locations[k]] = projection[at] / model.groupLength;
            a[first + s][locations[k]] = testable ? errors[0][at] : 0;
            b[first + s][locations[k]] = testable ? errors[1][at] : 0;
          }
        }
      }
    }

    /** Following a permutation past the missing rows gives a uniform permutation of the others. */
    private int source(int[] permutation, int r) {
      int row = permutation[rows[r]];
      while (indexOf[row] < 0) {
        row = permutation[row];
      }
      return indexOf[row];
    }

    /** Adds up the groups' parts of the HC2 variance, and returns the projection on the group. */
    private float[] fit(float[][] values, float[][] errors) {
      float[][] projections = new float[byColumn.length][values[0].length];
      for (int column = 0; column < byColumn.length; column++) {
        Rows.addCombination(projections[column], byColumn[column], values);
      }
      for (int r = 0; r < rows.length; r++) {
        Rows.addCombination(values[r], negatedByRow[r], projections);
        Rows.addSquare(errors[model.isCase[r] ? 0 : 1], (float) model.errorWeights[r], values[r]);
      }
      return projections[byColumn.length - 1];
    }
  }

  @Override
  public int count() {
    return permutations.length;
  }

  @Override
  public void run(double[][] values, Tile observed, ObjIntConsumer<Tile> each) {
    Map<BitSet, int[]> patterns = AdjustedGroups.byPresentRows(values);
    double[][][] found = new double[3][Math.min(CHUNK, count())][observed.size()];
    for (int first = 0; first < count(); first += CHUNK) {
      int[][] chunk = Relabelling.chunk(permutations, first);
      patterns.forEach(
          (present, locations) -> {
            int[] rows = present.stream().toArray();
            new Pattern(design.model(rows), rows, locations, values)
                .test(chunk, found[0], found[1], found[2]);
          });
      for (int s = 0; s < chunk.length; s++) {
        each.accept(
            observed
                .with(Column.DIFFERENCE, found[0][s])
                .with(Column.CASE_SQUARED_SE, found[1][s])
                .with(Column.CONTROL_SQUARED_SE, found[2][s]),
            first + s);
      }
    }
  }
}
