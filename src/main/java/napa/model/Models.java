package napa.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.math.Vectors;

/** The common designs, each as a matrix and a contrast. The tested columns come first. */
public final class Models {
  private Models() {}

  /** Some columns of independent rows, beside an intercept. */
  public static Model ofColumns(
      List<Regressor> tested, List<Regressor> covariates, int[] strata, int[] cells) {
    return new Model(
        matrix(tested, covariates, strata, Units.independent(strata.length)),
        Contrast.ofColumns(0, tested.size(), cells));
  }

  public static Model twoSample(boolean[] isCase) {
    return twoSample(isCase, List.of(), new int[isCase.length]);
  }

  public static Model twoSample(boolean[] isCase, List<Regressor> covariates, int[] strata) {
    int[] cells = IntStream.range(0, isCase.length).map(row -> isCase[row] ? 1 : 0).toArray();
    return twoSample(cells, covariates, strata, Units.independent(cells.length));
  }

  public static Model ofPairs(int pairs) {
    return ofPairs(pairs, List.of(), List.of());
  }

  /**
   * Rows 2k and 2k + 1 are a subject as case and as control.
   *
   * @param levels the covariates whose mean in a pair adjusts its difference
   * @param changes those whose change in a pair does
   */
  public static Model ofPairs(int pairs, List<Regressor> levels, List<Regressor> changes) {
    int[] cells = IntStream.range(0, 2 * pairs).map(row -> 1 - row % 2).toArray();
    Stream<Regressor> ofLevels =
        levels.stream()
            .map(Regressor::centred)
            .map(
                x ->
                    new Regressor(
                        x.name(),
                        Vectors.of(
                            2 * pairs,
                            row -> cells[row] * (x.values()[row] + x.values()[row ^ 1]) / 2)));
    return twoSample(
        cells,
        Stream.concat(changes.stream(), ofLevels).toList(),
        new int[2 * pairs],
        Units.pairs(pairs));
  }

  /** Is the mean 0, where every covariate is at its own mean? */
  public static Model ofMean(List<Regressor> covariates, int[] strata) {
    int rows = strata.length;
    List<Regressor> columns =
        Stream.concat(
                Stream.of(Regressor.intercept(rows)), covariates.stream().map(Regressor::centred))
            .toList();
    return new Model(
        new ModelMatrix(columns, strata, Units.independent(rows)),
        Contrast.ofColumns(0, 1, new int[rows]));
  }

  /**
   * The same model, in which chance alone ties the tested columns to the values. Those of a test
   * between units move among the units of a stratum. Those of a test within units change their sign
   * in some units, and any true effect is adjusted for.
   */
  public static Model shuffled(Model model, long seed) {
    int[] strata = model.matrix().strata();
    int[] unitOf = model.units().ofRow();
    int[] labelling = model.exchangeability().shuffles(new Shuffles(1, seed))[0];
    int[] sources =
        IntStream.range(0, unitOf.length)
            .map(row -> model.flips() ? row : Arrays.binarySearch(unitOf, labelling[unitOf[row]]))
            .toArray();
    double[] signs =
        Vectors.of(
            unitOf.length,
            row -> model.flips() && Arrays.binarySearch(labelling, unitOf[row]) >= 0 ? -1 : 1);
    List<Regressor> tested =
        model.tested().stream()
            .map(
                x ->
                    new Regressor(
                        x.name(),
                        Vectors.product(signs, Vectors.select(x.centred().values(), sources)),
                        x.rounding()))
            .toList();
    List<Regressor> others =
        Stream.concat(
                model.nuisance().stream(), model.flips() ? model.tested().stream() : Stream.empty())
            .toList();
    return new Model(
        matrix(tested, others, strata, model.units()),
        Contrast.ofColumns(
            0,
            tested.size(),
            Arrays.stream(sources).map(row -> model.contrast().cells()[row]).toArray()));
  }

  private static Model twoSample(
      int[] cells, List<Regressor> covariates, int[] strata, Units units) {
    Regressor group = new Regressor("group", Vectors.of(cells.length, row -> cells[row]));
    return new Model(
        matrix(List.of(group), covariates, strata, units),
        new Contrast(List.of(new double[] {1}), cells));
  }

  private static ModelMatrix matrix(
      List<Regressor> tested, List<Regressor> covariates, int[] strata, Units units) {
    return new ModelMatrix(
        Stream.of(tested, List.of(Regressor.intercept(strata.length)), covariates)
            .flatMap(List::stream)
            .toList(),
        strata,
        units);
  }
}
