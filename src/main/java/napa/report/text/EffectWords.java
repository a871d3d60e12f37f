package napa.report.text;

import napa.math.Numerals;
import napa.report.findings.DiscoverySet;
import napa.report.findings.Findings;
import napa.shard.Column;
import napa.subjects.Hypothesis;

/**
 * What is said of the effect sizes. The shrunken figure leads, and the observed one stands beside
 * it.
 */
public record EffectWords(Findings findings) {

  /** For the headline. It is empty for a test without shrunken sizes. */
  String ofLargest(DiscoverySet area) {
    if (!findings.isShrunken()) {
      return "";
    }
    Words words = new Words(findings);
    String per = words.wording().map(Hypothesis.Wording::per).orElse("");
    return " Corrected for the choice of these %s by the same data, %s%s is %s (%s as observed), and the %s is %s%s (%s as observed).%s"
        .formatted(
            words.units(),
            area.size() > 1 ? "their mean " : "",
            words.effectSize(),
            Numerals.fixed(area.mean(Column.SHRUNKEN_EFFECT_SIZE)),
            Numerals.fixed(area.mean(Column.EFFECT_SIZE)),
            words.estimateOfMeasure(),
            Words.measure(area.mean(Column.SHRUNKEN_ESTIMATE)),
            per,
            Words.measure(area.mean(Column.ESTIMATE)),
            area.size() == 1
                ? " The interval of %s is %s.".formatted(words.effectSize(), interval(area.peak()))
                : " At the peak, %s is %s (interval %s; %s as observed)."
                    .formatted(
                        words.effectSize(),
                        Numerals.fixed(area.atPeak(Column.SHRUNKEN_EFFECT_SIZE)),
                        interval(area.peak()),
                        Numerals.fixed(area.atPeak(Column.EFFECT_SIZE))));
  }

  public String interval(int row) {
    return Numerals.fixed(findings.tested().get(Column.SHRUNKEN_LOW)[row])
        + " to "
        + Numerals.fixed(findings.tested().get(Column.SHRUNKEN_HIGH)[row]);
  }

  /** Under a table. It is empty where there are no effect sizes. */
  public String note() {
    return !findings.hasSubjects()
        ? ""
        : " "
            + definition()
            + (findings.isShrunken()
                ? " The observed size overstates the effect, since the same data chose the place. The shrunken one allows for that, and is the one to plan a study on."
                : " It tends to overstate the effect, since the same data chose the place.");
  }

  /** For the methods paragraph. */
  String methods() {
    return !findings.hasSubjects()
        ? ""
        : definition()
            + (findings.isShrunken()
                ? " Effect sizes were shrunk for selection by empirical Bayes, with a prior that was fitted to the t values of all tested %s (Efron 2016). Their intervals span the central 95%% of the posterior, widened for noise that the whole map shares; at selected peaks they cover the true size less often than that."
                    .formatted(new Words(findings).units())
                : "");
  }

  private String definition() {
    Hypothesis test = findings.summary().hypothesis().orElseThrow();
    boolean plain = test.model().units().arePlainRows();
    String same = "the one that gives the same t in a plain study of as many independent units: ";
    return "The effect size is "
        + switch (test.fittedEffectSize().kind()) {
          case D_OF_MEAN ->
              plain
                  ? "Cohen's d, the mean over the standard deviation."
                  : "Cohen's d of one sample or of differences within units, " + same + "t/√n.";
          case D_OF_GROUPS ->
              plain
                  ? "Cohen's d, the difference over the %s standard deviation."
                      .formatted(test.model().isAdjusted() ? "residual" : "pooled")
                  : "Cohen's d of two groups, " + same + "t·√(1/n₁ + 1/n₂).";
          case R ->
              "the partial r, the correlation that is left once the other terms are taken out"
                  + (plain ? "." : ". It is " + same + "t/√(t² + n − P).");
          case ETA_SQUARED ->
              "partial η², the share of the variance left by the other terms that the tested ones explain.";
        };
  }
}
