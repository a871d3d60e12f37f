package napa.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import napa.math.Vectors;
import napa.stage.Column;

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
          Column.CASE_ERROR,
          Column.CONTROL_ERROR,
          Column.CONTROL_WEIGHT,
          Column.SPREAD,
          Column.CASE_DF,
          Column.CONTROL_DF,
          Column.EFFECT_SIZE);

  private final boolean[] isCase;
  private final List<double[]> covariates;
  private final int[] strata;
  private final int[][] permutations;

  /**
   * Sets up the design.
   *
   * @param covariates numeric columns, the strata's indicators among them
   * @param strata each row's stratum, from 0
   */
  public AdjustedGroups(
      boolean[] isCase, List<double[]> covariates, int[] strata, Shuffles shuffles) {
    this.isCase = isCase.clone();
    this.covariates = List.copyOf(covariates);
    this.strata = strata.clone();
    this.permutations = shuffles.permutations(strata);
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
  public int shuffles() {
    return permutations.length;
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
    byPresentRows(values, strip.width)
        .forEach(
            (present, locations) -> {
              int[] rows = present.stream().toArray();
              int n1 = casesAmong(rows);
              if (Untested.isEnough(n1, cases)
                  && Untested.isEnough(rows.length - n1, rows() - cases)) {
                measure(values, rows, locations, strip);
              } else {
                locations.forEach(i -> strip.untested[i] = Untested.TOO_FEW_VALUES);
              }
            });
  }

  private void measure(double[][] values, int[] rows, List<Integer> locations, Strip strip) {
    boolean[] groups = new boolean[rows.length];
    for (int r = 0; r < rows.length; r++) {
      groups[r] = isCase[rows[r]];
    }
    var model =
        new LinearModel(groups, covariates.stream().map(all -> Vectors.select(all, rows)).toList());
    if (model.confounded) {
      locations.forEach(i -> strip.untested[i] = Untested.CONFOUNDED);
      return;
    }
    List<Integer> tested = new ArrayList<>();
    List<double[]> residuals = new ArrayList<>();
    for (int i : locations) {
      double[] reduced = fit(model, Vectors.of(rows.length, r -> values[rows[r]][i]), strip, i);
      if (strip.untested[i] == null) {
        tested.add(i);
        residuals.add(reduced);
      }
    }
    if (!tested.isEmpty() && permutations.length > 0) {
      new FreedmanLane(model, rows, permutations).relabel(residuals, tested, strip);
    }
  }

  /** Fills one location's statistics, and returns its residuals from the covariates alone. */
  private static double[] fit(LinearModel model, double[] values, Strip strip, int i) {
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
    for (int row = 0; row < n; row++) {
      double residual = reduced[row] - projection * model.groupColumn()[row];
      errors[model.isCase[row] ? 0 : 1] += model.errorWeights[row] * residual * residual;
      covariance += model.covarianceWeights[row] * residual * residual;
      squares += residual * residual;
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
    strip.column(Column.CASE_ERROR)[i] = errors[0];
    strip.column(Column.CONTROL_ERROR)[i] = errors[1];
    strip.column(Column.CONTROL_WEIGHT)[i] = 1 - share + covariance / (errors[0] + errors[1]);
    strip.column(Column.SPREAD)[i] = Math.sqrt((projection * projection + squares) / n);
    strip.column(Column.CASE_DF)[i] = model.caseDf;
    strip.column(Column.CONTROL_DF)[i] = model.controlDf;
    strip.column(Column.EFFECT_SIZE)[i] =
        difference / Math.sqrt(squares / (n - model.basis.size()));
    return reduced;
  }

  private static Map<BitSet, List<Integer>> byPresentRows(double[][] values, int width) {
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
    return patterns;
  }

  private int casesAmong(int[] rows) {
    return (int) Arrays.stream(rows).filter(row -> isCase[row]).count();
  }
}
