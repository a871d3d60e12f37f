package napa.options;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import napa.error.InputException;

/**
 * The options that were given, each checked when it was set, and the defaults of the others.
 *
 * @param given their text, by name
 * @param chosen the one value that {@code --for-each} has come to, by its column. It is part of
 *     {@code --where}, but never text to parse
 */
public record Options(Map<String, String> given, Map<String, String> chosen)
    implements Serializable {
  /** That of the default method. It rises when a correction changes what the same options give. */
  public static final int REVISION = 4;

  public static final Options DEFAULTS = new Options(Map.of());

  public Options(Map<String, String> given) {
    this(given, Map.of());
  }

  public Options with(Option<?> option, String text) {
    if (text.isBlank()) {
      throw new InputException(option.flag() + " is empty.");
    }
    Object value = option.parser().parse(option.flag(), text);
    if (option.isRepeatable() && given.containsKey(option.name())) {
      return with(
          new Options(Map.of(option.name(), given.get(option.name()) + "\n" + text.strip())));
    }
    return with(
        new Options(
            Map.of(
                option.name(),
                value instanceof Enum<?> choice
                    ? Names.of(choice)
                    : option.isPath() ? text : text.strip())));
  }

  /** The others win. */
  public Options with(Options others) {
    Map<String, String> both = new TreeMap<>(given);
    both.putAll(others.given);
    return new Options(both, others.chosen.isEmpty() ? chosen : others.chosen);
  }

  public Options without(Option<?>... options) {
    Map<String, String> rest = new TreeMap<>(given);
    Stream.of(options).map(Option::name).forEach(rest::remove);
    return new Options(rest, chosen);
  }

  /** With {@code --where} asking for this value alone in a column. */
  public Options where(String column, String value) {
    return new Options(given, Map.of(column, value));
  }

  /** The values that are kept, by column. */
  public Map<String, List<String>> where() {
    Map<String, List<String>> all = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    get(Option.WHERE).ifPresent(all::putAll);
    chosen.forEach((column, value) -> all.put(column, List.of(value)));
    return all;
  }

  /** What was given, whatever the default. */
  public <T> Optional<T> get(Option<T> option) {
    return Optional.ofNullable(given.get(option.name()))
        .map(text -> option.parser().parse(option.flag(), text));
  }

  /** What was given, or else the default, which the option must have. */
  public <T> T value(Option<T> option) {
    return get(option).orElseGet(() -> Objects.requireNonNull(option.fallback()));
  }

  public List<String> list(Option<List<String>> option) {
    return get(option).orElse(List.of());
  }

  public boolean isOn(Option<Boolean> option) {
    return get(option).orElse(false);
  }

  /** Whether it was given, and is not a switch that is off. */
  public boolean has(Option<?> option) {
    return get(option).filter(value -> !value.equals(false)).isPresent();
  }

  /** Whether the test is that of a linear model, and not of two groups. */
  public boolean isLinear() {
    return has(Option.MODEL) || has(Option.TEST) || has(Option.ONE_SAMPLE) || has(Option.DESIGN);
  }

  /** How many neighbours a voxel has in a cluster. */
  public int connectivity() {
    return get(Option.CONNECTIVITY).orElse(isOn(Option.SKELETON) ? 26 : 6);
  }

  public boolean weighsByNoise() {
    return get(Option.WEIGHTS).filter("noise"::equals).isPresent();
  }

  public boolean needsGroups() {
    return has(Option.GROUP) || has(Option.GROUP_COLUMN) || !(isLinear() || has(Option.UNGROUPED));
  }

  public boolean drops(Option.Missing what) {
    return get(Option.MISSING).equals(Optional.of(what));
  }

  /** Refuses options that would otherwise be ignored in silence. */
  public void refuse(String context, Option<?>... unused) {
    for (Option<?> option : unused) {
      if (has(option)) {
        throw new InputException(option.flag() + " does not apply to " + context + ".");
      }
    }
  }
}
