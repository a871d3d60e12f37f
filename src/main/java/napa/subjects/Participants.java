package napa.subjects;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import napa.io.cohort.ScanSteps;
import napa.model.Units;

/**
 * Who was analysed, and who was not.
 *
 * @param scans how many scans the analysed subjects have together
 * @param averaged whether any of them has repeated scans
 * @param covariates with a value for each member
 * @param leftOut the ids of the other subjects, by the reason
 * @param hypothesis with the working correlation and the weights that were used
 * @param gainOfWeights how many times as much information weights by noise would give; 1 where they
 *     have no meaning, or weights were used
 * @param steps what was done to the scans
 */
public record Participants(
    List<Member> members,
    int scans,
    boolean averaged,
    List<Covariate> covariates,
    Map<String, List<String>> leftOut,
    Hypothesis hypothesis,
    double gainOfWeights,
    ScanSteps steps)
    implements Serializable {
  private static final double NOTABLE_GAIN = 1.2;

  /**
   * A row of the model, such as one subject in one group, with its mean over the locations at which
   * the subjects differ.
   */
  public record Member(String id, String group, boolean isCase, double mean)
      implements Serializable {}

  /** Without the tested columns, which come first among the covariates. */
  public List<Covariate> adjustedFor() {
    return covariates.stream().filter(one -> !hypothesis.columns().contains(one.name())).toList();
  }

  /** A sentence, if weights by noise would give a fifth more information or over. */
  public Optional<String> adviceOnWeights() {
    return gainOfWeights < NOTABLE_GAIN
        ? Optional.empty()
        : Optional.of(
            "The scans differ in their noise: --weights noise could give %d%% more information. That was judged without the tested column. Decide on it by this figure, and not by which run finds more."
                .formatted(Math.round(100 * (gainOfWeights - 1))));
  }

  public Participants askedAbout(Hypothesis other) {
    return new Participants(members, scans, averaged, covariates, leftOut, other, 1, steps);
  }

  public Units units() {
    return hypothesis.model().units();
  }

  public Partial partial() {
    return hypothesis.partial();
  }

  public int subjects() {
    return (int) members.stream().map(Member::id).distinct().count();
  }

  /** Whether a linear model has rows that are not independent. */
  public boolean hasUnits() {
    return !hypothesis.unit().isEmpty();
  }

  public Hypothesis.Source source() {
    return hypothesis.source();
  }

  public int cases() {
    return (int) members.stream().filter(Member::isCase).count();
  }

  public int controls() {
    return members.size() - cases();
  }
}
