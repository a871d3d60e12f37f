package napa.cli;

import java.util.List;
import napa.io.Storage;
import napa.io.image.Inspection;

/** Prints what the reader makes of an image. */
final class Inspect implements Command {
  @Override
  public String name() {
    return "inspect";
  }

  @Override
  public List<String> options() {
    return List.of();
  }

  @Override
  public List<String> operands() {
    return List.of("file");
  }

  @Override
  public void run(Arguments arguments, Console console) {
    Storage storage = console.storage();
    console.print(Inspection.json(storage, storage.resolve(arguments.required("file"))));
  }
}
