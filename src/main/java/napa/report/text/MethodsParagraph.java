package napa.report.text;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import napa.io.atlas.Atlas;
import napa.math.Numerals;
import napa.model.Model;
import napa.options.Alternative;
import napa.options.Option;
import napa.options.Options;
import napa.pipeline.RunResult;
import napa.pipeline.Summary;
import napa.procedure.Correction;
import napa.procedure.ProcedureReport;
import napa.report.findings.Findings;
import napa.shard.Column;
import napa.subjects.Covariate;
import napa.subjects.Hypothesis;
import napa.subjects.Participants;
import napa.subjects.Specification;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.lang3.StringUtils;

/** The methods paragraph, from what the run really did, and the works that it cites. */
public final class MethodsParagraph {
  private final Findings findings;
  private final Summary summary;
  private final Specification specification;
  private final Options options;
  private final Words words;

  public MethodsParagraph(Findings findings) {
    this.findings = findings;
    this.summary = findings.summary();
    this.specification = summary.specification();
    this.options = summary.options();
    this.words = new Words(findings);
  }

  /** What the methods of a run of several need of each test. */
  public record Part(String where, List<String> sentences, String procedure)
      implements Serializable {}

  public String paragraph() {
    Correction correction = summary.correction();
    return Stream.of(
            design(),
            procedure(relabellings(summary), false),
            correction == null ? "" : AcrossWords.rule(summary, correction.tests()),
            clusters(),
            new EffectWords(findings).methods())
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining(" "));
  }

  /** Takes how all the tests of the run were shuffled. */
  public Part part(String relabellings) {
    Participants who = Objects.requireNonNull(summary.participants());
    List<String> sentences = new ArrayList<>(details(who));
    sentences.add(0, "We used %s.".formatted(statistic(who)));
    Stream.of(clusters(), new EffectWords(findings).methods())
        .filter(text -> !text.isEmpty())
        .forEach(sentences::add);
    return new Part(
        "%s at %s".formatted(subjects(who), words.units(findings.size())),
        sentences,
        procedure(relabellings, true));
  }

  /** One for all tests of a run. What holds for only some of them names those. */
  public static String ofSeveral(RunResult runResult, List<Part> parts, String rule) {
    List<String> names = runResult.tests().stream().map(RunResult.Entry::name).toList();
    Map<String, List<String>> samples = new LinkedHashMap<>();
    Map<String, List<String>> sentences = new LinkedHashMap<>();
    for (int k = 0; k < parts.size(); k++) {
      samples.computeIfAbsent(parts.get(k).where, first -> new ArrayList<>()).add(names.get(k));
      for (String sentence : parts.get(k).sentences) {
        sentences.computeIfAbsent(sentence, first -> new ArrayList<>()).add(names.get(k));
      }
    }
    UnaryOperator<List<String>> quoted =
        some -> some.stream().map(name -> "“" + name + "”").toList();
    return Stream.of(
            samples.entrySet().stream()
                .map(
                    own ->
                        "We tested %s in %s."
                            .formatted(Words.list(quoted.apply(own.getValue())), own.getKey())),
            sentences.entrySet().stream()
                .collect(
                    Collectors.groupingBy(
                        Map.Entry::getValue,
                        LinkedHashMap::new,
                        Collectors.mapping(Map.Entry::getKey, Collectors.joining(" "))))
                .entrySet()
                .stream()
                .sorted(Comparator.comparingInt(own -> -own.getKey().size()))
                .map(
                    own ->
                        own.getKey().size() == names.size()
                            ? own.getValue()
                            : "For %s, %s"
                                .formatted(
                                    Words.list(quoted.apply(own.getKey())),
                                    StringUtils.uncapitalize(own.getValue()))),
            Stream.of(
                "For all tests, " + StringUtils.uncapitalize(parts.get(0).procedure),
                rule,
                runResult.first().summary().globalP().isEmpty()
                    ? "A test's global p was that of Simes."
                    : ""))
        .flatMap(some -> some)
        .collect(Collectors.joining(" "))
        .strip();
  }

  /** What was tested, in whom and where, and by which statistic. */
  public String design() {
    Participants who = summary.participants();
    return String.join(
        " ",
        who == null
            ? ListUtils.union(givenTests(), locations())
            : ListUtils.union(List.of(opening(who)), details(who)));
  }

  /**
   * How the error rate was held. With {@code inGeneral}, without what differs between the tests of
   * a run.
   */
  public String procedure(String relabellings, boolean inGeneral) {
    List<String> sentences = new ArrayList<>();
    sentences.add(
        "The program napa (version %s) held the %s at %s over all tested %s%s%s."
            .formatted(
                Words.version(),
                summary.errorRate(),
                words.alpha(),
                words.units(),
                findings.domain().seriesNames().size() > 1 ? " of all series together" : "",
                summary.holdsInEachDirection() && !inGeneral
                    ? ", and within each direction of effect"
                    : ""));
    boolean hasSubjects = summary.participants() != null;
    sentences.addAll(
        summary
            .report()
            .methods(
                new ProcedureReport.Terms(
                    (" " + findings.domain().distanceUnit()).stripTrailing(),
                    relabellings,
                    hasSubjects,
                    inGeneral)));
    options
        .get(Option.MAX_P)
        .ifPresent(
            p ->
                sentences.add(
                    "A discovery also needed p ≤ %s of its own.".formatted(Numerals.label(p))));
    if (!hasSubjects
        && summary.report().usesAuxiliary()
        && Arrays.stream(findings.tested().get(Column.AUXILIARY)).allMatch(u -> u == 0)) {
      sentences.add("No auxiliary statistic was supplied, so it played no part in the weights.");
    }
    return String.join(" ", sentences);
  }

  public List<String> references() {
    return References.in(paragraph());
  }

  private String clusters() {
    if (summary.discoveries() == 0 || !findings.hasClusters()) {
      return "";
    }
    Atlas atlas = findings.anatomy().atlas();
    return "Clusters joined %s%s. %s%s"
        .formatted(
            findings.neighbours().rule(),
            atlas == null ? "" : ", and were named from the atlas " + atlas.file(),
            summary
                .report()
                .familyWiseClaim()
                .orElse("The error rate applies to " + words.units() + ", not to clusters."),
            findings.tested().has(Column.BOUND_STEP)
                ? " Lower bounds on their true discoveries follow Andreella et al. (2023)."
                : "");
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

  private String opening(Participants who) {
    String where = words.units(findings.size());
    return who.hypothesis().isByGroup()
        ? "We compared %s%s at %s, by %s."
            .formatted(
                specification.isPaired()
                    ? "%s with %s in %s".formatted(words.cases(), words.controls(), subjects(who))
                    : "%s (n = %d) with %s (n = %d)"
                        .formatted(words.cases(), who.cases(), words.controls(), who.controls()),
                words.measure().map(name -> " in " + name).orElse(""),
                where,
                statistic(who))
        : "We tested %s%s in %s at %s, by %s."
            .formatted(
                who.hypothesis().wording().title(),
                words.measure().map(name -> " of the measure " + name).orElse(""),
                subjects(who),
                where,
                statistic(who));
  }

  private String subjects(Participants who) {
    return specification.isPaired()
        ? Words.count(who.cases(), "subject")
        : who.hypothesis().isByGroup()
            ? "%d and %d subjects".formatted(who.cases(), who.controls())
            : CohortWords.count(who);
  }

  private String statistic(Participants who) {
    Alternative alternative = options.value(Option.ALTERNATIVE);
    String sides =
        alternative == Alternative.TWO_SIDED
            ? "two-sided"
            : "one-sided (" + words.direction(alternative == Alternative.GREATER) + ")";
    return who.hypothesis().isByGroup() ? sides + " " + test() : linear(who.hypothesis(), sides);
  }

  /** How the scans were prepared, and which locations that left. */
  private List<String> locations() {
    List<String> sentences = new ArrayList<>(StepWords.of(summary).values());
    new TreeMap<>(summary.untested())
        .forEach(
            (reason, count) ->
                sentences.add(
                    "No test was made at %s: %s."
                        .formatted(words.units(count), reason.description())));
    SummaryText.beyond(summary).ifPresent(sentences::add);
    return sentences;
  }

  private List<String> details(Participants who) {
    List<String> sentences = new ArrayList<>();
    CohortWords.leftOut(who).ifPresent(sentences::add);
    CohortWords.source(who).ifPresent(sentences::add);
    who.covariates().stream()
        .filter(one -> one.kind() == Covariate.Kind.IMAGE)
        .forEach(
            image ->
                sentences.add(
                    "The image %s entered the model with its own value at each location."
                        .formatted(image.name())));
    CohortWords.weights(options)
        .ifPresent(
            by ->
                sentences.add(
                    "The estimates are weighted ones: scans were weighted by " + by + "."));
    if (who.hasUnits() && who.units().count() < who.members().size()) {
      sentences.add(CohortWords.dependence(who, specification.correlation().isPresent()));
    }
    Optional.of(options.where())
        .filter(where -> !where.isEmpty())
        .ifPresent(
            where ->
                sentences.add("Only data in which " + Words.conditions(where) + " were used."));
    summary.report().scoring().ifPresent(sentences::add);
    if (who.averaged()) {
      sentences.add("Repeated scans of a subject were averaged first.");
    }
    options
        .get(Option.MISSING)
        .map(
            rule ->
                rule == Option.Missing.DROP_SUBJECT
                    ? (who.hasUnits() && !specification.isPaired() ? "Scans" : "Subjects")
                    : Words.capital(words.units()))
        .ifPresent(what -> sentences.add(what + " with a missing value were left out."));
    options
        .get(Option.MIN_PRESENT)
        .ifPresent(
            share ->
                sentences.add(
                    "A location needed values in a share of %s of each group."
                        .formatted(Numerals.label(share))));
    sentences.addAll(locations());
    return sentences;
  }

  private String test() {
    if (specification.isPaired()) {
      return words.isAdjusted()
          ? "t-tests of the mean difference within pairs, adjusted for the subjects' centred %s, with %s standard errors"
              .formatted(terms(), error(true))
          : error(true).equals("HC2")
              ? "paired t-tests"
              : "paired t-tests with HC3 standard errors";
    }
    if (options.has(Option.WEIGHTS) && !words.isAdjusted()) {
      return "t-tests with %s standard errors".formatted(error(true));
    }
    if (words.isAdjusted()) {
      return "t-tests of the group coefficient in a linear model adjusted for %s, with %s standard errors and degrees of freedom after Bell and McCaffrey (2002)"
          .formatted(terms(), error(true));
    }
    return summary.report().usesNormalTest()
        ? "two-sample z-tests with unequal variances"
        : "two-sample t-tests";
  }

  /** What was shuffled. */
  public static String relabellings(Summary summary) {
    Specification specification = summary.specification();
    Options options = summary.options();
    Hypothesis test = summary.hypothesis().orElse(null);
    if (test == null) {
      return "";
    }
    Model model = test.model();
    if (specification.isPaired()) {
      return "sign flips of the differences";
    }
    if (model.flips()) {
      return model.isOfMean()
          ? "sign flips, which assume symmetric noise"
          : "sign flips of each unit's residuals under the null";
    }
    String kind =
        test.isByGroup() && specification.adjustedFor().isEmpty()
            ? "permutations of the group labels"
            : "Freedman–Lane permutations" + (test.unit().isEmpty() ? "" : " of whole units");
    boolean blocks = options.has(Option.BLOCKS) && test.unit().isEmpty();
    return kind
        + (blocks
            ? " within blocks"
            : specification.stratum().map(name -> " within " + name).orElse(""));
  }

  private String linear(Hypothesis test, String sides) {
    if (summary.isCombined()) {
      return summary.isConjunction()
          ? "the weakest of their normal scores where all agreed in sign"
              + (summary.report().globalTest().isPresent()
                  ? ", against shuffles of each test in turn"
                  : "")
          : "χ² tests of the measures' normal scores, whose correlation came from the shuffles";
    }
    if (summary.report().usesNormalTest()) {
      return sides + " two-sample z-tests with unequal variances";
    }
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
            specification.isWritten()
                ? "the linear model “" + summary.formula().orElseThrow() + "”"
                : "a linear model"
                    + beside
                    + (words.isAdjusted() ? ", adjusted for " + terms() : ""),
            error(model.collapses()));
  }

  private String error(boolean ofSingleRows) {
    int number = Objects.requireNonNull(summary.participants()).units().areCarriedByFew() ? 3 : 2;
    return (ofSingleRows ? "HC%d" : "cluster-robust (CR%d)").formatted(number);
  }

  private String terms() {
    return Words.list(specification.adjustedFor());
  }
}
