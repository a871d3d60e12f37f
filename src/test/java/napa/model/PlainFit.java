package napa.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import napa.math.Groups;
import napa.math.Vectors;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/** A model at one location by the textbook's dense matrices, with a column for each stratum. */
final class PlainFit {
  /** Of each whitened row. */
  final int[] units;

  final double[] nullResiduals;
  private final int q;
  private final RealMatrix coefficients;
  private final RealMatrix residualMaker;

  /** For each unit, M_gg^(−1/2)·w_g on its rows and 0 elsewhere. */
  private final List<RealMatrix> adjusted = new ArrayList<>();

  /** The tested columns must be the first of the matrix, and only single rows may be weighted. */
  PlainFit(Model model, double[] values) {
    int[] unitOf = model.units().ofRow();
    double r = model.units().correlation();
    int[] rows =
        IntStream.range(0, values.length)
            .filter(row -> !Double.isNaN(values[row] + values[r == 1 ? row ^ 1 : row]))
            .toArray();
    List<double[]> whitening = new ArrayList<>();
    List<Integer> owners = new ArrayList<>();
    for (int[] own : Groups.of(rows, row -> unitOf[row]).values()) {
      int n = own.length;
      double theta = 1 - Math.sqrt((1 - r) / (1 - r + n * r));
      for (int row : model.collapses() ? new int[] {-1} : own) {
        double[] weights = new double[values.length];
        for (int other : own) {
          weights[other] =
              row < 0 ? Math.sqrt(n / (1 + (n - 1) * r)) / n : (other == row ? 1 : 0) - theta / n;
        }
        whitening.add(
            n == 1 ? Vectors.scaled(weights, Math.sqrt(model.units().weights()[own[0]])) : weights);
        owners.add(unitOf[own[0]]);
      }
    }
    units = owners.stream().mapToInt(unit -> unit).toArray();
    q = model.tested().size();
    int[] strata = model.matrix().strata();
    List<double[]> columns = new ArrayList<>();
    model.matrix().columns().forEach(column -> columns.add(column.values()));
    IntStream.of(strata)
        .distinct()
        .skip(1)
        .forEach(
            s ->
                columns.add(
                    Vectors.centred(Vectors.of(strata.length, row -> strata[row] == s ? 1 : 0))));
    RealMatrix white = matrix(whitening);
    RealMatrix x = white.multiply(matrix(columns).transpose());
    int n = units.length;
    coefficients = inverse(x).getSubMatrix(0, q - 1, 0, n - 1);
    residualMaker = residualMaker(x);
    double[] y = white.operate(Arrays.stream(values).map(v -> Double.isNaN(v) ? 0 : v).toArray());
    nullResiduals =
        q == columns.size()
            ? y
            : residualMaker(x.getSubMatrix(0, n - 1, q, columns.size() - 1)).operate(y);
    // Made to have the identity as their covariance, as the degrees of freedom assume.
    RealMatrix w = root(coefficients.multiply(coefficients.transpose())).multiply(coefficients);
    for (int[] own : Groups.of(Vectors.indices(n), row -> units[row]).values()) {
      RealMatrix a = MatrixUtils.createRealMatrix(q, n);
      RealMatrix root = root(residualMaker.getSubMatrix(own, own));
      a.setSubMatrix(
          w.getSubMatrix(Vectors.indices(q), own)
              .multiply(model.jackknifes() ? root.multiply(root) : root)
              .getData(),
          0,
          own[0]);
      adjusted.add(a);
    }
  }

  double[] estimates(double[] y) {
    return coefficients.operate(y);
  }

  /** t for one column, and Wald's F for several. */
  double statistic(double[] y) {
    double[] e = residualMaker.operate(y);
    RealMatrix scores = matrix(adjusted.stream().map(a -> a.operate(e)).toList());
    double[] d = effects(y);
    double wald =
        Vectors.dot(d, MatrixUtils.inverse(scores.transpose().multiply(scores)).operate(d)) / q;
    return q == 1 ? Math.copySign(Math.sqrt(wald), d[0]) : wald;
  }

  /** The explained sum of squares over the residual one. */
  double explained(double[] y) {
    return Vectors.dot(effects(y), effects(y)) / Vectors.dot(y, residualMaker.operate(y));
  }

  /** Pustejovsky and Tipton's, of which Bell and McCaffrey's is the case of one column. */
  double df() {
    double variance = 0;
    double expected = 0;
    for (RealMatrix g : adjusted) {
      RealMatrix left = g.multiply(residualMaker);
      expected += left.multiply(g.transpose()).getTrace() / q;
      for (RealMatrix h : adjusted) {
        RealMatrix w = left.multiply(h.transpose());
        variance += w.multiply(w).getTrace() + w.getTrace() * w.getTrace();
      }
    }
    return q * (q + 1) * expected * expected / variance - q + 1;
  }

  private double[] effects(double[] y) {
    return root(coefficients.multiply(coefficients.transpose())).operate(coefficients.operate(y));
  }

  private static RealMatrix residualMaker(RealMatrix x) {
    return MatrixUtils.createRealIdentityMatrix(x.getRowDimension())
        .subtract(x.multiply(inverse(x)));
  }

  private static RealMatrix inverse(RealMatrix x) {
    return new SingularValueDecomposition(x).getSolver().getInverse();
  }

  /** The root of the pseudo-inverse. */
  private static RealMatrix root(RealMatrix symmetric) {
    var parts = new EigenDecomposition(symmetric.add(symmetric.transpose()).scalarMultiply(0.5));
    double[] values =
        Arrays.stream(parts.getRealEigenvalues())
            .map(v -> v > 1e-10 ? 1 / Math.sqrt(v) : 0)
            .toArray();
    return parts
        .getV()
        .multiply(MatrixUtils.createRealDiagonalMatrix(values))
        .multiply(parts.getVT());
  }

  private static RealMatrix matrix(List<double[]> rows) {
    return MatrixUtils.createRealMatrix(rows.toArray(double[][]::new));
  }
}
