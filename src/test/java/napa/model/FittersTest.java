package napa.model;

import static napa.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import napa.math.Vectors;
import napa.shard.Column;
import napa.shard.ListShards;
import napa.testing.MadeCohort;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.inference.TestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The general fitter against dense matrices, and each fast one against both. */
class FittersTest {
  private static final Shuffles SHUFFLES = new Shuffles(7, 3);
  private static final int WIDTH = 9;

  /** Skewed values, of which the last three locations have gaps. */
  private static Block values(double offset) {
    Random random = new Random(2);
    MadeCohort sample =
        MadeCohort.draw(MadeCohort.plane(WIDTH, 1), 18, 30, 0.5, 1)
            .map(x -> offset + Math.exp(0.5 * x));
    for (int row = 4; row < Designs.ROWS; row++) {
      for (int i = 6; i < WIDTH; i++) {
        sample.values()[row][i] = random.nextDouble() < 0.1 ? Double.NaN : sample.values()[row][i];
      }
    }
    return sample.block();
  }

  @ParameterizedTest
  @EnumSource
  void theObservedTestIsThatOfDenseMatrices(Designs design) {
    Model model = design.model(1);
    Block block = values(0);
    Observed observed = model.observe(block, MissingDataRule.HALF);
    assertThat(observed.tile().size()).isEqualTo(WIDTH);
    for (int i = 0; i < WIDTH; i++) {
      PlainFit plain = new PlainFit(model, column(block, i));
      assertFit(observed.fit(), i, plain, plain.nullResiduals, true, 1e-9);
      if (model.isSigned()) {
        assertThat(observed.tile().get(Column.ESTIMATE)[i])
            .isCloseTo(plain.estimates(plain.nullResiduals)[0], within(1e-10));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"GROUPS", "RARE_CASES"})
  void aShuffleIsMeasuredAsTheObservedDataAre(Designs design) {
    assertShufflesAreDense(design.model(1), values(0), 1);
  }

  private static void assertShufflesAreDense(Model model, Block block, int step) {
    Relabelling relabelling = model.relabelling(SHUFFLES);
    List<Fit> fits = fits(model, block, relabelling);
    assertThat(fits).hasSize(8);
    for (int i = 0; i < block.sites().size(); i += step) {
      PlainFit plain = new PlainFit(model, column(block, i));
      List<Integer> units = Arrays.stream(plain.units).boxed().toList();
      for (int b = 0; b < 7; b++) {
        int[] labelling = relabelling.labellings[b];
        double[] y =
            Vectors.of(
                units.size(),
                r ->
                    model.flips()
                        ? plain.nullResiduals[r]
                            * (Arrays.binarySearch(labelling, units.get(r)) >= 0 ? -1 : 1)
                        : plain
                            .nullResiduals[
                            units.indexOf(
                                IntStream.iterate(labelling[units.get(r)], next -> labelling[next])
                                    .filter(units::contains)
                                    .findFirst()
                                    .orElseThrow())]);
        assertFit(fits.get(b + 1), i, plain, y, !model.flips(), 1e-4);
      }
    }
  }

  /** Enough locations share the model that it moves, and the effect grows to 300 deviations. */
  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"GROUPS", "RARE_CASES"})
  void aWideStripWithHugeEffectsGivesTheDenseFit(Designs design) {
    Model model = design.model(1);
    Block block = MadeCohort.draw(MadeCohort.plane(40, 1), 18, 30, 0, 1).block();
    double[] tested = model.tested().get(0).values();
    for (int row = 0; row < tested.length; row++) {
      for (int i = 0; i < 40; i += 8) {
        block.values()[row][i] += 100 + 300 * tested[row] * i / 32;
      }
    }
    assertShufflesAreDense(model, block, 8);
  }

  @ParameterizedTest
  @EnumSource(
      names = {"GROUPS", "ADJUSTED_GROUPS", "INTERACTION", "ADJUSTED_LEVELS", "BETWEEN_UNITS"})
  void drawsAreTheSameWhetherTheModelMovesOrTheValues(Designs design) {
    Model model = design.model(1);
    Block wide = MadeCohort.draw(MadeCohort.plane(40, 1), 18, 30, 0.5, 1).map(Math::exp).block();
    Pooling pooling =
        new Pooling(
            VarianceSums.of(model.variance(), model.observe(wide, MissingDataRule.HALF).fit()),
            0.5);
    var draws = new VarianceDraws(model, SHUFFLES, pooling, new ListShards<>(List.of(wide), 1));
    List<Fit> all = fits(model, wide, draws);
    List<Fit> few = fits(model, Block.of(wide, Vectors.indices(5)), draws);
    for (int b = 1; b < all.size(); b++) {
      Fit same = all.get(b).select(Vectors.indices(5));
      assertSameScores(model, few.get(b), same);
      assertClose("skewness", few.get(b).skewness(), same.skewness(), 1e-4);
    }
  }

  @Test
  void permutedGroupsEqualTheGeneralFitOfTheMovedRowsDespiteGapsAndAnOffset() {
    Model model = Designs.GROUPS.model(1);
    Block block = values(1e6);
    Relabelling fast = model.relabelling(SHUFFLES);
    assertThat(fast).isInstanceOf(PermutedGroups.class);
    List<Fit> fits = fits(model, block, fast);
    int[][] orders = model.exchangeability().shuffles(SHUFFLES);
    for (int b = 0; b < 7; b++) {
      Block moved =
          new Block(
              block.sites(),
              Arrays.stream(orders[b])
                  .mapToObj(row -> block.values()[row])
                  .toArray(double[][]::new));
      Observed general = model.observe(moved, MissingDataRule.HALF);
      assertSameScores(model, general.fit(), fits.get(b + 1));
      for (int i = 0; i < WIDTH; i++) {
        double[] all = column(moved, i);
        double[] cases = Arrays.stream(all, 0, 18).filter(Double::isFinite).toArray();
        double[] controls = Arrays.stream(all, 18, 48).filter(Double::isFinite).toArray();
        assertThat(general.tile().get(Column.STATISTIC)[i])
            .isCloseTo(TestUtils.t(cases, controls), within(1e-7));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"SLOPE", "INTERACTION", "ADJUSTED_GROUPS", "ADJUSTED_LEVELS"})
  void permutedResidualsScoreAsTheGeneralFitDoes(Designs design) {
    Model model = design.model(1);
    Block block = Block.of(values(0), Vectors.indices(6));
    Relabelling fast = model.relabelling(SHUFFLES);
    List<Fit> fits = fits(model, block, fast);
    for (int b = 0; b < 7; b++) {
      double[][] moved = new double[Designs.ROWS][6];
      for (int i = 0; i < 6; i++) {
        double[] residuals = new PlainFit(model, column(block, i)).nullResiduals;
        for (int row = 0; row < moved.length; row++) {
          moved[row][i] = residuals[fast.labellings[b][row]];
        }
      }
      Fit general = model.observe(new Block(block.sites(), moved), MissingDataRule.HALF).fit();
      // A permutation keeps the observed skewness.
      System.arraycopy(fits.get(0).skewness(), 0, general.skewness(), 0, 6);
      assertSameScores(model, general, fits.get(b + 1));
    }
  }

  /** Cases that are three times as noisy put HC2's variance far above that of least squares. */
  @ParameterizedTest
  @EnumSource(
      names = {"GROUPS", "ADJUSTED_GROUPS", "INTERACTION", "ADJUSTED_LEVELS", "BETWEEN_UNITS"})
  void drawsKeepTheUnequalVariancesThatShufflesLose(Designs design) {
    Model model = design.model(1);
    Random random = new Random(3);
    MadeCohort sample =
        MadeCohort.draw(MadeCohort.plane(400, 1), 18, 30, 0, 1)
            .map(x -> random.nextDouble() < 0.01 ? Double.NaN : x);
    IntStream.range(0, 18)
        .forEach(row -> Arrays.setAll(sample.values()[row], i -> 3 * sample.values()[row][i]));
    Block block = sample.block();
    // A draw repeats the same rows at every location, so it takes many for a standard error of
    // 0.01.
    Shuffles many = new Shuffles(2000, 1);
    Pooling pooling =
        new Pooling(
            VarianceSums.of(model.variance(), model.observe(block, MissingDataRule.HALF).fit()), 0);
    List<Fit> drawn =
        fits(
            model,
            block,
            new VarianceDraws(model, many, pooling, new ListShards<>(List.of(block), 1)));
    List<Fit> shuffled = fits(model, block, model.relabelling(many));
    ToDoubleFunction<List<Fit>> ratio =
        fits ->
            fits.stream()
                .mapToDouble(
                    fit ->
                        StatUtils.sum(fit.covariances()[0])
                            / StatUtils.sum(Vectors.of(fit.size(), fit::residualVariance)))
                .average()
                .orElseThrow();
    double observed = ratio.applyAsDouble(drawn.subList(0, 1));
    assertThat(observed).isGreaterThan(1.2);
    assertThat(ratio.applyAsDouble(drawn.subList(1, 2001)))
        .isCloseTo(observed, within(0.05 * observed));
    assertThat(ratio.applyAsDouble(shuffled.subList(1, 2001))).isCloseTo(1, within(0.05));
    if (design != Designs.GROUPS) {
      return;
    }
    // Without covariates HC2 is unbiased, so the effects are as large as their errors say.
    double effects =
        drawn.stream().skip(1).mapToDouble(fit -> StatUtils.sumSq(fit.effects()[0])).sum();
    double variances =
        drawn.stream().skip(1).mapToDouble(fit -> StatUtils.sum(fit.covariances()[0])).sum();
    assertThat(effects / variances).isCloseTo(1, within(0.03));
  }

  @Test
  void amongManyRowsAFewGapsLeaveTheShuffledScoresStandardNormal() {
    Random random = new Random(4);
    MadeCohort sample =
        MadeCohort.draw(MadeCohort.plane(300, 1), 50, 150, 0, 1)
            .map(x -> random.nextDouble() < 0.05 ? Double.NaN : 7 + x);
    double[] age = Vectors.of(200, row -> random.nextGaussian() + (row < 50 ? 1 : 0));
    Model model =
        Models.twoSample(sample.isCase(), List.of(new Regressor("age", age)), new int[200]);
    var relabelling = (PermutedResiduals) model.relabelling(new Shuffles(200, 1));
    assertThat(
            ObservedFits.patterns(sample.block(), model).stream()
                .filter(relabelling::isNearlyWhole))
        .hasSizeGreaterThan(250);
    double[] z =
        Vectors.concat(
            fits(model, sample.block(), relabelling).stream()
                .skip(1)
                .map(fit -> z(model, fit, 0))
                .toList());
    // Three standard errors of 60,000 scores.
    assertThat(StatUtils.sumSq(z) / z.length).isCloseTo(1, within(0.018));
    assertThat(Arrays.stream(z).filter(one -> Math.abs(one) > 2.5758).count() / (double) z.length)
        .isCloseTo(0.01, within(0.0013));
  }

  @Test
  void aShuffleThatMakesALocationUntestableScoresZero() {
    double gap = Double.NaN;
    double[][] values = {{1, 0}, {2, 0}, {4, 0}, {gap, 1}, {3, 1}, {7, 1}, {5, 1}, {gap, 0}};
    boolean[] isCase = {true, true, true, true, false, false, false, false};
    Model model = Models.twoSample(isCase);
    Relabelling all = model.relabelling(new Shuffles(199, 1));
    List<Fit> fits =
        fits(model, new MadeCohort(MadeCohort.plane(2, 1), values, isCase).block(), all);
    List<String> subsets = Arrays.stream(all.labellings).map(Arrays::toString).toList();
    Function<String, double[]> z = cases -> z(model, fits.get(1 + subsets.indexOf(cases)), 1);
    assertThat(subsets).hasSize(69).doesNotHaveDuplicates().doesNotContain("[0, 1, 2, 3]");
    assertThat(z.apply("[0, 1, 3, 7]")[0]).isZero();
    assertThat(z.apply("[0, 1, 2, 7]")[1]).isZero();
    assertThat(z.apply("[0, 1, 2, 7]")[0]).isNegative();
  }

  private static void assertSameScores(Model model, Fit general, Fit fast) {
    for (double c : new double[] {0, 0.5, 1}) {
      assertClose("z", z(model, general, c), z(model, fast, c), 1e-4);
    }
  }

  /**
   * So many shuffles that a strip is fitted in parts, of which untested locations shift the ends.
   */
  @Test
  void aStripThatIsFittedInPartsGivesEachLocationItsOwnShuffles() {
    Model model = Designs.ADJUSTED_GROUPS.model(1);
    Block block = MadeCohort.draw(MadeCohort.plane(900, 1), 18, 30, 0.5, 1).block();
    Arrays.stream(block.values()).forEach(row -> row[3] = 1);
    Relabelling relabelling = model.relabelling(new Shuffles(3999, 3));
    double[] effects = new double[899];
    List<Integer> starts = new ArrayList<>();
    relabelling.run(
        new ModelFitter(model, MissingDataRule.HALF).withValues(block),
        MissingDataRule.HALF,
        (labelling, first, fit) -> {
          if (labelling == 1) {
            starts.add(first);
            Arrays.setAll(
                effects,
                i ->
                    i < first || i >= first + fit.size()
                        ? effects[i]
                        : fit.effects()[0][i - first] / Math.sqrt(fit.covariances()[0][i - first]));
          }
        });
    assertThat(starts).hasSize(3);
    for (int i = 3; i < effects.length; i += 64) {
      PlainFit plain = new PlainFit(model, column(block, i + 1));
      assertThat(effects[i])
          .isCloseTo(
              plain.statistic(Vectors.select(plain.nullResiduals, relabelling.labellings[0])),
              within(1e-4));
    }
  }

  private static double[] z(Model model, Fit fit, double c) {
    return model.variance().z(fit, new Pooling(VarianceSums.of(model.variance(), fit), c));
  }

  private static void assertFit(
      Fit fit, int i, PlainFit plain, double[] y, boolean hasSquares, double tolerance) {
    double[] effects = Vectors.of(fit.effects().length, s -> fit.effects()[s][i]);
    double[] covariance = Vectors.of(fit.covariances().length, k -> fit.covariances()[k][i]);
    double statistic =
        effects.length == 1
            ? effects[0] / Math.sqrt(covariance[0])
            : PackedSymmetric.wald(effects, covariance);
    assertThat(statistic).isCloseTo(plain.statistic(y), within(tolerance));
    assertThat(fit.freedom(i).df()).isCloseTo(plain.df(), within(1e-7));
    if (hasSquares) {
      assertThat(Vectors.dot(effects, effects) / fit.squares()[i])
          .isCloseTo(plain.explained(y), within(tolerance));
    }
  }

  private static double[] column(Block block, int i) {
    return Vectors.of(block.rows(), row -> block.values()[row][i]);
  }

  /** A copy of each labelling's fit, the observed one first. */
  private static List<Fit> fits(Model model, Block block, Relabelling relabelling) {
    List<Fit> fits = new ArrayList<>();
    relabelling.run(
        new ModelFitter(model, MissingDataRule.HALF).withValues(block),
        MissingDataRule.HALF,
        (labelling, first, fit) -> fits.add(copy(fit)));
    return fits;
  }

  private static Fit copy(Fit fit) {
    return new Fit(
        Arrays.stream(fit.effects()).map(double[]::clone).toArray(double[][]::new),
        Arrays.stream(fit.covariances()).map(double[]::clone).toArray(double[][]::new),
        fit.upperVariance().clone(),
        fit.squares().clone(),
        fit.meanCovariance().clone(),
        fit.levelCorrelation().clone(),
        fit.lengths(),
        fit.skewness().clone(),
        fit.freedoms().clone(),
        fit.patterns());
  }
}
