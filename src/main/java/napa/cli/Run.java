package napa.cli;

import java.util.List;
import java.util.stream.Stream;
import napa.Cohort;
import napa.Napa;
import napa.Result;
import napa.io.ResultsFolder;
import napa.io.Storage;
import org.apache.hadoop.fs.Path;

/** Analyses a cohort, through the public API. */
final class Run implements Command {
  static final List<String> OPTIONS =
      Stream.of(Arguments.INPUT, Arguments.ANALYSIS, List.of("config", "out", "overwrite"))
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
    String out = arguments.required("out");
    boolean overwrite = arguments.isOn("overwrite");
    Napa napa = Napa.defaults().withProgress(console::progress);
    for (var option : arguments.among(Arguments.ANALYSIS).entrySet()) {
      napa = napa.withOption(option.getKey(), option.getValue());
    }
    Cohort cohort = Cohort.fromOptions(console.spark(), arguments.among(Arguments.INPUT));
    Storage storage = console.storage();
    Path folder = storage.resolve(out);
    ResultsFolder.recover(storage, folder);
    ResultsFolder.check(storage, folder, overwrite);
    try (Result result = napa.run(cohort)) {
      if (overwrite) {
        result.overwrite(out);
      } else {
        result.writeTo(out);
      }
      console.warn(result.warnings());
      console.print(
          result
              + "\nResults: "
              + Storage.display(folder)
              + "\nReport: "
              + Storage.display(new Path(folder, "report.html")));
    }
  }
}
