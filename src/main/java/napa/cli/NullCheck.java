package napa.cli;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import napa.io.table.dialect.CsvWriter;
import napa.study.Estimate;
import napa.study.RealCohort;
import napa.study.ReplicatePlan;
import napa.study.StudyFiles;

/** Splits one group at random many times, and reports how often each method finds anything. */
final class NullCheck implements Command {
  @Override
  public String name() {
    return "null-check";
  }

  @Override
  public List<String> options() {
    return Stream.of(Splitting.COHORT_OPTIONS, List.of("splits"), Splitting.TRIAL_OPTIONS)
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public void run(Arguments arguments, Console console) {
    ReplicatePlan trial = Splitting.trial(arguments, console);
    int splits = arguments.count("splits", 200, 1, 1_000_000);
    Optional<Output> out = arguments.get("out").map(given -> Output.check(arguments, console));
    Optional<String> group =
        Stream.of("group", "control", "case")
            .limit(arguments.options().isLinear() || arguments.isOn("paired") ? 1 : 3)
            .flatMap(name -> arguments.get(name).stream())
            .findFirst();
    List<Estimate> estimates =
        Splitting.withCohort(
            arguments,
            group,
            console,
            cohort -> {
              List<Estimate> found =
                  cohort.split(
                      "null-check", 0, RealCohort.EXTENT, trial, splits, console::progressBar);
              console.print(
                  "%d %s. Nothing differs, so at most %s of them should find anything."
                      .formatted(
                          splits,
                          cohort.describe(group.map(name -> " of " + name).orElse("")),
                          CsvWriter.format(100 * trial.alpha()) + "%"));
              return found;
            });
    console.print(
        String.format(
            Locale.ROOT,
            "%-12s %15s %17s %17s",
            "method",
            "found anything",
            "95% interval",
            "mean discoveries"));
    estimates.forEach(estimate -> console.print(row(estimate, trial.alpha())));
    out.ifPresent(
        folder ->
            folder.write(
                this,
                arguments,
                fresh -> StudyFiles.write(folder.storage(), fresh, estimates, trial, false)));
  }

  private static String row(Estimate estimate, double alpha) {
    double[] interval = estimate.findingsInterval();
    return String.format(
        Locale.ROOT,
        "%-12s %14.1f%% %7.1f%% to %4.1f%% %16.1f%s",
        estimate.method(),
        100.0 * estimate.withFindings() / estimate.replicates(),
        100 * interval[0],
        100 * interval[1],
        estimate.discoveries().mean(),
        interval[0] > alpha ? "  too often" : "");
  }
}
