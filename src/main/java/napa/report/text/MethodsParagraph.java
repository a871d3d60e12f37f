package napa.report.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import napa.geometry.Neighbours;
import napa.geometry.Points;
import napa.io.atlas.Atlas;
import napa.model.Model;
import napa.options.Alternative;
import napa.options.Option;
import napa.options.Options;
import napa.pipeline.Summary;
import napa.procedure.ProcedureReport;
import napa.report.findings.Findings;
import napa.shard.Column;
import napa.subjects.Hypothesis;
import napa.subjects.Participants;

/** The methods paragraph, from what the run really did, and the works that it cites. */
public final class MethodsParagraph {
  private static final Map<String, String> WORKS =
      new TreeMap<>(
          Map.of(
              "Andreella et al.",
              "Andreella, A., Hemerik, J., Finos, L., Weeda, W. and Goeman, J. (2023). Permutation-based true discovery proportions for functional magnetic resonance imaging cluster analysis. Statistics in Medicine, 42(14), 2311–2340.",
              "Smith and Nichols",
              "Smith, S. M. and Nichols, T. E. (2009). Threshold-free cluster enhancement: addressing problems of smoothing, threshold dependence and localisation in cluster inference. NeuroImage, 44(1), 83–98.",
              "Benjamini and Hochberg",
              "Benjamini, Y. and Hochberg, Y. (1995). Controlling the false discovery rate: a practical and powerful approach to multiple testing. Journal of the Royal Statistical Society, Series B, 57(1), 289–300.",
              "Cai, Sun and Xia",
              "Cai, T. T., Sun, W. and Xia, Y. (2022). LAWS: A locally adaptive weighting and screening approach to spatial multiple testing. Journal of the American Statistical Association, 117(539), 1370–1383. doi:10.1080/01621459.2020.1859379",
              "Ma, Xia and Li",
              "Ma, L., Xia, Y. and Li, L. NAPA: Neighborhood-assisted and posterior-adjusted two-sample inference.",
              "Xia, Cai and Sun",
              "Xia, Y., Cai, T. T. and Sun, W. (2020). GAP: A general framework for information pooling in two-sample sparse inference. Journal of the American Statistical Association, 115, 1236–1250. doi:10.1080/01621459.2019.1611585"));

  private final Findings findings;
  private final Summary summary;
  private final Options options;
  private final Words words;

  public MethodsParagraph(Findings findings) {
    this.findings = findings;
    this.summary = findings.summary();
    this.options = summary.options();
    this.words = new Words(findings);
  }

  public String paragraph() {
    Participants who = summary.participants();
    List<String> sentences = new ArrayList<>(who == null ? givenTests() : tests(who));
    sentences.add(
        "The target %s was %s over all tested %s%s%s, and the analysis used the program napa (version %s)."
            .formatted(
                summary.errorRate(),
                words.alpha(),
                words.units(),
                findings.domain().seriesNames().size() > 1 ? " of all series together" : "",
                summary.holdsInEachDirection() ? ", and within each direction of effect" : "",
                Words.version()));
    String unit = findings.domain() instanceof Points ? "" : " mm";
    sentences.addAll(
        summary
            .report()
            .methods(
                new ProcedureReport.Terms(unit, relabellings(), findings.isSigned(), who != null)));
    if (who == null
        && summary.report().usesAuxiliary()
        && Arrays.stream(findings.tested().get(Column.AUXILIARY)).allMatch(u -> u == 0)) {
      sentences.add("No auxiliary statistic was supplied, so it played no part in the weights.");
    }
    if (summary.discoveries() > 0) {
      Atlas atlas = findings.anatomy().atlas();
      sentences.add(
          "Discoveries%s were grouped into clusters (%s)%s%s"
              .formatted(
                  findings.isSigned() ? " of one sign" : "",
                  Neighbours.of(findings.domain()).rule(),
                  atlas == null ? "" : " and named from the atlas " + atlas.file(),
                  summary
                      .report()
                      .familyWiseClaim()
                      .map(claim -> ". " + claim)
                      .orElse(
                          "; the error rate applies to " + words.units() + ", not to clusters.")));
      if (findings.tested().has(Column.BOUND_STEP)) {
        sentences.add(
            "Lower bounds on the number of %s with a true effect in each cluster, which hold together with %s confidence, came from permutation-based all-resolutions inference (Andreella et al.)."
                .formatted(words.units(), words.confidence()));
      }
    }
    return String.join(" ", sentences);
  }

  public List<String> references() {
    String paragraph = paragraph();
    return WORKS.entrySet().stream()
        .filter(work -> paragraph.contains(work.getKey()))
        .map(Map.Entry::getValue)
        .toList();
  }

  private List<String> givenTests() {
    return List.of(
        "Tests computed beforehand at %s were analysed%s."
            .formatted(
                words.units(findings.size()),
                options.value(Option.ALTERNATIVE) == Alternative.TWO_SIDED
                    ? ""
                    : ", one-sided for "
                        + words.direction(options.value(Option.ALTERNATIVE) == Alternative.GREATER)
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
        options.value(Option.ALTERNATIVE) == Alternative.TWO_SIDED
            ? "two-sided"
            : "one-sided ("
                + words.direction(options.value(Option.ALTERNATIVE) == Alternative.GREATER)
                + ")";
    List<String> sentences = new ArrayList<>();
    String measure = options.get(Option.MEASURE).map(name -> " in " + name).orElse("");
    sentences.add(
        summary
            .hypothesis()
            .map(
                test ->
                    "We tested %s%s in %s at %s, by %s."
                        .formatted(
                            test.wording().title(),
                            measure.replaceFirst("^ in ", " of the measure "),
                            CohortWords.count(who),
                            words.units(findings.size()),
                            linear(test, sides)))
            .orElseGet(
                () ->
                    "We compared %s%s at %s, by %s %s."
                        .formatted(groups, measure, words.units(findings.size()), sides, test())));
    CohortWords.source(who).ifPresent(sentences::add);
    if (who.hasUnits() && who.units().count() < who.members().size()) {
      sentences.add(CohortWords.dependence(who, options.has(Option.CORRELATION)));
    }
    options
        .get(Option.WHERE)
        .ifPresent(
            where ->
                sentences.add("Only data in which " + Words.conditions(where) + " were used."));
    summary.report().scoring().ifPresent(sentences::add);
    if (who.averaged()) {
      sentences.add("Repeated scans of a subject were averaged first.");
    }
    if (options.isOn(Option.ZERO_IS_MISSING)) {
      sentences.add("Zeros counted as missing.");
    }
    options
        .get(Option.MISSING)
        .map(
            rule -> rule == Option.Missing.DROP_SUBJECT ? "Subjects" : Words.capital(words.units()))
        .ifPresent(what -> sentences.add(what + " with a missing value were left out."));
    return sentences;
  }

  private String test() {
    if (options.isOn(Option.PAIRED)) {
      return words.isAdjusted()
          ? "t-tests of the mean difference within pairs, adjusted for the subjects' centred %s, with HC2 standard errors"
              .formatted(terms())
          : "paired t-tests";
    }
    if (words.isAdjusted()) {
      return "t-tests of the group coefficient in a linear model adjusted for %s, with HC2 standard errors and degrees of freedom after Bell and McCaffrey (2002)"
          .formatted(terms());
    }
    return summary.report().usesNormalTest()
        ? "two-sample z-tests with unequal variances"
        : "two-sample t-tests";
  }

  private String relabellings() {
    Hypothesis test = summary.hypothesis().orElse(null);
    if (test != null && test.model().isOfMean()) {
      return "sign flips, which assume symmetric noise";
    }
    if (test != null && !test.unit().isEmpty()) {
      return test.model().flips()
          ? "sign flips of each unit's residuals under the null"
          : "Freedman–Lane permutations of whole units"
              + options.get(Option.STRATA).map(name -> " within " + name).orElse("");
    }
    if (options.has(Option.BLOCKS)) {
      return "Freedman–Lane permutations within blocks";
    }
    return options.isOn(Option.PAIRED)
        ? "sign flips of the differences"
        : (words.isAdjusted() || test != null
                ? "Freedman–Lane permutations"
                : "permutations of the group labels")
            + options.get(Option.STRATA).map(name -> " within " + name).orElse("");
  }

  private String linear(Hypothesis test, String sides) {
    Model model = test.model();
    if (model.units().arePlainRows()
        && (model.isOfMean()
            ? !model.isAdjusted() && model.isSigned()
            : !model.isSigned() && model.isOneWay())) {
      return model.isOfMean() ? sides + " one-sample t-tests" : "Welch's F-tests";
    }
    String beside = test.kind() == Hypothesis.Kind.INTERACTION ? " with both main effects" : "";
    return "%s in %s, with %s standard errors and degrees of freedom after Bell and McCaffrey (2002)"
        .formatted(
            model.isSigned() ? sides + " t-tests" : "Wald tests",
            options.has(Option.MODEL)
                ? "the linear model “" + summary.formula().orElseThrow() + "”"
                : "a linear model"
                    + beside
                    + (words.isAdjusted() ? ", adjusted for " + terms() : ""),
            model.isBetweenUnits() ? "HC2" : "cluster-robust (CR2)");
  }

  private String terms() {
    return Words.list(
        Stream.concat(options.list(Option.COVARIATES).stream(), options.get(Option.STRATA).stream())
            .distinct()
            .toList());
  }
}
