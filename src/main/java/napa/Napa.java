package napa;

import java.util.function.Consumer;
import napa.options.Option;
import napa.options.Options;
import napa.pipeline.Procedures;
import napa.report.Reports;

/**
 * An analysis, ready to run. It is immutable, and each option is checked when it is set.
 *
 * <pre>{@code
 * Result result = Napa.compare("patient", "control").withAlpha(0.05).run(cohort);
 * }</pre>
 *
 * Bad options and bad input throw {@link napa.error.InputException}.
 */
public final class Napa {
  private final Options options;
  private final Consumer<String> progress;

  private Napa(Options options, Consumer<String> progress) {
    this.options = options;
    this.progress = progress;
  }

  /** Compares two groups. Every difference is case minus control. */
  public static Napa compare(String caseLabel, String controlLabel) {
    return defaults().with(Option.CASE, caseLabel).with(Option.CONTROL, controlLabel);
  }

  /** Tests the slope on a column, any difference among its levels, or with "A:B" an interaction. */
  public static Napa test(String column) {
    return defaults().with(Option.TEST, column);
  }

  /** A formula as in R and lme4, such as {@code "group * within(age) + (1 | subject)"}. */
  public static Napa model(String formula) {
    return defaults().with(Option.MODEL, formula);
  }

  /** Tests whether the mean is 0. */
  public static Napa oneSample() {
    return defaults().with(Option.ONE_SAMPLE, "true");
  }

  /** An analysis that names no groups yet, which is all that ready-made statistics need. */
  public static Napa defaults() {
    return new Napa(Options.DEFAULTS, message -> {});
  }

  /**
   * The term of the formula to test: such as {@code "group:within(age)"}, or {@code "group[a,b]"}.
   */
  public Napa withTest(String term) {
    return with(Option.TEST, term);
  }

  /** The false discovery rate to hold; 0.05 by default. */
  public Napa withAlpha(double alpha) {
    return with(Option.ALPHA, Double.toString(alpha));
  }

  /**
   * {@code calibrated} (the default), {@code napa}, {@code laws}, {@code gap}, {@code gap-laws} or
   * {@code bh}; or, for the family-wise error rate, {@code tfce}, {@code cluster-mass} or {@code
   * max-t}.
   */
  public Napa withMethod(String method) {
    return with(Option.METHOD, method);
  }

  /** {@code two-sided} (the default), {@code greater} or {@code less}. */
  public Napa withAlternative(String alternative) {
    return with(Option.ALTERNATIVE, alternative);
  }

  /** Also runs the other methods, and reports their counts and overlaps. */
  public Napa withComparison() {
    return with(Option.COMPARE, "true");
  }

  public Napa withSeed(long seed) {
    return with(Option.SEED, Long.toString(seed));
  }

  /** How many times {@code calibrated} shuffles. The least global p is 1/(count + 1). */
  public Napa withPermutations(int count) {
    return with(Option.PERMUTATIONS, Integer.toString(count));
  }

  public Napa withCovariates(String... columns) {
    return with(Option.COVARIATES, String.join(",", columns));
  }

  /** Adjusts for a site or scanner, and shuffles only within it. */
  public Napa withStrata(String column) {
    return with(Option.STRATA, column);
  }

  /** For subjects that were measured in both groups. */
  public Napa withPairs() {
    return with(Option.PAIRED, "true");
  }

  /** Sets any option of {@code napa run} other than the input's, named without its dashes. */
  public Napa withOption(String name, String value) {
    return with(
        Option.named(
            "An option", name, Option.Scope.MODEL, Option.Scope.PROCEDURE, Option.Scope.RUN),
        value);
  }

  /** Is told, on the calling thread, as each stage begins. */
  public Napa withProgress(Consumer<String> listener) {
    return new Napa(options, listener);
  }

  /** Runs on the cohort's Spark session, whose settings stay as they are. */
  public Result run(Cohort cohort) {

    return new Result(Reports.of(cohort.analyse(options, false, progress)).each().get(0));
  }

  /**
   * The same for options that may ask for several tests or measures, such as {@code
   * withTest("all")}.
   */
  public NamedResults runAll(Cohort cohort) {
    return new NamedResults(Reports.of(cohort.analyse(options, true, progress)));
  }

  private Napa with(Option<?> option, String value) {
    Options changed = options.with(option, value);
    Procedures.chosen(changed);
    return new Napa(changed, progress);
  }
}
