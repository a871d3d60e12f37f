package napa.design;

import java.util.Arrays;
import java.util.List;
import napa.math.Rows;
import napa.math.Vectors;

/** Relabels by permuting the residuals from the covariates, and fitting the whole model to them. */
final class FreedmanLane {
  /** Where few locations share a model, several shuffles stand side by side in one fit. */
  private static final int COLUMNS = 512;

  private final LinearModel model;
  private final int[][] permutations;
  private final int[] rows;

  /** Each row's index among {@code rows}, or −1 where its value is missing. */
  private final int[] indexOf;

  private final float[][] byColumn;
  private final float[][] negatedByRow;

  FreedmanLane(LinearModel model, int[] rows, int[][] permutations) {
    this.model = model;
    this.rows = rows;
    this.permutations = permutations;
    indexOf = new int[permutations[0].length];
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
  }

  void relabel(List<double[]> residuals, List<Integer> locations, Strip strip) {
    int width = locations.size();
    float[][] observed = standardised(residuals);
    int together = Math.max(1, Math.min(permutations.length, COLUMNS / width));
    float[][] permuted = new float[rows.length][together * width];
    double inverseDfCase = 1 / model.caseDf;
    double inverseDfControl = 1 / model.controlDf;
    double noise = TwoGroups.FLOAT_NOISE / Math.pow(model.groupLength, 2);
    for (int first = 0; first < permutations.length; first += together) {
      int count = Math.min(together, permutations.length - first);
      for (int s = 0; s < count; s++) {
        for (int r = 0; r < rows.length; r++) {
          System.arraycopy(
              observed[source(permutations[first + s], r)], 0, permuted[r], s * width, width);
        }
      }
      float[][] errors = new float[2][together * width];
      float[] projection = fit(permuted, errors);
      for (int at = 0; at < count * width; at++) {
        double a = errors[0][at];
        double b = errors[1][at];
        strip.shuffled[first + at / width][locations.get(at % width)] =
            a + b > noise
                ? ShuffledTest.welch(
                    projection[at] / model.groupLength, a, b, inverseDfCase, inverseDfControl)
                : ShuffledTest.NOTHING;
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

  private float[][] standardised(List<double[]> residuals) {
    float[][] values = new float[rows.length][residuals.size()];
    for (int k = 0; k < residuals.size(); k++) {
      double[] column = residuals.get(k);
      double scale = Math.sqrt(rows.length / Vectors.dot(column, column));
      for (int r = 0; r < rows.length; r++) {
        values[r][k] = (float) (column[r] * scale);
      }
    }
    return values;
  }
}
