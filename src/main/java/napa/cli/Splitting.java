package napa.cli;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.io.cohort.CohortSource;
import napa.method.Method;
import napa.pipeline.Options;
import napa.pipeline.Roster;
import napa.pipeline.Sources;
import napa.pipeline.Workspace;
import napa.study.RealCohort;
import napa.study.Trial;

/** What {@code null-check} and {@code study} share: the options, and the user's cohort to split. */
final class Splitting {
  static final List<String> COHORT_OPTIONS =
      Stream.concat(
              Arguments.INPUT.stream().filter(name -> !name.equals("statistics")),
              Stream.of(
                  "group",
                  "case",
                  "control",
                  "covariates",
                  "categorical",
                  "strata",
                  "paired",
                  "missing",
                  "missing-codes",
                  "zero-is-missing"))
          .toList();

  static final List<String> TRIAL_OPTIONS =
      List.of(
          "methods",
          "alpha",
          "alternative",
          "seed",
          "permutations",
          "spatial-bandwidth",
          "auxiliary-bandwidth",
          "tau",
          "kernel",
          "tile-size",
          "config",
          "out",
          "overwrite");

  private Splitting() {}

  static Trial trial(Arguments arguments, Console console) {
    Trial trial = Trial.of(arguments.options(), arguments.list("methods"));
    console.warn(
        arguments
            .options()
            .ignoredBy(
                Stream.of(Method.values())
                    .filter(method -> trial.methods().contains(method.toString()))
                    .toList(),
                true));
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
                "open",
                "Opening the cohort",
                () -> Sources.open(workspace.session(), arguments.input()))) {
      Roster roster =
          group.isEmpty() && arguments.get("case").isPresent()
              ? Roster.ofGroups(source, options)
              : Roster.ofGroup(source, options, group.orElseGet(() -> onlyLabel(source)));
      RealCohort cohort =
          workspace.stage(
              "read",
              "Reading " + roster.size() + " subjects",
              () -> new RealCohort(workspace, source, roster, options));
      console.warn(source.warnings());
      console.warn(roster.warnings());
      roster
          .adjustment()
          .covariates()
          .forEach(covariate -> console.progress("Adjusted for " + covariate.describe()));
      return work.apply(cohort);
    }
  }

  private static String onlyLabel(CohortSource source) {
    Collection<String> labels = Roster.labels(source);
    if (labels.size() != 1) {
      throw new InputException(
          "Name the group to split with --group. The labels are: "
              + String.join(", ", labels)
              + ".");
    }
    return labels.iterator().next();
  }
}
