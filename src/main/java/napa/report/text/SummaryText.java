package napa.report.text;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import napa.io.table.dialect.CsvWriter;
import napa.math.Numerals;
import napa.options.Alternative;
import napa.options.Option;
import napa.options.Options;
import napa.pipeline.RunResult;
import napa.pipeline.Summary;
import napa.subjects.Covariate;
import napa.subjects.Participants;
import napa.subjects.Specification;

/** The few lines that a run prints. */
public final class SummaryText {
  private SummaryText() {}

  public static String of(RunResult runResult) {
    if (!runResult.areSeveral()) {
      return of(runResult.first().summary());
    }
    return runResult.tests().stream()
        .map(
            test ->
                "%s: %s%s, global p = %s%s"
                    .formatted(
                        test.name(),
                        discoveries(test.testResult().summary()),
                        directions(test.testResult().summary()),
                        Numerals.probability(test.globalP()),
                        unsettled(test.testResult().summary()).map(text -> ". " + text).orElse("")))
        .collect(Collectors.joining("\n", "", "\n" + AcrossWords.rule(runResult)));
  }

  /** Each once, and with the names of its tests unless all have it. */
  public static List<String> warnings(RunResult runResult) {
    Map<String, List<String>> tests = new LinkedHashMap<>();
    for (RunResult.Entry test : runResult.tests()) {
      test.testResult()
          .summary()
          .warnings()
          .forEach(
              warning ->
                  tests.computeIfAbsent(warning, first -> new ArrayList<>()).add(test.name()));
    }
    return tests.entrySet().stream()
        .map(
            own ->
                (own.getValue().size() >= runResult.tests().size()
                        ? ""
                        : "For " + Words.list(own.getValue()) + ". ")
                    + own.getKey())
        .toList();
  }

  public static String of(Summary summary) {
    Options options = summary.options();
    Participants who = summary.participants();
    List<String> lines = new ArrayList<>();
    int untested = summary.untested().values().stream().mapToInt(Integer::intValue).sum();
    lines.add(
        (who == null
                ? "Ready-made statistics"
                : !who.hypothesis().isByGroup()
                    ? Words.capital(summary.contrast()) + ": " + CohortWords.count(who)
                    : String.format(
                        Locale.ROOT,
                        "%s: %,d and %,d subjects",
                        summary.contrast(),
                        who.cases(),
                        who.controls()))
            + String.format(Locale.ROOT, ", %,d locations tested", summary.tested())
            + (untested == 0 ? "" : String.format(Locale.ROOT, " and %,d not", untested)));
    lines.addAll(StepWords.of(summary).values());
    if (summary.specification().isWritten() && summary.formula().isPresent()) {
      lines.add("Model: " + summary.formula().orElseThrow());
    }
    Optional.ofNullable(who).flatMap(CohortWords::source).ifPresent(lines::add);
    if (who != null && !who.partial().names().isEmpty()) {
      lines.add("Adjusted for " + Words.list(CohortWords.adjustedFor(who, Covariate::describe)));
    }
    CohortWords.weights(options).ifPresent(by -> lines.add("Scans weighted by " + by));
    lines.add(
        String.format(
                Locale.ROOT,
                "%s: %s at a %s of %s",
                summary.method(),
                discoveries(summary),
                summary.errorRate(),
                CsvWriter.format(options.value(Option.ALPHA)))
            + (summary.holdsInEachDirection() ? ", overall and in each direction" : "")
            + directions(summary));
    unsettled(summary).ifPresent(lines::add);
    bothWays(summary).ifPresent(lines::add);
    beyond(summary).ifPresent(lines::add);
    AcrossWords.within(summary).ifPresent(lines::add);
    summary
        .globalP()
        .ifPresent(
            p ->
                lines.add(
                    String.format(Locale.ROOT, "Global p = %.3g", p)
                        + summary
                            .report()
                            .weighting()
                            .map(kept -> "; weighting: " + kept)
                            .orElse("")));
    if (options.isOn(Option.COMPARE)) {
      lines.add(
          summary.comparison().stream()
              .skip(1)
              .map(
                  other ->
                      String.format(
                          Locale.ROOT,
                          "%s %,d (%,d shared)",
                          other.method(),
                          other.discoveries(),
                          other.shared().get(0)))
              .collect(Collectors.joining(", ", "Compared: ", "")));
    }
    Optional.ofNullable(who).flatMap(Participants::adviceOnWeights).ifPresent(lines::add);
    return String.join("\n", lines);
  }

  /** Beside a finding that another seed may well change. */
  public static Optional<String> unsettled(Summary summary) {
    if (summary.isSettled().orElse(true)) {
      return Optional.empty();
    }
    int shuffles = summary.report().globalTest().orElseThrow().shuffles();
    int more = Math.min(Option.MOST_SHUFFLES, 5 * Math.max(shuffles + 1, 800) - 1);
    return Optional.of(
        "This result is unsettled: after %s shuffles, %s, so another seed may change it.%s"
            .formatted(
                Words.count(shuffles),
                summary.report().stability().orElseThrow().isBorderline(summary.selectedWithIt())
                    ? "a global test still lies close to the level that it must pass"
                    : "the discoveries from two halves of them overlap by only "
                        + (int) (100 * summary.stability().orElseThrow())
                        + "%",
                more > shuffles ? " It is steadier with --permutations %d.".formatted(more) : ""));
  }

  static Optional<String> beyond(Summary summary) {
    return summary
        .options()
        .get(Option.MIN_EFFECT)
        .filter(size -> size > 0)
        .map(
            size -> "The test was whether the effect lies %s.".formatted(bound(summary.options())));
  }

  /** That of {@code --min-effect}, on the sides that are tested. */
  static String bound(Options options) {
    return switch (options.value(Option.ALTERNATIVE)) {
          case TWO_SIDED -> "beyond ±";
          case GREATER -> "above ";
          case LESS -> "below −";
        }
        + Numerals.label(options.value(Option.MIN_EFFECT));
  }

  /** FSL tests a contrast one way only, and names it so. */
  static Optional<String> bothWays(Summary summary) {
    Options options = summary.options();
    return summary
        .hypothesis()
        .filter(
            test ->
                summary.specification().form() == Specification.Form.MATRIX
                    && test.model().isSigned()
                    && options.value(Option.ALTERNATIVE) == Alternative.TWO_SIDED)
        .map(
            test ->
                "The contrast was tested both ways. To test only whether it is positive, as FSL does, add --alternative greater.");
  }

  private static String discoveries(Summary summary) {
    return Words.count(summary.discoveries())
        + (summary.discoveries() == 1 ? " discovery" : " discoveries");
  }

  private static String directions(Summary summary) {
    if (summary.increases() + summary.decreases() == 0) {
      return "";
    }
    String up = Words.count(summary.increases());
    String down = Words.count(summary.decreases());
    if (summary.participants() == null && summary.specification().cases().isEmpty()) {
      return " (%s positive and %s negative)".formatted(up, down);
    }
    return summary
        .hypothesis()
        .filter(test -> !test.isByGroup())
        .map(
            test ->
                " (%s: %s; %s: %s)".formatted(test.wording().up(), up, test.wording().down(), down))
        .orElse(
            " (%s higher and %s lower in %s)"
                .formatted(up, down, summary.specification().cases().orElse("case")));
  }
}
