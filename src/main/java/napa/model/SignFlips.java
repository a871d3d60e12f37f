package napa.model;

import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import napa.math.Rows;
import napa.math.Vectors;
import napa.shard.Column;
import napa.shard.Tile;

/**
 * Swaps the two halves of some pairs, which flips the signs of their differences.
 *
 * @param flips the pairs that each shuffle swaps
 */
record SignFlips(int[][] flips) implements Relabelling {
  @Override
  public int count() {
    return flips.length;
  }

  @Override
  public void run(double[][] values, Tile observed, ObjIntConsumer<Tile> each) {
    int width = observed.size();
    int[] all = IntStream.range(0, values.length / 2).toArray();
    double[][] differences = Pairs.combined(values, 1, -1);
    double[][] sums = Pairs.combined(values, 1, 1);
    GroupMoments change = GroupMoments.of(differences, all);
    GroupMoments level = GroupMoments.of(sums, all);
    double[] n = change.count();
    double[] rootMeanSquare =
        Vectors.of(width, i -> Math.hypot(Math.sqrt(change.squares()[i] / n[i]), change.mean()[i]));
    float[][] rows = Rows.standardised(differences, new double[width], rootMeanSquare);
    float[][] products = Rows.standardised(sums, level.mean(), observed.get(Column.SPREAD));
    for (int row = 0; row < rows.length; row++) {
      for (int i = 0; i < width; i++) {
        products[row][i] = observed.get(Column.SPREAD)[i] > 0 ? products[row][i] * rows[row][i] : 0;
      }
    }
    double[] t = new double[width];
    double[] tie = new double[width];
    double[] observedTie = observed.get(Column.TIE);
    Tile tests = Skew.flipped(observed).with(Column.STATISTIC, t).with(Column.TIE, tie);
    for (int first = 0; first < flips.length; first += CHUNK) {
      int[][] chunk = Relabelling.chunk(flips, first);
      float[][] flipped = new float[chunk.length][width];
      float[][] flippedProducts = new float[chunk.length][width];
      SubsetSums.add(rows, chunk, flipped, new float[0][]);
      SubsetSums.add(products, chunk, flippedProducts, new float[0][]);
      for (int s = 0; s < chunk.length; s++) {
        for (int i = 0; i < width; i++) {
          double mean = change.mean()[i] / rootMeanSquare[i] - 2 * flipped[s][i] / n[i];
          double variance = 1 - mean * mean;
          t[i] = variance > Rows.FLOAT_NOISE ? mean * Math.sqrt((n[i] - 1) / variance) : 0;
          tie[i] = observedTie[i] - 2 * flippedProducts[s][i] / n[i];
        }
        each.accept(tests, first + s);
      }
    }
  }
}
