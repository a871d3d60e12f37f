package napa.io.table.dialect;

import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.options.Option;
import napa.options.Options;
import napa.options.Parser;

/** A job that one column does: the names it customarily has, and the option that gives another. */
public enum Role {
  SUBJECT(Option.SUBJECT_COLUMN),
  GROUP(Option.GROUP_COLUMN),
  VALUE(Option.VALUE_COLUMN);

  /** The first column of FreeSurfer's tables is named after the measure, but holds the ids. */
  private static final Pattern IDS =
      Pattern.compile(
          "(?i)[lr]h\\.[\\w.]+\\.(thickness\\w*|area|volume|\\w*curv\\w*|foldind)|measure:\\w+|(f\\.)?e?id|rid|ptid|(sub|subj|subject|participant|patient|person)[ _.-]?(id|label|name|code)?");

  @SuppressWarnings("ImmutableEnumChecker") // An option never changes.
  private final Option<String> option;

  Role(Option<String> option) {
    this.option = option;
  }

  /** Every name that may mark a header. */
  public static Stream<String> expectedNames(Options input, Role... roles) {
    return Stream.of(roles)
        .flatMap(role -> Stream.concat(role.named(input).stream(), role.customary().stream()));
  }

  /** The column that the option names or, without the option, a customary one. */
  public OptionalInt find(TableHeader header, Options input) {
    return input.has(option)
        ? named(input).stream().filter(header::has).mapToInt(header::require).findFirst()
        : findCustomary(header);
  }

  /** Where two files are joined, the option need name the ids of only one. */
  public static int idsBeside(TableHeader header, TableHeader other, Options input) {
    OptionalInt own = SUBJECT.find(header, input);
    if (own.isPresent() || SUBJECT.find(other, input).isEmpty()) {
      return SUBJECT.require(header, input);
    }
    return likelyIds(header, input)
        .orElseThrow(
            () ->
                header.lacks(
                    "of ids that is known",
                    "Name those of both files, as in --subject-column "
                        + other.name(SUBJECT.require(other, input))
                        + ",OTHER."));
  }

  static OptionalInt likelyIds(TableHeader header, Options input) {
    return Stream.of(
            SUBJECT.find(header, input).stream(),
            SUBJECT.findCustomary(header).stream(),
            IntStream.range(0, header.names().size())
                .filter(column -> IDS.matcher(header.name(column)).matches()))
        .flatMapToInt(columns -> columns)
        .findFirst();
  }

  public boolean isNamed(String name, Options input) {
    return named(input).stream().anyMatch(name::equalsIgnoreCase);
  }

  /** Whether rows that agree in such a column are of one person. */
  public static boolean namesPeople(String name) {
    return !name.equalsIgnoreCase("fsid")
        && (SUBJECT.isCustomary(name) || name.equalsIgnoreCase("fsid-base"));
  }

  /** Two files can name their ids differently, and a name can hold a comma. */
  public List<String> named(Options input) {
    return input.get(option).stream()
        .flatMap(
            text ->
                Stream.concat(
                    Stream.of(text),
                    this == SUBJECT
                        ? Parser.LIST.parse(option.flag(), text).stream()
                        : Stream.empty()))
        .distinct()
        .toList();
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
      case SUBJECT ->
          List.of(
              "subject",
              "participant_id",
              "subjectID",
              "subject_id",
              "SubjID",
              "subject_label",
              "fsid");
      case GROUP -> List.of("group");
      case VALUE -> List.of("value");
    };
  }
}
