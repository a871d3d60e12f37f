package napa.cli;

import java.util.List;
import java.util.stream.Stream;
import napa.io.Session;
import napa.options.Option;
import napa.options.Options;
import napa.pipeline.Analysis;
import napa.pipeline.RunResult;
import napa.report.Reports;
import napa.report.text.SummaryText;

/** Analyses a cohort. Spark starts only once the subjects are known to be sound. */
final class Run implements Command {
  static final List<String> OPTIONS =
      Stream.of(
              Arguments.names(
                  Option.Scope.INPUT, Option.Scope.MODEL, Option.Scope.PROCEDURE, Option.Scope.RUN),
              List.of("config", "out", "overwrite"))
          .flatMap(List::stream)
          .toList();

  @Override
  public String name() {
    return "run";
  }

  @Override
  public List<String> options() {
    return OPTIONS;
  }

  @Override
  public void run(Arguments arguments, Console console) {
    Output out = Output.check(arguments, console);
    Session session = console.session();
    Options options = arguments.options();

    RunResult runResult = Analysis.of(session, options, true, console::progress);
    try (runResult) {
      Reports.of(runResult).save(arguments.required("out"), out.overwrite());
    }
    console.warn(SummaryText.warnings(runResult));
    console.print(
        SummaryText.of(runResult) + "\nResults: " + out + "\nReport: " + out + "/report.html");
  }
}
