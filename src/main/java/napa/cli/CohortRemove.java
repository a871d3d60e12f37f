package napa.cli;

import java.util.List;
import napa.io.store.CohortStore;
import napa.io.store.CohortStore.Receipt;

/** Deletes subjects from a cohort store. */
final class CohortRemove implements Command {
  @Override
  public String name() {
    return "cohort remove";
  }

  @Override
  public List<String> options() {
    return List.of("store", "subject", "config");
  }

  @Override
  public void run(Arguments arguments, Console console) {
    Receipt receipt =
        new CohortStore(console.storage(), arguments.required("store"))
            .remove(arguments.required("subject"));
    console.print(receipt.text() + "\n" + receipt.state());
  }
}
