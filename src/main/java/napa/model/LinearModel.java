package napa.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import napa.math.Vectors;

/** The model value ~ group + covariates, for one set of subjects, with HC2 standard errors. */
final class LinearModel {
  /** A column with less than this share of its length left is a combination of earlier ones. */
  private static final double COLLINEAR = 1e-7;

  /** Orthonormal columns: the intercept, the covariates, and last the group, unless confounded. */
  final List<double[]> basis = new ArrayList<>();

  final boolean[] isCase;
  final int cases;
  final boolean confounded;

  /** The group coefficient is the projection on the last column, over this length. */
  final double groupLength;

  /** What each subject's squared residual adds to the variance of the group coefficient. */
  final double[] errorWeights;

  /** The same for the covariance of that coefficient with the mean of all subjects. */
  final double[] covarianceWeights;

  /** The degrees of freedom of each group's part of that variance. */
  final double caseDf;

  final double controlDf;

  /** Each group's part of that variance, when every squared residual equals its expectation. */
  final double caseUnitError;

  final double controlUnitError;

  /** What the skewness of the values is multiplied by in that of the group coefficient. */
  final double skewFactor;

  /** Covariates that are redundant among these subjects are passed over. */
  LinearModel(boolean[] isCase, List<double[]> covariates) {
    int n = isCase.length;
    double[] group = Vectors.of(n, row -> isCase[row] ? 1 : 0);
    this.isCase = isCase;
    this.cases = (int) Vectors.dot(group, group);
    basis.add(Vectors.filled(n, 1 / Math.sqrt(n)));
    covariates.forEach(this::extendBasis);
    this.groupLength = extendBasis(group);
    this.errorWeights = new double[n];
    this.covarianceWeights = new double[n];
    double[] leverages = Vectors.of(n, this::leverage);
    boolean unestimable = groupLength == 0;
    for (int row = 0; row < n && !unestimable; row++) {
      double leverage = leverages[row];
      double influence = groupColumn()[row];
      if (leverage < 1 - COLLINEAR) {
        errorWeights[row] = influence * influence / (groupLength * groupLength * (1 - leverage));
        covarianceWeights[row] = influence / (groupLength * (1 - leverage) * n);
      } else {
        // A subject fitted exactly, such as the only one at a site, must not move the estimate.
        unestimable = Math.abs(influence) > COLLINEAR;
      }
    }
    this.confounded = unestimable;
    double[] noise = errorNoise(leverages);
    this.caseDf = df(true, leverages, noise);
    this.controlDf = df(false, leverages, noise);
    double[] unitErrors = Vectors.of(n, row -> errorWeights[row] * (1 - leverages[row]));
    this.caseUnitError = Vectors.dot(unitErrors, group);
    this.controlUnitError = Arrays.stream(unitErrors).sum() - caseUnitError;
    this.skewFactor = Arrays.stream(groupColumn()).map(w -> w * w * w).sum();
  }

  /** The residuals from the covariates alone. */
  double[] reduced(double[] values) {
    double[] reduced = Vectors.of(values.length, row -> values[row] - values[0]);
    removeFit(reduced, basis.size() - 1);
    return reduced;
  }

  double[] groupColumn() {
    return basis.get(basis.size() - 1);
  }

  /** Takes the fit of the first {@code columns} columns out of the values. */
  void removeFit(double[] values, int columns) {
    for (double[] column : basis.subList(0, columns)) {
      double projection = Vectors.dot(column, values);
      for (int row = 0; row < values.length; row++) {
        values[row] -= projection * column[row];
      }
    }
  }

  /**
   * Bell and McCaffrey's degrees of freedom, for one group. Where a covariate differs between the
   * groups, a few subjects carry most of the variance, and n − columns would be far too many.
   */
  private double df(boolean ofCases, double[] leverages, double[] noise) {
    double mean = 0;
    double halfVariance = 0;
    for (int row = 0; row < isCase.length; row++) {
      if (isCase[row] == ofCases) {
        mean += errorWeights[row] * (1 - leverages[row]);
        halfVariance += noise[row];
      }
    }
    return mean * mean / halfVariance;
  }

  /** w_i·Σ_j w_j·(I − H)²_ij for each subject i, without forming the n × n hat matrix H. */
  private double[] errorNoise(double[] leverages) {
    int n = isCase.length;
    double[] sums = Vectors.of(n, row -> errorWeights[row] * (1 - 2 * leverages[row]));
    for (double[] first : basis) {
      double[] weighted = Vectors.of(n, row -> errorWeights[row] * first[row]);
      for (double[] second : basis) {
        double product = Vectors.dot(weighted, second);
        for (int row = 0; row < n; row++) {
          sums[row] += first[row] * product * second[row];
        }
      }
    }
    return Vectors.of(n, row -> errorWeights[row] * sums[row]);
  }

  private double leverage(int row) {
    double leverage = 0;
    for (double[] column : basis) {
      leverage += column[row] * column[row];
    }
    return leverage;
  }

  /** Adds what is new in a column, and returns the length of that part: 0 if there is none. */
  private double extendBasis(double[] column) {
    double[] rest = Vectors.of(column.length, row -> column[row] - column[0]);
    double whole = Math.sqrt(Vectors.dot(rest, rest));
    // The second pass removes what rounding left of the first.
    removeFit(rest, basis.size());
    removeFit(rest, basis.size());
    double length = Math.sqrt(Vectors.dot(rest, rest));
    if (length <= COLLINEAR * whole) {
      return 0;
    }
    basis.add(Vectors.of(rest.length, row -> rest[row] / length));
    return length;
  }
}
