package napa.study;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.math.Vectors;
import napa.model.Models;
import napa.model.Regressor;
import napa.model.Shuffles;
import napa.pipeline.Procedures;
import napa.procedure.Correction;
import napa.procedure.Decision;
import napa.procedure.Procedure;
import napa.procedure.TestProblem;

/**
 * The seven terms of 2 × 2 × 2 groups of six, of which some have an effect of 3.5 standard errors.
 * Each method is scored with the correction across tests, and with Bonferroni's. What counts as
 * false is the mean share among the selected tests or, for a family-wise method, any false
 * discovery.
 */
record SeveralTests(String name, int affected) implements Replicable {
  private static final int TESTS = 7;
  private static final int SUBJECTS = 48;
  private static final double ERRORS = 3.5;

  static List<SeveralTests> all() {
    return List.of(
        new SeveralTests("seven-tests-null", 0),
        new SeveralTests("seven-tests-one", 1),
        new SeveralTests("seven-tests-three", 3));
  }

  @Override
  public String suite() {
    return "several";
  }

  @Override
  public List<Scorecard> replicate(ReplicatePlan plan, int number) {
    long seed = plan.seed(name, number);
    RandomGenerator random = new SplittableRandom(seed);
    SmallField field = SmallField.make();
    List<Regressor> terms =
        IntStream.rangeClosed(1, TESTS)
            .mapToObj(
                term ->
                    new Regressor(
                        "", Vectors.of(SUBJECTS, row -> Integer.bitCount(row & term) % 2 * 2 - 1)))
            .toList();
    double[][] values = new double[SUBJECTS][];
    Arrays.setAll(
        values,
        row -> {
          double effect =
              ERRORS
                  / Math.sqrt(SUBJECTS)
                  * terms.stream().limit(affected).mapToDouble(term -> term.values()[row]).sum();
          double[] noise = field.blur().noise(random);
          return Vectors.of(noise.length, i -> 5 + noise[i] + effect * field.disc()[i]);
        });
    Shuffles shuffles =
        Correction.shuffles(
            Procedures.shuffles(plan.procedures(), plan.options()), TESTS, plan.alpha());
    List<TestProblem> problems =
        terms.stream()
            .map(
                term ->
                    Models.ofColumns(
                        List.of(term),
                        terms.stream().filter(other -> !other.equals(term)).toList(),
                        new int[SUBJECTS],
                        new int[SUBJECTS]))
            .map(
                model ->
                    plan.ask(
                        field.plane(),
                        field.tiles(values),
                        model,
                        false,
                        new Shuffles(shuffles.wanted(), seed)))
            .toList();
    return plan.procedures().stream()
        .flatMap(procedure -> score(procedure, problems, field, plan.alpha()))
        .toList();
  }

  private Stream<Scorecard> score(
      Procedure procedure, List<TestProblem> problems, SmallField field, double alpha) {
    List<Decision> decisions = problems.stream().map(procedure::decide).toList();
    List<Correction> corrections =
        Correction.of(
            IntStream.range(0, TESTS)
                .mapToObj(
                    k ->
                        Correction.Evidence.of(
                            decisions.get(k).report(),
                            decisions.get(k).tiles(),
                            problems.get(k).labellings()))
                .toList(),
            alpha);
    boolean familyWise = corrections.get(0).isFamilyWise();
    var bonferroni = new Correction(TESTS, TESTS, alpha / TESTS, new double[0], 1);
    return Stream.of(
        together(procedure.name(), decisions, corrections, field, familyWise),
        together(
            procedure.name() + "-bonferroni",
            decisions,
            Collections.nCopies(TESTS, bonferroni),
            field,
            familyWise));
  }

  private Scorecard together(
      String method,
      List<Decision> decisions,
      List<Correction> corrections,
      SmallField field,
      boolean familyWise) {
    List<Scorecard> each =
        IntStream.range(0, TESTS)
            .mapToObj(
                k ->
                    Scorecard.of(
                        method,
                        decisions.get(k).tiles().map(corrections.get(k)::applyTo),
                        field.truth(k < affected),
                        true))
            .toList();
    // Around a true cluster TFCE and cluster mass make no claim, so only tests without an effect
    // count.
    double falseShare =
        familyWise
            ? (each.stream().skip(affected).anyMatch(test -> test.found() > 0) ? 1 : 0)
            : each.stream()
                .filter(test -> test.found() > 0)
                .mapToDouble(Scorecard::falseShare)
                .average()
                .orElse(0);
    return new Scorecard(
        method,
        each.stream().mapToInt(Scorecard::correct).sum(),
        each.stream().mapToInt(Scorecard::signals).sum(),
        falseShare,
        true,
        sum(each, Scorecard::increases),
        sum(each, Scorecard::decreases));
  }

  private static Scorecard.Claims sum(
      List<Scorecard> each, Function<Scorecard, Scorecard.Claims> direction) {
    return new Scorecard.Claims(
        each.stream().map(direction).mapToInt(Scorecard.Claims::made).sum(),
        each.stream().map(direction).mapToInt(Scorecard.Claims::right).sum());
  }
}
