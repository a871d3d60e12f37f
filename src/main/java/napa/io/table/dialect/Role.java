package napa.io.table.dialect;

import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.options.Option;
import napa.options.Options;

/** A job that one column does: the names it customarily has, and the option that gives another. */
public enum Role {
  SUBJECT(Option.SUBJECT_COLUMN),
  GROUP(Option.GROUP_COLUMN),
  VALUE(Option.VALUE_COLUMN);

  @SuppressWarnings("ImmutableEnumChecker") // An option never changes.
  private final Option<String> option;

  Role(Option<String> option) {
    this.option = option;
  }

  /** Every name that may mark a header. */
  public static Stream<String> expectedNames(Options input, Role... roles) {
    return Stream.of(roles)
        .flatMap(role -> Stream.concat(input.get(role.option).stream(), role.customary().stream()));
  }

  /** The column that the option names or, without the option, a customary one. */
  public OptionalInt find(TableHeader header, Options input) {
    return input
        .get(option)
        .map(name -> header.has(name) ? OptionalInt.of(header.require(name)) : OptionalInt.empty())
        .orElseGet(() -> findCustomary(header));
  }

  public OptionalInt findCustomary(TableHeader header) {
    return header.find(customary());
  }

  public int require(TableHeader header, Options input) {
    return find(header, input).orElseThrow(() -> absentFrom(header, input));
  }

  public InputException absentFrom(TableHeader header, Options input) {
    String name = input.get(option).orElse(customary().get(0));
    return header.lacks(Cells.cite(name), "Name the right one with " + option.flag() + ".");
  }

  public boolean isCustomary(String name) {
    return customary().stream().anyMatch(name::equalsIgnoreCase);
  }

  private List<String> customary() {
    return switch (this) {
      case SUBJECT -> List.of("subject", "participant_id", "subjectID", "subject_id");
      case GROUP -> List.of("group");
      case VALUE -> List.of("value");
    };
  }
}
