package napa.study;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import napa.math.Vectors;
import napa.model.Model;
import napa.model.Models;
import napa.model.Regressor;

/**
 * The subjects of one draw of a linear scenario.
 *
 * @param exposure what each row's signal is multiplied by, such that 1 is a standard error
 * @param deviation of each row's noise
 * @param nuisance what multiplies a field that has nothing to do with the test
 */
record LinearDraw(Model design, double[] exposure, double[] deviation, double[] nuisance) {
  /** {@code docs/validation/scenarios.csv} describes each. */
  enum Kind {
    SLOPE,
    SLOPE_SKEWED,
    SLOPE_FAN,
    ONE_SAMPLE,
    INTERACTION,
    THREE_GROUPS,
    THREE_GROUPS_NOISY,
    THREE_GROUPS_ADJUSTED,
    PAIRS_ADJUSTED
  }

  static LinearDraw of(Kind kind, int n, RandomGenerator random) {
    double[] age = Vectors.of(n, row -> random.nextGaussian());
    double[] normal = Vectors.of(n, row -> 0.6 * age[row] + 0.8 * random.nextGaussian());
    double[] ones = Vectors.filled(n, 1);
    double[] none = new double[n];
    double[] first = Vectors.of(n, row -> row < n / 5 ? 1 : 0);
    double[] second = Vectors.of(n, row -> row >= n / 5 && row < n / 2 ? 1 : 0);
    double[] noisyFirst = Vectors.of(n, row -> 1 + first[row]);
    return switch (kind) {
      case SLOPE -> of(List.of(normal), List.of(age), ones, age);
      case SLOPE_SKEWED ->
          of(List.of(Vectors.of(n, row -> Math.exp(0.8 * normal[row]))), List.of(age), ones, age);
      case SLOPE_FAN ->
          of(List.of(normal), List.of(), Vectors.of(n, row -> Math.exp(0.4 * normal[row])), none);
      case ONE_SAMPLE ->
          new LinearDraw(
              Models.ofMean(List.of(), new int[n]),
              Vectors.filled(n, 1 / Math.sqrt(n)),
              ones,
              none);
      case INTERACTION ->
          of(
              List.of(Vectors.of(n, row -> second[row] * age[row])),
              List.of(second, age),
              Vectors.of(n, row -> 1 + second[row]),
              age);
      case THREE_GROUPS -> of(List.of(first, second), List.of(), ones, none);
      case THREE_GROUPS_NOISY -> of(List.of(first, second), List.of(), noisyFirst, none);
      case THREE_GROUPS_ADJUSTED -> {
        double[] older = Vectors.of(n, row -> age[row] + first[row]);
        yield of(List.of(first, second), List.of(older), noisyFirst, older);
      }
      case PAIRS_ADJUSTED -> {
        double[] centred = Vectors.centred(Arrays.copyOf(age, n / 2));
        yield new LinearDraw(
            Models.ofPairs(
                n / 2, regressors(List.of(Vectors.of(n, row -> centred[row / 2]))), List.of()),
            Vectors.of(n, row -> row % 2 == 0 ? Math.sqrt(3.25 / (n / 2.0)) : 0),
            Vectors.of(n, row -> row % 2 == 0 ? 1.5 : 1),
            Vectors.of(n, row -> row % 2 == 0 ? centred[row / 2] : 0));
      }
    };
  }

  /** The signal follows the first tested column. */
  private static LinearDraw of(
      List<double[]> tested, List<double[]> others, double[] deviation, double[] nuisance) {
    int n = deviation.length;
    int[] cells = new int[n];
    Arrays.setAll(
        cells, row -> tested.size() == 1 ? 0 : (int) (tested.get(0)[row] + 2 * tested.get(1)[row]));
    Model design = Models.ofColumns(regressors(tested), regressors(others), new int[n], cells);
    double[] weights =
        Models.ofColumns(
                regressors(tested.subList(0, 1)), regressors(others), new int[n], new int[n])
            .weights();
    double error =
        Math.sqrt(
            IntStream.range(0, n)
                .mapToDouble(row -> Math.pow(weights[row] * deviation[row], 2))
                .sum());
    return new LinearDraw(
        design, Vectors.of(n, row -> error * tested.get(0)[row]), deviation, nuisance);
  }

  private static List<Regressor> regressors(List<double[]> columns) {
    return columns.stream().map(values -> new Regressor("", values)).toList();
  }
}
