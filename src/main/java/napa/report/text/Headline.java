package napa.report.text;

import static napa.shard.Column.EFFECT_SIZE;
import static napa.shard.Column.Q;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import napa.geometry.Voxels;
import napa.math.Numerals;
import napa.options.Alternative;
import napa.options.Option;
import napa.pipeline.Summary;
import napa.report.findings.Area;
import napa.report.findings.Findings;
import napa.report.findings.Region;
import napa.shard.Column;
import napa.subjects.Hypothesis;

/** The finding in a sentence, and in a few more where the largest cluster lies. */
public record Headline(String finding, String detail, String bound) {

  public static Headline of(Findings findings, List<Area> clusters) {
    Words words = new Words(findings);
    String scope =
        "%s %s tested at a %s of %s%s."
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
      return new Headline(
          nothing(findings),
          scope
              + " The least q is %s. This does not show that there is no effect: a small one can go unseen."
                  .formatted(Numerals.probability(least)),
          "");
    }
    return new Headline(
        something(findings), scope + largest(findings, clusters), bound(findings, clusters.get(0)));
  }

  private static String nothing(Findings findings) {
    Words words = new Words(findings);
    Alternative alternative = findings.summary().options().value(Option.ALTERNATIVE);
    double least = findings.summary().options().value(Option.MIN_EFFECT);
    if (least > 0) {
      return "Nowhere was %s found to lie beyond ±%s."
          .formatted(words.contrast(), Numerals.label(least));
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

  private static String largest(Findings findings, List<Area> clusters) {
    Words words = new Words(findings);
    Area area = clusters.get(0);
    StringBuilder text =
        new StringBuilder(
            clusters.size() == 1
                ? " There is one cluster, which"
                : " The largest of " + Words.count(clusters.size()) + " clusters");
    text.append(" has ").append(words.units(area.size()));
    if (findings.isSigned()) {
      text.append(" (").append(words.direction(area));
      words
          .wording()
          .ifPresent(
              test ->
                  text.append(", by ")
                      .append(Words.measure(Math.abs(area.mean(Column.ESTIMATE))))
                      .append(test.per()));
      if (findings.hasGroups()) {
        text.append(", mean d\u00A0=\u00A0").append(Numerals.fixed(area.mean(EFFECT_SIZE)));
      }
      text.append(')');
    }
    if (findings.domain().dimensions() == 1) {
      text.append(area.size() == 1 ? " and lies at " : " and runs from ").append(Words.run(area));
    } else {
      text.append(" and peaks at (").append(Words.peak(area));
      text.append(findings.domain() instanceof Voxels ? ") mm" : ")");
    }
    if (findings.anatomy().atlas() != null) {
      text.append(", in the region ").append(Region.atPeak(area));
    }
    if (!findings.domain().seriesNames().isEmpty()) {
      text.append(" in ").append(findings.seriesName(area.peak()));
    }
    return text.append('.').toString();
  }

  private static String bound(Findings findings, Area largest) {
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
