package napa.report.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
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

  public String paragraph() {
    Correction correction = summary.correction();
    return Stream.of(
            design(),
            procedure(false),
            correction == null ? "" : AcrossWords.rule(summary, correction.tests()),
            clusters(),
            new EffectWords(findings).methods())
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining(" "));
  }

  /**
   * One for all tests of a run, from the {@link #design} of each and the procedure of the first.
   */
  public static String ofSeveral(
      RunResult runResult, List<String> designs, String procedure, String rule) {
    Summary first = runResult.first().summary();
    Participants who = Objects.requireNonNull(first.participants());
    List<String> measures =
        runResult.tests().stream()
            .filter(test -> !test.testResult().summary().isCombined())
            .map(RunResult.Entry::measure)
            .filter(name -> !name.isEmpty())
            .distinct()
            .toList();
    // What is said of every test is said of the run.
    List<String> common = new ArrayList<>(List.of(designs.get(0).split("(?<=\\.) (?=[A-Z])", -1)));
    common.remove(0);
    designs.forEach(design -> common.removeIf(sentence -> !design.contains(sentence)));
    return Stream.of(
            Stream.of(
                "We tested %s%s%s, in %s%s."
                    .formatted(
                        Words.list(
                            runResult.tests().stream()
                                .map(RunResult.Entry::test)
                                .distinct()
                                .toList()),
                        measures.isEmpty() ? "" : ", for each of " + Words.list(measures),
                        runResult.options().isOn(Option.JOINT)
                            ? " and jointly for all of them"
                            : "",
                        CohortWords.count(who),
                        first
                            .formula()
                            .filter(formula -> first.specification().isWritten())
                            .map(formula -> ", by the linear model “" + formula + "”")
                            .orElse(
                                who.adjustedFor().isEmpty()
                                    ? ""
                                    : ", adjusted for "
                                        + Words.list(
                                            who.adjustedFor().stream()
                                                .map(Covariate::name)
                                                .toList())))),
            common.stream(),
            Stream.of(
                procedure,
                rule,
                first.globalP().isEmpty() ? "A test's global p was that of Simes." : ""))
        .flatMap(sentences -> sentences)
        .collect(Collectors.joining(" "))
        .strip();
  }

  /** What was tested, in whom, and by which statistic. */
  public String design() {
    Participants who = summary.participants();
    List<String> sentences = new ArrayList<>(who == null ? givenTests() : tests(who));
    sentences.addAll(StepWords.of(summary).values());
    SummaryText.beyond(summary).ifPresent(sentences::add);
    return String.join(" ", sentences);
  }

  /**
   * How the error rate was held. With {@code inGeneral}, without what differs between the tests of
   * a run.
   */
  public String procedure(boolean inGeneral) {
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
                    inGeneral ? "permutations or sign flips" : relabellings(),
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

  private List<String> tests(Participants who) {
    boolean paired = specification.isPaired();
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
    String measure = words.measure().map(name -> " in " + name).orElse("");
    sentences.add(
        summary
            .hypothesis()
            .filter(test -> !test.isByGroup())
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
            rule -> rule == Option.Missing.DROP_SUBJECT ? "Subjects" : Words.capital(words.units()))
        .ifPresent(what -> sentences.add(what + " with a missing value were left out."));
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

  private String relabellings() {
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
        test.isByGroup() && !words.isAdjusted()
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
          ? "the weakest of their normal scores where all agreed in sign, against shuffles of each test in turn"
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
