package napa.report.text;

import static napa.shard.Column.N_CASE;
import static napa.shard.Column.N_CONTROL;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import napa.error.Shortlist;
import napa.math.Numerals;
import napa.options.Option;
import napa.pipeline.Summary;
import napa.report.findings.Findings;
import napa.report.findings.Gain;
import napa.report.findings.Series;
import napa.shard.Column;
import napa.subjects.Covariate;
import napa.subjects.Participants;

/** The page's lists of names and values. */
public final class Facts {
  private static final int MOST_NAMES = 300;

  record Fact(String name, String value) {}

  private Facts() {}

  /** The few numbers under the headline. */
  public static List<Fact> atAGlance(Findings findings, int clusters, Gain gain) {
    Summary summary = findings.summary();
    Participants who = summary.participants();
    List<Fact> facts = new ArrayList<>();
    facts.add(
        new Fact(
            summary.discoveries() == 1 ? "discovery" : "discoveries",
            Words.count(summary.discoveries())));
    if (findings.hasClusters()) {
      facts.add(new Fact(clusters == 1 ? "cluster" : "clusters", Words.count(clusters)));
    }
    facts.add(
        new Fact(
            findings.hasSubjects()
                ? "by Benjamini–Hochberg on ordinary tests"
                : "by Benjamini–Hochberg",
            Words.count(gain.plain())));
    summary.globalP().ifPresent(p -> facts.add(new Fact("global p", Numerals.probability(p))));
    if (who != null) {
      facts.add(
          summary.specification().isPaired()
              ? new Fact("pairs", Words.count(who.cases()))
              : new Fact(
                  "subjects",
                  !who.hypothesis().isByGroup()
                      ? Words.count(who.subjects())
                      : Words.count(who.cases()) + " + " + Words.count(who.controls())));
      if (who.hasUnits()) {
        facts.add(new Fact("scans", Words.count(who.members().size())));
      }
    }
    facts.add(new Fact("method", summary.method()));
    return facts;
  }

  public static List<Fact> ofSubjects(Findings findings) {
    Participants who = findings.summary().participants();
    if (who == null) {
      return List.of(new Fact("Subjects", "Unknown, since the tests were made elsewhere."));
    }
    Words words = new Words(findings);
    List<Fact> facts = new ArrayList<>();
    if (who.hypothesis().isByGroup()) {
      facts.add(new Fact("Case", group(findings, words.cases(), who.cases(), N_CASE)));
      facts.add(new Fact("Control", group(findings, words.controls(), who.controls(), N_CONTROL)));
    } else if (who.hasUnits()) {
      int fewest = fewest(findings, Column.N);
      String gaps =
          fewest < who.members().size()
              ? ", and as few as " + Words.count(fewest, "scan") + " where values are missing"
              : "";
      facts.add(
          new Fact("Test", Words.capital(words.contrast()) + ": " + CohortWords.count(who) + gaps));
      facts.add(
          new Fact(
              "Independent units",
              Words.count(who.units().count()) + " (" + who.hypothesis().unit() + ")"));
    } else {
      facts.add(
          new Fact(
              "Test",
              group(findings, Words.capital(words.contrast()), who.members().size(), Column.N)));
    }
    facts.add(new Fact("Scans", Words.count(who.hasUnits() ? who.members().size() : who.scans())));
    findings.summary().formula().ifPresent(formula -> facts.add(new Fact("Model", formula)));
    Optional.of(findings.summary().options().where())
        .filter(where -> !where.isEmpty())
        .ifPresent(where -> facts.add(new Fact("Only where", Words.conditions(where))));
    List<String> terms = CohortWords.adjustedFor(who, Covariate::describe);
    if (!terms.isEmpty()) {
      facts.add(new Fact("Adjusted for", Words.list(terms)));
    }
    CohortWords.weights(findings.summary().options())
        .ifPresent(by -> facts.add(new Fact("Scans weighted by", by)));
    who.adviceOnWeights().ifPresent(advice -> facts.add(new Fact("Scans' noise", advice)));
    who.leftOut()
        .forEach(
            (reason, ids) ->
                facts.add(
                    new Fact(
                        "Left out",
                        Words.count(ids.size(), "subject")
                            + " "
                            + reason
                            + ": "
                            + Shortlist.of(ids, MOST_NAMES))));
    if (who.leftOut().isEmpty()) {
      facts.add(new Fact("Left out", "No subject"));
    }
    return facts;
  }

  public static List<Fact> ofLocations(Findings findings) {
    Words words = new Words(findings);
    List<String> tested = Series.of(findings).stream().map(Series::name).toList();
    Set<String> absent = new LinkedHashSet<>(findings.domain().seriesNames());
    tested.forEach(absent::remove);
    int series = tested.size();
    List<Fact> facts = new ArrayList<>();
    String among = series > 1 ? " in " + Words.count(series) + " series" : "";
    facts.add(new Fact("Tested", words.units(findings.size()) + among));
    new TreeMap<>(findings.summary().untested())
        .forEach(
            (reason, count) -> {
              if (count > 0) {
                facts.add(new Fact("Not tested", words.units(count) + ": " + reason.description()));
              }
            });
    if (!absent.isEmpty()) {
      facts.add(new Fact("Series left out", Shortlist.of(absent, MOST_NAMES)));
    }
    if (facts.size() == 1) {
      facts.add(new Fact("Not tested", "None"));
    }
    for (Option<?> input : Option.in(Option.Scope.INPUT)) {
      StepWords.file(findings.summary().options(), input)
          .filter(path -> input.isPath() && !input.equals(Option.RESAMPLE))
          .ifPresent(path -> facts.add(new Fact(Words.capital(input.name()) + " from", path)));
    }
    Optional.of(String.join(" ", StepWords.of(findings.summary()).values()))
        .filter(steps -> !steps.isEmpty())
        .ifPresent(steps -> facts.add(new Fact("Preparation", steps)));
    return facts;
  }

  private static String group(Findings findings, String label, int size, Column counts) {
    int fewest = fewest(findings, counts);
    return label
        + ": "
        + Words.count(size, "subject")
        + (fewest < size ? ", and as few as " + fewest + " where values are missing" : "");
  }

  private static int fewest(Findings findings, Column counts) {
    return findings.tested().has(counts)
        ? (int) Arrays.stream(findings.tested().get(counts)).min().orElseThrow()
        : Integer.MAX_VALUE;
  }
}
