package napa.cli;

import java.util.List;
import napa.io.store.CohortStore;
import napa.io.store.CohortStore.Receipt;
import napa.options.Option;

/** Deletes subjects, or single scans, from a cohort store. */
final class CohortRemove implements Command {
  @Override
  public String name() {
    return "cohort remove";
  }

  @Override
  public List<String> options() {
    return List.of("store", "subject", "where", "config");
  }

  @Override
  public void run(Arguments arguments, Console console) {
    var store = new CohortStore(console.storage(), arguments.required("store"));
    Receipt receipt =
        arguments
            .options()
            .get(Option.WHERE)
            .map(where -> store.removeScans(arguments.get("subject"), where))
            .orElseGet(() -> store.remove(arguments.required("subject")));
    console.print(receipt.text() + "\n" + receipt.state());
  }
}
