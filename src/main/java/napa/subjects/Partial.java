package napa.subjects;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.math.Moments;
import napa.math.Vectors;
import napa.model.Regressor;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * How values are adjusted for a plot of what is tested: the fitted part of the other columns is
 * taken out, as in a plot of partial residuals.
 *
 * @param kept the columns that the plot shows, through its axis or its colours
 * @param names those of the other columns, as the user gave them
 */
public record Partial(List<Regressor> kept, List<Regressor> others, List<String> names)
    implements Serializable {
  public static final Partial NONE = new Partial(List.of(), List.of(), List.of());

  /** Takes a value and a weight for each row. A missing value stays missing. */
  public double[] adjusted(double[] values, double[] weights) {
    int[] rows =
        IntStream.range(0, values.length).filter(row -> !Double.isNaN(values[row])).toArray();
    if (others.isEmpty() || rows.length == 0) {
      return values;
    }
    double[] roots = Vectors.of(rows.length, k -> Math.sqrt(weights[rows[k]]));
    List<double[]> columns =
        Stream.concat(others.stream(), kept.stream())
            .map(column -> standardised(Vectors.select(column.values(), rows)))
            .toList();
    RealMatrix matrix =
        MatrixUtils.createRealMatrix(
                Stream.concat(
                        columns.stream().map(column -> Vectors.product(column, roots)),
                        Stream.of(roots))
                    .toArray(double[][]::new))
            .transpose();
    RealVector fit =
        new SingularValueDecomposition(matrix)
            .getSolver()
            .solve(
                MatrixUtils.createRealVector(Vectors.product(Vectors.select(values, rows), roots)));
    double[] adjusted = values.clone();
    for (int j = 0; j < others.size(); j++) {
      for (int k = 0; k < rows.length; k++) {
        adjusted[rows[k]] -= fit.getEntry(j) * columns.get(j)[k];
      }
    }
    return adjusted;
  }

  private static double[] standardised(double[] column) {
    Moments moments = Moments.of(column);
    return Vectors.of(
        column.length,
        k ->
            moments.squares() == 0
                ? 0
                : (column[k] - moments.mean()) / moments.standardDeviation());
  }
}
