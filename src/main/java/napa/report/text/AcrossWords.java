package napa.report.text;

import java.util.Optional;
import napa.math.Numerals;
import napa.options.Option;
import napa.pipeline.RunResult;
import napa.pipeline.Summary;
import napa.procedure.Correction;

/** How the error rate holds where a run has several tests. */
public final class AcrossWords {
  private AcrossWords() {}

  /** For the whole run. */
  public static String rule(RunResult run) {
    boolean conjunction = run.options().isOn(Option.CONJUNCTION);
    return rule(run.first().summary(), run.tests().size() - (conjunction ? 1 : 0))
        + (conjunction ? " The conjunction's rate was held on its own." : "");
  }

  static String rule(Summary any, int tests) {
    Correction correction = any.correction();
    String alpha = Numerals.label(any.options().value(Option.ALPHA));
    if (correction == null) {
      return "The %s of %s holds within each of the %d tests, and was not corrected across them."
          .formatted(any.errorRate(), alpha, tests);
    }
    if (correction.isFamilyWise()) {
      return "The family-wise error rate of %s holds over all %d tests together, by the least p of each shuffle among tests that share their shuffles, and otherwise by Bonferroni's rule."
          .formatted(alpha, tests);
    }
    return "Across the %d tests we followed Benjamini and Bogomolov (2014): their global p-values selected %s at %s%s."
        .formatted(
            tests,
            correction.selected() == 0 ? "none" : correction.selected(),
            alpha,
            correction.selected() == 0
                ? ""
                : ", and each of those kept its discoveries with q ≤ %s, which holds the mean false discovery rate of the selected tests"
                    .formatted(
                        Numerals.brief(
                            any.options().value(Option.ALPHA) * correction.selected() / tests, 3)));
  }

  /** For one test that was corrected for the others. */
  static Optional<String> within(Summary summary) {
    return Optional.ofNullable(summary.correction())
        .map(
            by ->
                "This is one of %d tests, corrected together".formatted(by.tests())
                    + (by.isFamilyWise()
                        ? "."
                        : by.level() == 0
                            ? ". Its global p was not small enough for it to be selected, so it has no discoveries."
                            : ", so a discovery needs q ≤ %s."
                                .formatted(Numerals.brief(by.level(), 3))));
  }
}
