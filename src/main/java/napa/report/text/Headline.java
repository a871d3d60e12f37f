package napa.report.text;

import static napa.shard.Column.EFFECT_SIZE;
import static napa.shard.Column.Q;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.math.Numerals;
import napa.options.Alternative;
import napa.options.Option;
import napa.options.Options;
import napa.pipeline.Summary;
import napa.report.findings.DiscoverySet;
import napa.report.findings.Findings;
import napa.report.findings.NearestRegion;
import napa.report.findings.Peak;
import napa.shard.Column;
import napa.subjects.Covariate;
import napa.subjects.Hypothesis;
import org.apache.commons.math3.stat.StatUtils;

/** The finding in a sentence, and in a few more where the largest cluster lies. */
public record Headline(String finding, String detail, String bound, String reliance) {

  public static Headline of(Findings findings, List<DiscoverySet> clusters) {
    Words words = new Words(findings);
    String scope =
        SummaryText.unsettled(findings.summary()).map(text -> text + " ").orElse("")
            + adjustment(findings)
            + "%s %s tested at a %s of %s%s."
                .formatted(
                    words.units(findings.size()),
                    findings.size() == 1 ? "was" : "were",
                    findings.summary().errorRate(),
                    words.alpha(),
                    findings.summary().holdsInEachDirection()
                        ? ", overall and within each direction"
                        : "")
            + Optional.ofNullable(findings.summary().participants())
                .flatMap(CohortWords::source)
                .map(text -> " " + text)
                .orElse("")
            + Stream.of(
                    SummaryText.bothWays(findings.summary()),
                    SummaryText.beyond(findings.summary()),
                    AcrossWords.within(findings.summary()))
                .flatMap(Optional::stream)
                .map(text -> " " + text)
                .collect(Collectors.joining());
    if (clusters.isEmpty()) {
      double least = Arrays.stream(findings.tested().get(Q)).min().orElseThrow();
      int first = findings.strongestFirst()[0];
      return new Headline(
          words.ofMeasure(nothing(findings)),
          scope
              + " The least p, which is no finding and was picked from among all the %s, is at %s: %s. %s This does not show that there is no effect: a small one can go unseen."
                  .formatted(
                      words.units(),
                      place(DiscoverySet.at(findings, first)),
                      new Readout(findings).phrase(first),
                      (findings.summary().correction() == null
                              ? "The least error rate at which anything would have been found (q) is %s."
                              : "The least q is %s, before the correction for the other tests.")
                          .formatted(Numerals.probability(least))),
          "",
          "");
    }
    return new Headline(
        words.ofMeasure(something(findings)),
        scope
            + largest(findings, clusters)
            + new EffectWords(findings).ofLargest(clusters.get(0))
            + furtherPeaks(findings, clusters.get(0)),
        findings.hasClusters() ? bound(findings, clusters.get(0)) : "",
        reliance(findings));
  }

  /** To copy into a paper. */
  public String paragraph(Summary summary) {
    return Stream.of(
            finding,
            detail,
            bound,
            summary
                .globalP()
                .map(
                    p ->
                        "The global test of no effect anywhere gave p = %s."
                            .formatted(Numerals.probability(p)))
                .orElse(""))
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining(" "));
  }

  /** An adjusted effect can have the other sign than the raw values show, so it is said first. */
  private static String adjustment(Findings findings) {
    Options options = findings.summary().options();
    List<String> names =
        Optional.ofNullable(findings.summary().participants())
            .map(who -> CohortWords.adjustedFor(who, Covariate::name))
            .orElse(List.of());
    return (findings.summary().isConjunction()
            ? "The test is %s. ".formatted(findings.summary().contrast())
            : "")
        + (names.isEmpty() ? "" : "This is adjusted for %s. ".formatted(Words.list(names)))
        + Optional.of(options.where())
            .filter(where -> !where.isEmpty())
            .map(where -> "It is of the data in which %s. ".formatted(Words.conditions(where)))
            .orElse("");
  }

  /** A discovery whose own test is unremarkable rests on other locations. */
  private static String reliance(Findings findings) {
    double[] p = findings.tested().get(Column.P);
    double[] found = findings.tested().get(Column.DISCOVERY);
    double alpha = findings.summary().options().value(Option.ALPHA);
    double[] weak =
        IntStream.range(0, p.length)
            .filter(i -> found[i] == 1 && p[i] > alpha)
            .mapToDouble(i -> p[i])
            .toArray();
    Words words = new Words(findings);
    return weak.length == 0
        ? ""
        : "%s of the discoveries %s a p of %s own above %s, up to %s. That can be, since the method also counts the evidence at related %s.%s"
            .formatted(
                Words.count(weak.length),
                weak.length == 1 ? "has" : "have",
                weak.length == 1 ? "its" : "their",
                words.alpha(),
                Numerals.probability(StatUtils.max(weak)),
                words.units(),
                findings.summary().method().equals("calibrated") && alpha <= 0.5
                    ? " To rule it out, run with --max-p %s.".formatted(words.alpha())
                    : "");
  }

  private static String nothing(Findings findings) {
    Words words = new Words(findings);
    Alternative alternative = findings.summary().options().value(Option.ALTERNATIVE);
    double least = findings.summary().options().value(Option.MIN_EFFECT);
    if (least > 0) {
      return "Nowhere was %s found to lie %s."
          .formatted(words.contrast(), SummaryText.bound(findings.summary().options()));
    }
    if (!words.namesGroups()) {
      return words
          .wording()
          .map(test -> "Nothing was found for " + test.title() + ".")
          .orElse("No test was a discovery.");
    }
    return alternative == Alternative.TWO_SIDED
        ? "No difference between %s and %s was found.".formatted(words.cases(), words.controls())
        : "Nowhere were values found to be %s in %s than in %s."
            .formatted(
                alternative == Alternative.GREATER ? "higher" : "lower",
                words.cases(),
                words.controls());
  }

  private static String something(Findings findings) {
    Summary summary = findings.summary();
    Words words = new Words(findings);
    if (!findings.isSigned()) {
      return words.wording().map(Hypothesis.Wording::foundUp).orElse("An effect was found")
          + " at "
          + words.units(summary.discoveries())
          + ".";
    }
    boolean up = summary.increases() >= summary.decreases();
    String more = words.units(Math.max(summary.increases(), summary.decreases()));
    long fewer = Math.min(summary.increases(), summary.decreases());
    if (words.wording().isPresent()) {
      Hypothesis.Wording test = words.wording().get();
      return "%s at %s.".formatted(up ? test.foundUp() : test.foundDown(), more)
          + (fewer == 0
              ? ""
              : " %s at %s.".formatted(up ? test.foundDown() : test.foundUp(), words.units(fewer)));
    }
    if (!words.namesGroups()) {
      return "A %s effect was found at %s".formatted(words.direction(up), more)
          + (fewer == 0
              ? "."
              : ", and a %s one at %s.".formatted(words.direction(!up), words.units(fewer)));
    }
    return "Values were %s in %s than in %s at %s"
            .formatted(up ? "higher" : "lower", words.cases(), words.controls(), more)
        + (fewer == 0
            ? "."
            : ", and %s at %s.".formatted(up ? "lower" : "higher", words.units(fewer)));
  }

  private static String largest(Findings findings, List<DiscoverySet> clusters) {
    Words words = new Words(findings);
    DiscoverySet area = clusters.get(0);
    StringBuilder text =
        new StringBuilder(
            !findings.hasClusters()
                ? " The one with the largest statistic is " + Words.peak(area)
                : (clusters.size() == 1
                        ? " There is one cluster, which"
                        : " The largest of " + Words.count(clusters.size()) + " clusters")
                    + " has "
                    + words.units(area.size()));
    if (findings.isSigned()) {
      text.append(" (").append(words.direction(area));
      words
          .wording()
          .filter(test -> findings.hasSubjects() && !findings.isShrunken())
          .ifPresent(
              test ->
                  text.append(", by ")
                      .append(Words.measure(Math.abs(area.mean(Column.ESTIMATE))))
                      .append(words.measure().map(name -> " in " + name).orElse(""))
                      .append(test.per()));
      if (findings.hasGroups() && !findings.isShrunken()) {
        text.append(", mean d\u00A0=\u00A0").append(Numerals.fixed(area.mean(EFFECT_SIZE)));
      }
      text.append(')');
    }
    if (!findings.domain().isSpatial()) {
      text.append(
          findings.hasClusters()
              ? ", of which the one with the largest statistic is " + Words.peak(area)
              : "");
    } else if (findings.domain().dimensions() == 1) {
      text.append(area.size() == 1 ? " and lies at " : " and runs from ").append(Words.run(area));
    } else {
      text.append(" and peaks at ").append(coordinates(area));
    }
    return text + within(area) + ".";
  }

  private static String place(DiscoverySet area) {
    return (area.findings().domain().dimensions() > 1 ? coordinates(area) : Words.peak(area))
        + within(area);
  }

  private static String coordinates(DiscoverySet area) {
    return ("(" + Words.peak(area) + ") " + area.findings().domain().positionUnit())
        .stripTrailing();
  }

  /** The region and the series of its peak. */
  private static String within(DiscoverySet area) {
    Findings findings = area.findings();
    return (findings.anatomy().atlas() == null
            ? ""
            : ", " + NearestRegion.of(area).map(NearestRegion::phrase).orElse("outside the atlas"))
        + (findings.domain().seriesNames().isEmpty()
            ? ""
            : " in " + findings.seriesName(area.peak()));
  }

  /** One peak says little of a wide cluster. */
  private static String furtherPeaks(Findings findings, DiscoverySet largest) {
    List<Peak> peaks =
        findings.anatomy().atlas() == null ? List.of() : Peak.all(findings, List.of(largest));
    List<String> regions =
        peaks.stream()
            .map(peak -> NearestRegion.of(peak.alone()))
            .flatMap(Optional::stream)
            .filter(region -> region.distance() == 0)
            .map(NearestRegion::name)
            .distinct()
            .limit(5)
            .toList();
    return regions.size() < 2
        ? ""
        : " Of its %s separate peaks, the strongest lie in %s."
            .formatted(Words.count(peaks.size()), Words.list(regions));
  }

  private static String bound(Findings findings, DiscoverySet largest) {
    Words words = new Words(findings);
    return findings
        .atLeast(largest.rows())
        .map(
            count ->
                count == 0
                    ? "How many of them truly have an effect cannot be said with %s confidence."
                        .formatted(words.confidence())
                    : "With %s confidence, at least %s of this cluster's %s truly %s an effect (permutation-based all-resolutions inference)."
                        .formatted(
                            words.confidence(),
                            Words.count(count),
                            words.units(largest.size()),
                            count == 1 ? "has" : "have"))
        .orElse("");
  }
}
