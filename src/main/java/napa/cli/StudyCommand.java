package napa.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.options.Parser;
import napa.pipeline.Workspace;
import napa.report.text.Words;
import napa.study.Estimate;
import napa.study.RealCohort;
import napa.study.ReplicatePlan;
import napa.study.Study;
import napa.study.StudyFiles;

/** Estimates error rate and power: in built-in scenarios, or with signal planted in a cohort. */
final class StudyCommand implements Command {
  private static final List<String> SCENARIO_OPTIONS = List.of("scenarios", "reference-data");
  private static final List<String> PLANTING_OPTIONS = List.of("effect-sizes", "extent");
  private static final int MOST_REPLICATES = 1_000_000;

  /** A wide effect alone would flatter the power. */
  private static final double SMALL_EXTENT = 0.02;

  @Override
  public String name() {
    return "study";
  }

  @Override
  public List<String> options() {
    return Stream.of(
            SCENARIO_OPTIONS,
            List.of("replicates"),
            Splitting.COHORT_OPTIONS,
            PLANTING_OPTIONS,
            Splitting.TRIAL_OPTIONS)
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public void run(Arguments arguments, Console console) {
    refuse(
        arguments,
        List.of("min-effect"),
        "does not apply to planted signal, whose height is in standard errors. The scenario beyond has a least effect");
    ReplicatePlan trial = Splitting.trial(arguments, console);
    Output out = Output.check(arguments, console);
    List<Estimate> estimates;
    boolean paper;
    if (arguments.among(Arguments.INPUT).isEmpty()) {
      refuse(
          arguments,
          Stream.concat(Splitting.COHORT_OPTIONS.stream(), PLANTING_OPTIONS.stream())
              .filter(name -> !(name.equals("weights") && trial.options().weighsByNoise()))
              .toList(),
          "needs a cohort");
      Study study =
          new Study(
              arguments.get("scenarios").isPresent() ? arguments.list("scenarios") : List.of("all"),
              arguments.get("replicates", Parser.count(1, MOST_REPLICATES)),
              arguments.get("reference-data"),
              trial);
      try (Workspace workspace = new Workspace(console.session(), console::progress)) {
        estimates = study.run(workspace, console::progressBar);
      }
      paper = study.includesPaper();
    } else {
      refuse(arguments, SCENARIO_OPTIONS, "does not apply to a cohort of your own");

      estimates = plant(arguments, trial, console);
      paper = false;
    }
    out.write(
        this,
        arguments,
        folder -> StudyFiles.write(out.storage(), folder, estimates, trial, paper));
    console.print(table(estimates));
    console.print("Each cell is false discovery rate / power. Standard errors and plots: " + out);
  }

  private static List<Estimate> plant(Arguments arguments, ReplicatePlan trial, Console console) {
    int replicates = arguments.count("replicates", 200, 1, MOST_REPLICATES);
    List<Double> extents =
        arguments
            .get("extent", Parser.number(x -> x > 0 && x <= 1, "a share above 0, up to 1"))
            .map(List::of)
            .orElse(List.of(RealCohort.EXTENT, SMALL_EXTENT));
    List<Double> given =
        arguments.list("effect-sizes").stream()
            .map(size -> Parser.number(x -> true, "numbers").parse("--effect-sizes", size))
            .toList();
    return Splitting.withCohort(
        arguments,
        arguments.get("group"),
        console,
        cohort -> {
          console.print(
              String.format(
                  Locale.ROOT,
                  "%s, with %.3g%% of the locations raised by d standard deviations",
                  Words.capital(cohort.describe("")),
                  100 * extents.get(0)));
          List<Estimate> estimates = new ArrayList<>();
          for (double size : given.isEmpty() ? List.of(cohort.usualEffectSize()) : given) {
            for (double extent : extents) {
              String name =
                  String.format(Locale.ROOT, "d=%.3g", size)
                      + (extent == extents.get(0) ? "" : " in " + Math.round(100 * extent) + "%");
              if (size != 0 || extent == extents.get(0)) {
                estimates.addAll(
                    cohort.split(name, size, extent, trial, replicates, console::progressBar));
              }
            }
          }
          return estimates;
        });
  }

  private static void refuse(Arguments arguments, List<String> names, String reason) {
    var given = arguments.among(names).keySet();
    if (!given.isEmpty()) {
      throw new InputException("--" + given.iterator().next() + " " + reason + ".");
    }
  }

  private static String table(List<Estimate> estimates) {
    List<String> methods = estimates.stream().map(Estimate::method).distinct().toList();
    StringBuilder table = new StringBuilder("%-27s".formatted("scenario"));
    String format =
        "%" + (1 + Math.max(12, methods.stream().mapToInt(String::length).max().orElse(0))) + "s";
    methods.forEach(method -> table.append(format.formatted(method)));
    for (String scenario : estimates.stream().map(Estimate::scenario).distinct().toList()) {
      table.append("\n%-27s".formatted(scenario));
      for (String method : methods) {
        String cell =
            estimates.stream()
                .filter(e -> e.scenario().equals(scenario) && e.method().equals(method))
                .map(StudyCommand::cell)
                .findFirst()
                .orElse("");
        table.append(format.formatted(cell));
      }
    }
    return table.toString();
  }

  private static String cell(Estimate estimate) {
    String fdr = String.format(Locale.ROOT, "%.3f", estimate.fdr().mean());
    return estimate.power().count() == 0
        ? fdr
        : String.format(Locale.ROOT, "%s/%.2f", fdr, estimate.power().mean());
  }
}
