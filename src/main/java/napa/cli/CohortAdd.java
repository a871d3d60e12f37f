package napa.cli;

import java.util.List;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.io.cohort.Input;
import napa.io.store.CohortStore;
import napa.io.store.CohortStore.Receipt;
import org.apache.spark.sql.SparkSession;

/** Adds subjects to a cohort store. */
final class CohortAdd implements Command {
  private static final List<String> INPUT =
      Arguments.INPUT.stream().filter(name -> !name.matches("store|statistics")).toList();

  @Override
  public String name() {
    return "cohort add";
  }

  @Override
  public List<String> options() {
    return Stream.of(List.of("store"), INPUT, List.of("replace", "readmit", "config"))
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public void run(Arguments arguments, Console console) {
    String folder = arguments.required("store");
    boolean replace = arguments.isOn("replace");
    if (arguments.among(List.of("subjects", "images", "table")).isEmpty()) {
      throw new InputException("Name the subjects to add with --subjects or --table.");
    }
    Input input = new Arguments(arguments.among(INPUT)).input();
    SparkSession spark = console.spark();
    Receipt receipt =
        new CohortStore(console.storage(), folder)
            .add(spark, input, replace, arguments.get("readmit").orElse(""));
    console.warn(receipt.warnings());
    console.print(receipt.text() + "\n" + receipt.state());
  }
}
