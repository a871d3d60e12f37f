package napa.report.text;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import napa.math.Numerals;
import napa.options.Option;
import napa.options.Options;
import napa.subjects.Covariate;
import napa.subjects.Hypothesis;
import napa.subjects.Participants;

/**
 * How a linear model's scans, subjects and units are counted, and where its evidence comes from.
 */
final class CohortWords {
  private CohortWords() {}

  /** Such as "40 subjects", or "951 scans of 463 subjects in 43 units (site)". */
  static String count(Participants who) {
    String subjects = Words.count(who.subjects(), "subject");
    if (!who.hasUnits()) {
      return subjects;
    }
    int units = who.units().count();
    return (who.members().size() > who.subjects()
            ? Words.count(who.members().size(), "scan") + " of "
            : "")
        + subjects
        + (units < who.subjects()
            ? " in %s (%s)".formatted(Words.count(units, "unit"), unit(who))
            : "");
  }

  /** A sentence, for a test that is not of the mean and has units or averages its column. */
  static Optional<String> source(Participants who) {
    Hypothesis test = who.hypothesis();
    if (test.isByGroup()
        || !(who.hasUnits() || test.withinShare() > 0)
        || test.model().isOfMean()) {
      return Optional.empty();
    }
    return Optional.of(
        switch (test.source()) {
          case WITHIN ->
              who.units().correlation() == 1 && who.units().count() < who.subjects()
                  ? "The test is one within units (%s).".formatted(unit(who))
                  : "The test is one within subjects.";
          case BETWEEN -> "The test is one between subjects.";
          case MIXED ->
              "The test blends change within subjects with differences between them: %d%% of the tested term's variance lies within subjects."
                  .formatted(Math.round(100 * test.withinShare()));
        });
  }

  /** How the rows of a unit were allowed for, for the methods paragraph. */
  static String dependence(Participants who, boolean correlationGiven) {
    double correlation = who.units().correlation();
    return "Units (%s) were taken as independent, and nothing was assumed of the scans within one. %s"
        .formatted(
            unit(who),
            correlation == 1
                ? "Each unit had an intercept of its own."
                : "The fit used a working correlation of %s within units, %s."
                    .formatted(
                        Numerals.fixed(correlation),
                        correlationGiven
                            ? "which was set beforehand"
                            : "estimated from the residuals over all locations"));
  }

  /** The terms beside the tested ones. A plain column is worded by the given function. */
  static List<String> adjustedFor(Participants who, Function<Covariate, String> wording) {
    return who.partial().names().stream()
        .map(
            name ->
                who.covariates().stream()
                    .filter(one -> one.name().equals(name))
                    .findFirst()
                    .map(wording)
                    .orElse(name))
        .toList();
  }

  /** A sentence, if anybody was. */
  static Optional<String> leftOut(Participants who) {
    return Optional.of(
            who.leftOut().entrySet().stream()
                .map(
                    reason ->
                        Words.count(reason.getValue().size(), "subject") + " " + reason.getKey())
                .toList())
        .filter(reasons -> !reasons.isEmpty())
        .map(reasons -> "We left out " + Words.list(reasons) + ".");
  }

  private static String unit(Participants who) {
    return who.hypothesis().unit();
  }

  /** What the scans were weighted by, if by anything. */
  static Optional<String> weights(Options options) {
    return options
        .get(Option.WEIGHTS)
        .map(name -> options.weighsByNoise() ? "the inverse of their noise variance" : name);
  }
}
