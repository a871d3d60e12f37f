package napa.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import napa.math.Vectors;
import napa.shard.Column;

/**
 * Two groups with covariates. The statistic is the group coefficient over its HC2 standard error,
 * which without covariates is Welch's t. Each pattern of missing values has a model of its own.
 */
public final class AdjustedGroups implements Design {
  private static final List<Column> COLUMNS =
      List.of(
          Column.N_CASE,
          Column.N_CONTROL,
          Column.MEAN_CASE,
          Column.MEAN_CONTROL,
          Column.DIFFERENCE,
          Column.CASE_SQUARED_SE,
          Column.CONTROL_SQUARED_SE,
          Column.CASE_UNIT_ERROR,
          Column.CONTROL_UNIT_ERROR,
          Column.CONTROL_WEIGHT,
          Column.SPREAD,
          Column.SKEWNESS,
          Column.SKEW_FACTOR,
          Column.STATISTIC,
          Column.CASE_DF,
          Column.CONTROL_DF,
          Column.EFFECT_SIZE);

  private final boolean[] isCase;
  private final List<double[]> covariates;
  private final int[] strata;

  /**
   * Sets up the design.
   *
   * @param covariates numeric columns, the strata's indicators among them
   * @param strata each row's stratum, from 0
   */
  public AdjustedGroups(boolean[] isCase, List<double[]> covariates, int[] strata) {
    this.isCase = isCase.clone();
    this.covariates = List.copyOf(covariates);
    this.strata = strata.clone();
  }

  /** Whether the covariates leave nothing from which to estimate the group difference. */
  public static boolean isConfounded(boolean[] isCase, List<double[]> covariates) {
    return new LinearModel(isCase, covariates).confounded;
  }

  @Override
  public int rows() {
    return isCase.length;
  }

  @Override
  public Relabelling relabelling(Shuffles shuffles) {
    return new FreedmanLane(this, shuffles.permutations(strata));
  }

  @Override
  public Score score() {
    return new GroupScore();
  }

  @Override
  public double labellings() {
    return Arrays.stream(strata)
        .distinct()
        .mapToObj(
            stratum -> IntStream.range(0, rows()).filter(row -> strata[row] == stratum).toArray())
        .mapToDouble(rows -> Shuffles.choices(rows.length, casesAmong(rows)))
        .reduce(1, (a, b) -> a * b);
  }

  @Override
  public void measure(double[][] values, Strip strip) {
    COLUMNS.forEach(strip::column);
    int cases = casesAmong(IntStream.range(0, rows()).toArray());
    byPresentRows(values)
        .forEach(
            (present, locations) -> {
              int[] rows = present.stream().toArray();
              int n1 = casesAmong(rows);
              if (Untested.isEnough(n1, cases)
                  && Untested.isEnough(rows.length - n1, rows() - cases)) {
                measure(values, rows, locations, strip);
              } else {
                Arrays.stream(locations).forEach(i -> strip.untested[i] = Untested.TOO_FEW_VALUES);
              }
            });
  }

  /** The model of some of the subjects. */
  LinearModel model(int[] rows) {
    boolean[] groups = new boolean[rows.length];
    for (int r = 0; r < rows.length; r++) {
      groups[r] = isCase[rows[r]];
    }
    return new LinearModel(
        groups, covariates.stream().map(all -> Vectors.select(all, rows)).toList());
  }

  private void measure(double[][] values, int[] rows, int[] locations, Strip strip) {
    LinearModel model = model(rows);
    for (int i : locations) {
      if (model.confounded) {
        strip.untested[i] = Untested.CONFOUNDED;
      } else {
        fit(model, Vectors.of(rows.length, r -> values[rows[r]][i]), strip, i);
      }
    }
  }

  private static void fit(LinearModel model, double[] values, Strip strip, int i) {
    int n = values.length;
    double[] reduced = Vectors.of(n, row -> values[row] - values[0]);
    double total = Vectors.dot(reduced, reduced);
    double mean = values[0] + Arrays.stream(reduced).sum() / n;
    model.removeFit(reduced, model.basis.size() - 1);
    double projection = Vectors.dot(model.groupColumn(), reduced);
    double difference = projection / model.groupLength;
    double[] errors = new double[2];
    double covariance = 0;
    double squares = 0;
    double cubes = 0;
    for (int row = 0; row < n; row++) {
      double residual = reduced[row] - projection * model.groupColumn()[row];
      errors[model.isCase[row] ? 0 : 1] += model.errorWeights[row] * residual * residual;
      covariance += model.covarianceWeights[row] * residual * residual;
      squares += residual * residual;
      cubes += reduced[row] * reduced[row] * reduced[row];
    }
    if ((errors[0] + errors[1]) * n * Math.pow(model.groupLength, 2) <= 1e-24 * total) {
      strip.untested[i] = Untested.CONSTANT;
    }
    double share = (double) model.cases / n;
    strip.column(Column.N_CASE)[i] = model.cases;
    strip.column(Column.N_CONTROL)[i] = n - model.cases;
    strip.column(Column.MEAN_CASE)[i] = mean + difference * (1 - share);
    strip.column(Column.MEAN_CONTROL)[i] = mean - difference * share;
    strip.column(Column.DIFFERENCE)[i] = difference;
    strip.column(Column.CASE_SQUARED_SE)[i] = errors[0];
    strip.column(Column.CONTROL_SQUARED_SE)[i] = errors[1];
    strip.column(Column.CONTROL_WEIGHT)[i] = 1 - share + covariance / (errors[0] + errors[1]);
    strip.column(Column.SPREAD)[i] = Math.sqrt((projection * projection + squares) / n);
    strip.column(Column.CASE_DF)[i] = model.caseDf;
    strip.column(Column.CONTROL_DF)[i] = model.controlDf;
    strip.column(Column.EFFECT_SIZE)[i] =
        difference / Math.sqrt(squares / (n - model.basis.size()));
    strip.column(Column.STATISTIC)[i] = difference / Math.sqrt(errors[0] + errors[1]);
    strip.column(Column.CASE_UNIT_ERROR)[i] = model.caseUnitError;
    strip.column(Column.CONTROL_UNIT_ERROR)[i] = model.controlUnitError;
    strip.column(Column.SKEWNESS)[i] = cubes / n / Math.pow(strip.column(Column.SPREAD)[i], 3);
    strip.column(Column.SKEW_FACTOR)[i] = model.skewFactor;
  }

  /** The locations that have a value in each set of rows. */
  static Map<BitSet, int[]> byPresentRows(double[][] values) {
    int width = values[0].length;
    BitSet[] present = new BitSet[width];
    Arrays.setAll(present, i -> new BitSet(values.length));
    for (int row = 0; row < values.length; row++) {
      for (int i = 0; i < width; i++) {
        present[i].set(row, !Double.isNaN(values[row][i]));
      }
    }
    Map<BitSet, List<Integer>> patterns = new HashMap<>();
    for (int i = 0; i < width; i++) {
      patterns.computeIfAbsent(present[i], pattern -> new ArrayList<>()).add(i);
    }
    Map<BitSet, int[]> arrays = new HashMap<>();
    patterns.forEach((rows, at) -> arrays.put(rows, at.stream().mapToInt(i -> i).toArray()));
    return arrays;
  }

  private int casesAmong(int[] rows) {
    return (int) Arrays.stream(rows).filter(row -> isCase[row]).count();
  }
}
