package napa.cli;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.io.cohort.CohortSource;
import napa.options.Option;
import napa.options.Options;
import napa.pipeline.Procedures;
import napa.pipeline.Sources;
import napa.pipeline.Workspace;
import napa.study.RealCohort;
import napa.study.ReplicatePlan;
import napa.subjects.NamedTest;
import napa.subjects.Sample;

/** What {@code null-check} and {@code study} share: the options, and the user's cohort to split. */
final class Splitting {
  static final List<String> COHORT_OPTIONS =
      Stream.concat(
              Arguments.names(Option.Scope.INPUT, Option.Scope.MODEL).stream(),
              Stream.of("atlas", "atlas-labels"))
          .filter(name -> !name.matches("statistics|auxiliary"))
          .toList();
  static final List<String> TRIAL_OPTIONS =
      Stream.of(
              List.of("methods"),
              Arguments.names(Option.Scope.PROCEDURE),
              List.of("config", "out", "overwrite"))
          .flatMap(List::stream)
          .toList();

  private Splitting() {}

  static ReplicatePlan trial(Arguments arguments, Console console) {
    ReplicatePlan trial = ReplicatePlan.of(arguments.options(), arguments.list("methods"));
    console.warn(
        Procedures.warningOf(
            Procedures.unused(trial.procedures(), arguments.options()).stream()
                .filter(option -> !option.equals(Option.SEED))
                .toList()));
    return trial;
  }

  /**
   * Reads one group, or else those of {@code --case} and {@code --control}, and hands it to the
   * work.
   */
  static <T> T withCohort(
      Arguments arguments, Optional<String> group, Console console, Function<RealCohort, T> work) {
    Options options = arguments.options();
    try (Workspace workspace = new Workspace(console.session(), console::progress);
        CohortSource source =
            workspace.onDriver(
                "open", "Opening the cohort", () -> Sources.open(workspace.session(), options))) {
      if (NamedTest.all(console.storage(), source, options).size() > 1) {
        throw new InputException(
            "This command checks one test at a time. Name one with --test, --contrast or --f-test.");
      }
      Sample sample =
          options.isLinear()
                  || options.isOn(Option.PAIRED)
                  || (group.isEmpty() && options.has(Option.CASE))
              ? Sample.of(console.storage(), source, options)
              : Sample.ofGroup(source, options, group.orElseGet(() -> onlyLabel(source)));
      RealCohort cohort = new RealCohort(workspace, source, sample);
      console.warn(source.warnings());
      console.warn(cohort.warnings());
      sample
          .adjustment()
          .covariates()
          .forEach(covariate -> console.progress("Adjusted for " + covariate.describe()));
      return work.apply(cohort);
    }
  }

  private static String onlyLabel(CohortSource source) {
    Collection<String> labels = Sample.labels(source);
    if (labels.size() != 1) {
      throw new InputException(
          "Name the group to split with --group. The labels are: "
              + String.join(", ", labels)
              + ".");
    }
    return labels.iterator().next();
  }
}
