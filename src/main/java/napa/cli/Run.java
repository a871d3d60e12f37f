package napa.cli;

import java.util.List;
import java.util.stream.Stream;
import napa.io.Session;
import napa.options.Option;
import napa.options.Options;
import napa.pipeline.Analysis;
import napa.pipeline.Summary;
import napa.report.Report;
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

    Report report = Report.of(Analysis.of(session, options, console::progress));
    Summary summary = report.outcome().summary();
    try {
      report.save(arguments.required("out"), out.overwrite());
    } finally {
      report.outcome().workspace().close();
    }
    console.warn(summary.warnings());
    console.print(
        SummaryText.of(summary) + "\nResults: " + out + "\nReport: " + out + "/report.html");
  }
}
