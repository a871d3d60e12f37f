package napa.cli;

import java.util.List;

/**
 * One command. Its help text is in {@code help.properties}, under its name and its options' names.
 */
interface Command {
  /** The words that call it, such as "run" or "cohort add". */
  String name();

  /** Its options, without their dashes. */
  List<String> options();

  /** The name of its one argument without an option, if it has one. */
  default List<String> operands() {
    return List.of();
  }

  void run(Arguments arguments, Console console);
}
