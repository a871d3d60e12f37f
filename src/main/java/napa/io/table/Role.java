package napa.io.table;

import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.io.cohort.Input;
import napa.io.cohort.InputOption;

/** A job that one column does: the names it customarily has, and the option that gives another. */
enum Role {
  SUBJECT(InputOption.SUBJECT_COLUMN),
  GROUP(InputOption.GROUP_COLUMN),
  VALUE(InputOption.VALUE_COLUMN);

  private final InputOption option;

  Role(InputOption option) {
    this.option = option;
  }

  /** Every name that may mark a header. */
  static Stream<String> expectedNames(Input input, Role... roles) {
    return Stream.of(roles)
        .flatMap(role -> Stream.concat(input.get(role.option).stream(), role.customary().stream()));
  }

  /** The column that the option names or, without the option, a customary one. */
  OptionalInt find(Header header, Input input) {
    return input
        .get(option)
        .map(name -> header.has(name) ? OptionalInt.of(header.require(name)) : OptionalInt.empty())
        .orElseGet(() -> findCustomary(header));
  }

  OptionalInt findCustomary(Header header) {
    return header.find(customary());
  }

  int require(Header header, Input input) {
    return find(header, input).orElseThrow(() -> absentFrom(header, input));
  }

  InputException absentFrom(Header header, Input input) {
    String name = input.get(option).orElse(customary().get(0));
    return header.lacks(Cells.cite(name), "Name the right one with " + option.flag() + ".");
  }

  private List<String> customary() {
    return switch (this) {
      case SUBJECT -> List.of("subject", "participant_id", "subjectID", "subject_id");
      case GROUP -> List.of("group");
      case VALUE -> List.of("value");
    };
  }
}
