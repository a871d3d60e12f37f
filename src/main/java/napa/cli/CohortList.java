package napa.cli;

import java.util.List;
import napa.io.store.CohortStore;
import napa.io.store.CohortStore.Receipt;

/** Prints the subject table of a cohort store. */
final class CohortList implements Command {
  @Override
  public String name() {
    return "cohort list";
  }

  @Override
  public List<String> options() {
    return List.of("store", "config");
  }

  @Override
  public void run(Arguments arguments, Console console) {
    Receipt receipt = new CohortStore(console.storage(), arguments.required("store")).list();
    console.print(receipt.text());
    console.progress(receipt.state());
  }
}
