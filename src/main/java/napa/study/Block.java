package napa.study;

import java.io.Serializable;
import java.util.Arrays;
import napa.design.Design;
import napa.design.MeasuredTile;
import napa.math.Vectors;
import napa.pipeline.TileValues;
import napa.space.Sites;

/** Some locations' values, by row and then location. */
record Block(Sites sites, double[][] values) implements Serializable {

  static Block of(TileValues tile) {
    double[][] values = new double[tile.scansByRow().length][tile.sites().size()];
    for (int row = 0; row < values.length; row++) {
      tile.read(row, 0, values[row]);
    }
    return new Block(tile.sites(), values);
  }

  Block select(int[] columns) {
    return new Block(
        sites.select(columns),
        Arrays.stream(values).map(row -> Vectors.select(row, columns)).toArray(double[][]::new));
  }

  /** The values that are present at one location. */
  double[] column(int i) {
    return Arrays.stream(values).mapToDouble(row -> row[i]).filter(Double::isFinite).toArray();
  }

  MeasuredTile measure(Design design) {
    return MeasuredTile.of(
        design,
        sites,
        (row, from, into) -> System.arraycopy(values[row], from, into, 0, into.length),
        false);
  }
}
