package napa.cli;

import java.util.List;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.io.cohort.MissingCodes;
import napa.io.store.CohortStore;
import napa.io.store.CohortStore.Receipt;
import napa.options.Option;
import napa.options.Options;
import org.apache.commons.collections4.ListUtils;

/** Adds subjects to a cohort store. */
final class CohortAdd implements Command {
  private static final List<String> INPUT =
      Arguments.INPUT.stream().filter(name -> !name.matches("store|statistics|auxiliary")).toList();

  @Override
  public String name() {
    return "cohort add";
  }

  @Override
  public List<String> options() {
    return Stream.of(
            List.of("store"),
            INPUT,
            List.of("missing", "missing-codes", "zero-is-missing", "replace", "readmit", "config"))
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public void run(Arguments arguments, Console console) {
    String folder = arguments.required("store");
    arguments
        .options()
        .refuse(
            "a store, which cannot hold edges or named regions. Give these files to run",
            Option.MATRICES,
            Option.COLUMNS,
            Option.EDGES,
            Option.EDGE_SEPARATOR,
            Option.NODES);
    boolean replace = arguments.isOn("replace");
    if (arguments.among(List.of("subjects", "images", "table")).isEmpty()) {
      throw new InputException("Name the subjects to add with --subjects or --table.");
    }
    Options input =
        new Arguments(arguments.among(ListUtils.union(INPUT, List.of("zero-is-missing"))))
            .options()
            .with(Option.UNGROUPED, "true");
    Options options = arguments.options();
    if (options.drops(Option.Missing.DROP_LOCATION)) {
      // A file of options may serve run too, where this has its meaning.
      console.warn(List.of("--missing drop-location had no effect: a store keeps every location."));
    }
    if (input.isOn(Option.ZERO_IS_MISSING)
        && !input.has(Option.SMOOTH)
        && !input.has(Option.RESAMPLE)) {
      console.warn(
          List.of("--zero-is-missing had no effect: a store keeps its zeros. Give it to run."));
    }
    var rules =
        new CohortStore.Rules(
            replace,
            arguments.get("readmit").orElse(""),
            options.drops(Option.Missing.DROP_SUBJECT),
            MissingCodes.of(options.list(Option.MISSING_CODES)));
    Receipt receipt =
        new CohortStore(console.storage(), folder).add(console.session(), input, rules);
    console.warn(receipt.warnings());
    console.print(receipt.text() + "\n" + receipt.state());
  }
}
