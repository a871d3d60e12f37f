package napa.subjects;

import java.io.Serializable;
import java.util.List;
import java.util.function.UnaryOperator;
import napa.model.EffectSize;
import napa.model.Model;
import napa.model.Regressor;
import org.apache.commons.lang3.StringUtils;

/**
 * A test of a linear model, and the words for it.
 *
 * @param columns those of the subjects that it is about
 * @param formula the one that is fitted; empty for a design file
 * @param matrix the columns to draw, the tested ones first
 * @param shown what each subject's mean is drawn against
 * @param unit what the independent units are called; empty if every row is a subject and a unit
 * @param withinShare how much of the tested columns' variance lies within subjects
 */
public record Hypothesis(
    Kind kind,
    List<String> columns,
    String formula,
    Model model,
    List<Regressor> matrix,
    int testedInMatrix,
    Covariate shown,
    Wording wording,
    String unit,
    double withinShare,
    Partial partial,
    EffectSize effectSize)
    implements Serializable {
  public enum Kind {
    TWO_GROUPS,
    PAIRS,
    SLOPE,
    LEVELS,
    INTERACTION,
    ONE_SAMPLE,
    CONTRAST,
    JOINT,
    CONJUNCTION
  }

  /** Where the evidence for an effect comes from. */
  public enum Source {
    WITHIN,
    BETWEEN,
    MIXED
  }

  /** An F and a joint test have no direction. */
  public boolean isSigned() {
    return kind != Kind.JOINT && model.isSigned();
  }

  /** Whether the results give each group's count and mean. */
  public boolean isByGroup() {
    return kind == Kind.TWO_GROUPS || kind == Kind.PAIRS;
  }

  /** This test of several measures together. */
  public Hypothesis joint(String title) {
    return combined(Kind.JOINT, Wording.unsigned(title, "The measures together showed an effect"));
  }

  /** This test together with others, all of which must hold. Takes the titles of them all. */
  public Hypothesis conjunction(List<String> titles) {
    String all = titles.size() == 2 ? "Both effects" : "All " + titles.size() + " effects";
    return combined(
        Kind.CONJUNCTION,
        new Wording(
            "the conjunction of " + String.join(", and of ", titles),
            "all positive",
            "all negative",
            all + " were positive",
            all + " were negative",
            "",
            ""));
  }

  /** Whether it is made from the scores of other tests, and so has no estimate. */
  public boolean isCombined() {
    return kind == Kind.JOINT || kind == Kind.CONJUNCTION;
  }

  private Hypothesis combined(Kind other, Wording words) {
    return new Hypothesis(
        other,
        columns,
        other == Kind.JOINT ? formula : "",
        model,
        List.of(),
        0,
        shown,
        words,
        unit,
        withinShare,
        partial,
        effectSize);
  }

  /** The same with weights, or with the working correlation that was estimated. */
  public Hypothesis with(Model other) {
    return new Hypothesis(
        kind,
        columns,
        formula,
        other,
        matrix,
        testedInMatrix,
        shown,
        wording,
        unit,
        withinShare,
        partial,
        effectSize);
  }

  public Source source() {
    return (unit.isEmpty() && model.collapses()) || withinShare < 0.01
        ? Source.BETWEEN
        : withinShare > 0.99 ? Source.WITHIN : Source.MIXED;
  }

  /**
   * The phrases that differ from one test to another.
   *
   * @param title such as "the slope on age"
   * @param up the name of a positive effect, such as "rises with age"
   * @param foundUp the same as a finding, such as "Values rose with age"
   * @param estimate its name, such as "slope"
   * @param per what follows its value, such as " a day"
   */
  public record Wording(
      String title,
      String up,
      String down,
      String foundUp,
      String foundDown,
      String estimate,
      String per)
      implements Serializable {
    /** With groups coded as numbers, "1 &gt; 0" would read as arithmetic. */
    public static String group(String label) {
      return label.matches("[-+.\\d]+") ? "group " + label : label;
    }

    /** For an estimate whose sign is all that can be said. */
    static Wording bySign(String title, String estimate) {
      String subject = StringUtils.capitalize(title) + " was ";
      return new Wording(
          title, "positive", "negative", subject + "positive", subject + "negative", estimate, "");
    }

    /** Takes such as "visit = 2". */
    Wording where(String fixed) {
      UnaryOperator<String> found = text -> text.isEmpty() ? text : text + ", for " + fixed + ",";
      return new Wording(
          title + " for " + fixed,
          up,
          down,
          found.apply(foundUp),
          found.apply(foundDown),
          estimate,
          per);
    }

    /** For an F. */
    static Wording unsigned(String title, String found) {
      return new Wording(title, "", "", found, "", "", "");
    }
  }

  /** What the column of effect sizes holds, in the model as it was fitted. */
  public EffectSize fittedEffectSize() {
    return effectSize.in(model, isByGroup());
  }
}
