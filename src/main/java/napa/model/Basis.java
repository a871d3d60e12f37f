package napa.model;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.math.Vectors;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * Orthonormal columns that span a whitened model, and with them the one rule for rank. The strata
 * are absorbed: having no row in common, they share one column however many they are.
 */
final class Basis {
  /** A column with less than this share of its length left is a combination of earlier ones. */
  static final double COLLINEAR = 1e-7;

  /** What arithmetic may have done to a value, as a share of it. */
  static final double LAST_DIGITS = 1e-13;

  final List<double[]> columns = new ArrayList<>();

  /** Each whitened row's. */
  final int[] strata;

  final int strataCount;

  /** The strata's column, of length 1 within each. It is all 0 if nothing is absorbed. */
  final double[] absorbed;

  private final Whitening whitening;
  private final boolean absorbs;

  /** How much of each column's length may be rounding. */
  private final List<Double> blurs = new ArrayList<>();

  /** Takes the stratum of each row of the matrix, or none if not even an intercept is absorbed. */
  Basis(Whitening whitening, int[] strataByRow) {
    int n = whitening.size();
    this.whitening = whitening;
    absorbs = strataByRow.length > 0;
    strata = absorbs ? whitening.labels(strataByRow) : new int[n];
    strataCount = NumberUtils.max(strata) + 1;
    double[] ones = whitening.ones();
    double[] squares = byStratum(ones, ones);
    double[] scales = Vectors.of(strataCount, s -> absorbs ? 1 / Math.sqrt(squares[s]) : 0);
    absorbed = new double[n];
    for (int r = 0; r < n; r++) {
      absorbed[r] = ones[r] * scales[strata[r]];
    }
  }

  int rank() {
    return columns.size() + (int) Math.round(Vectors.dot(absorbed, absorbed));
  }

  /** Adds what is new in a column, and returns the length of that part: 0 if there is none. */
  double extend(Regressor column) {
    double[] given = Vectors.select(column.values(), whitening.rows);
    double[] own = shifted(given);
    double whole = Math.sqrt(Vectors.dot(own, own));
    double[] rest = whitening.apply(own);
    double blur = column.rounding() * Math.sqrt(rest.length);
    for (int k = 0; k < columns.size(); k++) {
      blur = Math.hypot(blur, blurs.get(k) * Vectors.dot(columns.get(k), rest));
    }
    // The second pass removes what rounding left of the first.
    removeFit(rest, columns.size());
    removeFit(rest, columns.size());
    double length = Math.sqrt(Vectors.dot(rest, rest));
    if (length <= COLLINEAR * whole + LAST_DIGITS * Math.sqrt(Vectors.dot(given, given)) + blur) {
      return 0;
    }
    columns.add(Vectors.scaled(rest, 1 / length));
    blurs.add(blur / length);
    return length;
  }

  /**
   * Turns the last columns among themselves until they lie closest to some others. So the patterns
   * of gaps share their directions, whichever columns were written down to span them.
   */
  void align(List<double[]> targets) {
    List<double[]> own = columns.subList(columns.size() - targets.size(), columns.size());
    RealMatrix rows = MatrixUtils.createRealMatrix(own.toArray(double[][]::new));
    var overlap =
        new SingularValueDecomposition(
            MatrixUtils.createRealMatrix(targets.toArray(double[][]::new))
                .multiply(rows.transpose()));
    RealMatrix turned = overlap.getU().multiply(overlap.getVT()).multiply(rows);
    IntStream.range(0, own.size()).forEach(s -> own.set(s, turned.getRow(s)));
  }

  /** A copy. Beside an intercept an offset means nothing, and would only cost digits. */
  double[] shifted(double[] values) {
    double offset = absorbs ? values[0] : 0;
    double[] shifted = new double[values.length];
    for (int r = 0; r < values.length; r++) {
      shifted[r] = values[r] - offset;
    }
    return shifted;
  }

  /** Leaves the residuals from the strata and the first so many columns. */
  void removeFit(double[] values, int count) {
    if (strataCount == 1) {
      Vectors.removeProjection(values, absorbed);
    } else {
      double[] levels = byStratum(absorbed, values);
      for (int r = 0; r < values.length; r++) {
        values[r] -= absorbed[r] * levels[strata[r]];
      }
    }
    for (int k = 0; k < count; k++) {
      Vectors.removeProjection(values, columns.get(k));
    }
  }

  /** The strata's column, and then the others. */
  List<double[]> withAbsorbed() {
    return Stream.concat(Stream.of(absorbed), columns.stream()).toList();
  }

  /** 1 − h, the share of each row's noise that is left in its residual. */
  double[] residualShares() {
    double[] shares = Vectors.filled(strata.length, 1);
    for (double[] column : withAbsorbed()) {
      for (int r = 0; r < shares.length; r++) {
        shares[r] -= column[r] * column[r];
      }
    }
    return shares;
  }

  private double[] byStratum(double[] a, double[] b) {
    if (strataCount == 1) {
      return new double[] {Vectors.dot(a, b)};
    }
    double[] sums = new double[strataCount];
    for (int r = 0; r < a.length; r++) {
      sums[strata[r]] += a[r] * b[r];
    }
    return sums;
  }
}
