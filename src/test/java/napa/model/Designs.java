package napa.model;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import napa.math.Vectors;

/** Every kind of design, on 48 rows, with covariates drawn from a seed. */
public enum Designs {
  GROUPS,
  RARE_CASES,
  ADJUSTED_GROUPS,
  SLOPE,
  INTERACTION,
  LEVELS,
  ADJUSTED_LEVELS,
  MEAN,
  ADJUSTED_MEAN,
  PAIRS,
  ADJUSTED_PAIRS,
  WITHIN_UNITS,
  F_WITHIN_UNITS,
  BETWEEN_UNITS,
  F_BETWEEN_UNITS,
  FOLLOW_UP,
  UNEVEN_WEIGHTS;

  public static final int ROWS = 48;

  public Model model(long seed) {
    Random random = new Random(seed);
    Regressor age = column(row -> 50 + 10 * random.nextGaussian());
    Regressor score = column(row -> age.values()[row] / 10 + random.nextGaussian());
    Regressor group = column(row -> row < 18 ? 1 : 0);
    Regressor third = column(row -> row >= 33 ? 1 : 0);
    int[] none = new int[ROWS];
    int[] sites = IntStream.range(0, ROWS).map(row -> row % 3).toArray();
    int[] two = IntStream.range(0, ROWS).map(row -> row < 18 ? 1 : 0).toArray();
    int[] three = IntStream.range(0, ROWS).map(row -> row < 18 ? 1 : row < 33 ? 0 : 2).toArray();
    return switch (this) {
      case GROUPS -> Models.twoSample(first(18));
      case RARE_CASES -> Models.twoSample(first(4));
      case ADJUSTED_GROUPS -> Models.twoSample(first(18), List.of(age), sites);
      case SLOPE -> Models.ofColumns(List.of(score), List.of(age), sites, none);
      case INTERACTION ->
          Models.ofColumns(List.of(group.times(age)), List.of(group, age), none, two);
      case LEVELS -> Models.ofColumns(List.of(group, third), List.of(), none, three);
      case ADJUSTED_LEVELS -> Models.ofColumns(List.of(group, third), List.of(age), sites, three);
      case MEAN -> Models.ofMean(List.of(), none);
      case ADJUSTED_MEAN -> Models.ofMean(List.of(age), sites);
      case PAIRS -> Models.ofPairs(ROWS / 2);
      case ADJUSTED_PAIRS -> Models.ofPairs(ROWS / 2, List.of(age), List.of(score));
      case WITHIN_UNITS -> inUnits(List.of(score), List.of(group, age), none);
      case F_WITHIN_UNITS -> inUnits(List.of(score, age), List.of(group), none);
      case BETWEEN_UNITS -> inUnits(List.of(group), List.of(age), two);
      case FOLLOW_UP ->
          inUnits(List.of(group), List.of(column(row -> row < 18 ? 3 + row % 3 : 0)), two);
      case UNEVEN_WEIGHTS ->
          ADJUSTED_GROUPS.model(seed).weighted(Vectors.of(ROWS, row -> row % 5 == 0 ? 30 : 1));
      case F_BETWEEN_UNITS -> inUnits(List.of(group, third), List.of(age), three);
    };
  }

  /** Units of one and two rows in turn, in two strata. */
  private static Model inUnits(List<Regressor> tested, List<Regressor> others, int[] cells) {
    int[] units = IntStream.range(0, ROWS).map(row -> row / 3 * 2 + Math.min(1, row % 3)).toArray();
    int[] strata = IntStream.range(0, ROWS).map(row -> row / 3 % 2).toArray();
    return Models.ofColumns(tested, others, strata, cells).with(new Units(units, 0.4));
  }

  private static boolean[] first(int cases) {
    boolean[] isCase = new boolean[ROWS];
    Arrays.fill(isCase, 0, cases, true);
    return isCase;
  }

  private static Regressor column(IntToDoubleFunction value) {
    return new Regressor("", Vectors.of(ROWS, value));
  }
}
