package napa.design;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import napa.math.Rows;
import napa.math.Vectors;
import napa.stage.Column;
import napa.stage.Shards;
import napa.stage.Tile;

/**
 * Flips the signs of whole subjects, for a one-sample t.
 *
 * @param flips the subjects that each shuffle flips
 * @param tested turns the rows into one for each subject, whose mean is tested
 */
record SignFlips(int[][] flips, Shards.Task<double[][], double[][]> tested) implements Relabelling {
  @Override
  public int count() {
    return flips.length;
  }

  @Override
  public void run(double[][] values, Tile observed, ObjIntConsumer<Tile> each) {
    double[][] subjects = tested.apply(values);
    int width = observed.size();
    GroupMoments moments = GroupMoments.of(subjects, IntStream.range(0, subjects.length).toArray());
    double[] n = moments.count();
    double[] rootMeanSquare =
        Vectors.of(
            width, i -> Math.hypot(Math.sqrt(moments.squares()[i] / n[i]), moments.mean()[i]));
    float[][] rows = Rows.standardised(subjects, new double[width], rootMeanSquare);
    double[] t = new double[width];
    Tile tests = observed.with(Column.STATISTIC, t);
    for (int first = 0; first < flips.length; first += CHUNK) {
      int[][] chunk = Arrays.copyOfRange(flips, first, Math.min(flips.length, first + CHUNK));
      float[][] flipped = new float[chunk.length][width];
      SubsetSums.add(rows, chunk, flipped, new float[0][]);
      for (int s = 0; s < chunk.length; s++) {
        for (int i = 0; i < width; i++) {
          double mean = moments.mean()[i] / rootMeanSquare[i] - 2 * flipped[s][i] / n[i];
          double variance = 1 - mean * mean;
          t[i] = variance > Rows.FLOAT_NOISE ? mean * Math.sqrt((n[i] - 1) / variance) : 0;
        }
        each.accept(tests, first + s);
      }
    }
  }
}
