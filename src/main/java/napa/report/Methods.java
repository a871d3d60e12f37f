package napa.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import napa.method.Alternative;
import napa.method.Method;
import napa.method.Names;
import napa.method.calibrated.Calibrated;
import napa.method.calibrated.Weighting;
import napa.pipeline.Option;
import napa.pipeline.Options;
import napa.pipeline.Participants;
import napa.pipeline.Summary;
import napa.report.anatomy.Atlas;
import napa.space.Points;
import napa.stage.Column;

/** The methods paragraph, from what the run really did, and the works that it cites. */
final class Methods {
  private static final Map<String, String> WORKS =
      new TreeMap<>(
          Map.of(
              "Benjamini and Hochberg",
              "Benjamini, Y. and Hochberg, Y. (1995). Controlling the false discovery rate: a practical and powerful approach to multiple testing. Journal of the Royal Statistical Society, Series B, 57(1), 289–300.",
              "Cai, Sun and Xia",
              "Cai, T. T., Sun, W. and Xia, Y. LAWS: A locally adaptive weighting and screening approach to spatial multiple testing. Journal of the American Statistical Association, 117(539), 1370–1383. doi:10.1080/01621459.2020.1859379",
              "Ma, Xia and Li",
              "Ma, L., Xia, Y. and Li, L. NAPA: Neighborhood-assisted and posterior-adjusted two-sample inference.",
              "Xia, Cai and Sun",
              "Xia, Y., Cai, T. T. and Sun, W. GAP: A general framework for information pooling in two-sample sparse inference."));

  private final Findings findings;
  private final Summary summary;
  private final Options options;
  private final Words words;

  Methods(Findings findings) {
    this.findings = findings;
    this.summary = findings.summary();
    this.options = summary.options();
    this.words = new Words(findings);
  }

  String paragraph() {
    Participants who = summary.participants();
    List<String> sentences = new ArrayList<>(who == null ? givenTests() : tests(who));
    sentences.add(
        "The target false discovery rate was %s over all tested %s%s%s, and the analysis used the program napa (version %s)."
            .formatted(
                words.alpha(),
                words.units(),
                findings.domain().seriesNames().size() > 1 ? " of all series together" : "",
                summary.holdsInEachDirection() ? ", and within each direction of effect" : "",
                SummaryJson.version()));
    sentences.addAll(options.method() == Method.CALIBRATED ? calibrated() : published());
    if (who == null
        && options.method() != Method.BH
        && options.method() != Method.LAWS
        && Arrays.stream(findings.tested().get(Column.AUXILIARY)).allMatch(u -> u == 0)) {
      sentences.add("No auxiliary statistic was supplied, so it played no part in the weights.");
    }
    if ("unused".equals(summary.parameters().get("auxiliary"))) {
      sentences.add(
          "As the groups were small and the ratio of their variances changed from place to place, the auxiliary statistic was left out of the weights.");
    }
    if (summary.discoveries() > 0) {
      Atlas atlas = findings.anatomy().atlas();
      sentences.add(
          "Discoveries%s were grouped into clusters (%s)%s; the error rate applies to %s, not to clusters."
              .formatted(
                  findings.isSigned() ? " of one sign" : "",
                  Clusters.rule(findings.domain()),
                  atlas == null ? "" : " and named from the atlas " + atlas.file(),
                  words.units()));
    }
    return String.join(" ", sentences);
  }

  List<String> references() {
    String paragraph = paragraph();
    return WORKS.entrySet().stream()
        .filter(work -> paragraph.contains(work.getKey()))
        .map(Map.Entry::getValue)
        .toList();
  }

  static String meaning(String weighting) {
    return Names.parse("The weighting", weighting, Weighting.values()).meaning();
  }

  /** What a published method's weights come from. */
  static String basis(Method method) {
    return switch (method) {
      case NAPA, CALIBRATED ->
          "by the odds of an effect, estimated from location and an auxiliary statistic";
      case LAWS -> "by the odds of an effect, estimated from location";
      case GAP -> "in three groups of an auxiliary statistic";
      case GAP_LAWS -> "in three groups of an auxiliary statistic, and then by location";
      case BH -> "equally";
    };
  }

  private List<String> givenTests() {
    return List.of(
        "Tests computed beforehand at %s were analysed%s."
            .formatted(
                words.units(findings.size()),
                options.alternative() == Alternative.TWO_SIDED
                    ? ""
                    : ", one-sided for "
                        + words.direction(options.alternative() == Alternative.GREATER)
                        + (words.namesGroups() ? "" : " statistics")));
  }

  private List<String> tests(Participants who) {
    boolean paired = options.isOn(Option.PAIRED);
    String groups =
        paired
            ? "%s with %s in %s"
                .formatted(words.cases(), words.controls(), Words.count(who.cases(), "subject"))
            : "%s (n = %d) with %s (n = %d)"
                .formatted(words.cases(), who.cases(), words.controls(), who.controls());
    String sides =
        options.alternative() == Alternative.TWO_SIDED
            ? "two-sided"
            : "one-sided (" + words.direction(options.alternative() == Alternative.GREATER) + ")";
    List<String> sentences = new ArrayList<>();
    sentences.add(
        "We compared %s at %s, by %s %s."
            .formatted(groups, words.units(findings.size()), sides, test()));
    if (options.method() == Method.CALIBRATED && !paired) {
      sentences.add(
          "The ratio of the groups' variances was pooled over locations as far as it varied no more than under shuffling, and each t was turned into a normal score, corrected for skewness.");
    }
    if (who.averaged()) {
      sentences.add("Repeated scans of a subject were averaged first.");
    }
    if (options.isOn(Option.ZERO_IS_MISSING)) {
      sentences.add("Zeros counted as missing.");
    }
    options
        .get(Option.MISSING)
        .map(rule -> rule.equals("drop-subject") ? "Subjects" : Words.capital(words.units()))
        .ifPresent(what -> sentences.add(what + " with a missing value were left out."));
    return sentences;
  }

  private String test() {
    if (options.isOn(Option.PAIRED)) {
      return "paired t-tests";
    }
    if (words.isAdjusted()) {
      List<String> terms = new ArrayList<>(options.covariates());
      options.get(Option.STRATA).filter(name -> !terms.contains(name)).ifPresent(terms::add);
      return "t-tests of the group coefficient in a linear model adjusted for %s, with HC2 standard errors and degrees of freedom after Bell and McCaffrey (2002)"
          .formatted(Words.list(terms));
    }
    return words.usesNormalTest()
        ? "two-sample z-tests with unequal variances"
        : "two-sample t-tests";
  }

  private List<String> calibrated() {
    String origin =
        "We used its method “calibrated” (revision %d), which is not the published NAPA procedure (Ma, Xia and Li) but the program's own modification of it: p-values are weighted %s%s%s."
            .formatted(
                Calibrated.REVISION,
                basis(Method.CALIBRATED),
                tuning(),
                findings.isSigned() ? ", with the two directions weighted apart" : "");
    Double globalP = summary.globalP();
    if (globalP == null) {
      return List.of(
          origin,
          "No labels were shuffled, so the error rate rests on the assumption that noise is independent between locations.");
    }
    String shuffles =
        options.isOn(Option.PAIRED)
            ? "sign flips of the differences"
            : (words.isAdjusted()
                    ? "Freedman–Lane permutations"
                    : "permutations of the group labels")
                + options.get(Option.STRATA).map(name -> " within " + name).orElse("");
    String kept = Objects.requireNonNull(summary.weighting());
    return List.of(
        origin,
        "The estimated number of false discoveries was checked against %s %s (seed %d), and of the candidate weightings the one with the most discoveries was kept (“%s”: %s)."
            .formatted(
                summary.parameters().get("permutations"),
                shuffles,
                options.seed(),
                kept,
                meaning(kept)),
        "Discoveries also required a global permutation test of no difference anywhere%s to pass at the same level (p = %s)."
            .formatted(
                "shuffles and draws".equals(summary.parameters().get("global_test"))
                    ? ", and a bootstrap test that kept the groups' unequal variances,"
                    : "",
                Words.probability(globalP)),
        "Where differences exist, this method's control of the false discovery rate is supported by simulation, not by proof.");
  }

  private List<String> published() {
    Method method = options.method();
    String name =
        switch (method) {
          case NAPA, CALIBRATED -> "the NAPA procedure (Ma, Xia and Li)";
          case LAWS -> "the LAWS procedure (Cai, Sun and Xia)";
          case GAP -> "the GAP procedure (Xia, Cai and Sun)";
          case GAP_LAWS -> "GAP (Xia, Cai and Sun) followed by LAWS (Cai, Sun and Xia)";
          case BH -> "the step-up procedure of Benjamini and Hochberg";
        };
    if (method == Method.BH) {
      return List.of("We applied " + name + ".");
    }
    String applied =
        "We applied %s, which weights p-values %s%s.".formatted(name, basis(method), tuning());
    List<String> sentences = new ArrayList<>(List.of(applied));
    if (findings.hasGroups() && !words.usesNormalTest()) {
      sentences.add(
          "The program's own test and auxiliary statistics for this design were used in place of the published statistics.");
    }
    if (!summary.parameters().containsKey("tau")) {
      sentences.add("The screening step rejected nothing, so no weights were estimated.");
    }
    return sentences;
  }

  private String tuning() {
    List<String> parts = new ArrayList<>();
    String unit = findings.domain() instanceof Points ? "" : " mm";
    parameter(parts, "h_s", "spatial bandwidth parameter ", unit);
    parameter(parts, "h_u", "auxiliary bandwidth ", "");
    parameter(parts, "tau", "screening threshold τ = ", "");
    if ("fast".equals(summary.parameters().get("kernel"))) {
      parts.add("kernel sums approximated by binning");
    }
    return parts.isEmpty() ? "" : " (" + String.join(", ", parts) + ")";
  }

  private void parameter(List<String> parts, String key, String name, String unit) {
    if (summary.parameters().get(key) instanceof Double value && Double.isFinite(value)) {
      parts.add(name + Words.brief(value, 3) + unit);
    }
  }
}
