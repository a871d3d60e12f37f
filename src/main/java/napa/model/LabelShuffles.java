package napa.model;

import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import napa.math.Rows;
import napa.math.Vectors;
import napa.shard.Column;
import napa.shard.Tile;

/**
 * Shuffles the labels of two plain groups.
 *
 * @param subsets the rows of one group in each shuffle
 * @param ofCases whether that group is the case group
 */
record LabelShuffles(int[][] subsets, boolean ofCases) implements Relabelling {
  @Override
  public int count() {
    return subsets.length;
  }

  @Override
  public void run(double[][] values, Tile observed, ObjIntConsumer<Tile> each) {
    int width = observed.size();
    double[] n1 = observed.get(Column.N_CASE);
    double[] n2 = observed.get(Column.N_CONTROL);
    double[] first = observed.get(Column.MEAN_CASE);
    double[] second = observed.get(Column.MEAN_CONTROL);
    double[] centre =
        Vectors.of(width, i -> (n1[i] * first[i] + n2[i] * second[i]) / (n1[i] + n2[i]));
    float[][] rows = Rows.standardised(values, centre, observed.get(Column.SPREAD));
    int cases = ofCases ? subsets[0].length : rows.length - subsets[0].length;
    double[] ones = Vectors.filled(width, 1);
    GroupTests tests = new GroupTests(values, observed, cases, ones, ones);
    int[][] everybody = {IntStream.range(0, rows.length).toArray()};
    GroupTests.Sums all = GroupTests.Sums.of(rows, tests.present, everybody).get(0);
    var rest = new GroupTests.Sums(new float[width], new float[width], new float[width]);
    for (int from = 0; from < count(); from += CHUNK) {
      int shuffle = from;
      for (var some : GroupTests.Sums.of(rows, tests.present, Relabelling.chunk(subsets, from))) {
        rest.setTo(all, some);
        each.accept(ofCases ? tests.of(some, rest) : tests.of(rest, some), shuffle++);
      }
    }
  }
}
