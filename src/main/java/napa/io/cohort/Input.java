package napa.io.cohort;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import napa.error.InputException;

/** The input options that the user gave. */
public record Input(Map<InputOption, String> given) implements Serializable {
  public static final Input NONE = new Input(Map.of());

  public Input with(InputOption option, String value) {
    if (value.isBlank()) {
      throw new InputException(option.flag() + " is empty.");
    }
    Map<InputOption, String> changed = new TreeMap<>(given);
    changed.put(option, value);
    return new Input(changed);
  }

  public Optional<String> get(InputOption option) {
    return Optional.ofNullable(given.get(option));
  }

  /** The names in a comma-separated option; none when it was not given. */
  public List<String> list(InputOption option) {
    return get(option).stream()
        .flatMap(names -> Arrays.stream(names.split(",")))
        .map(String::strip)
        .toList();
  }

  /** Refuses options that would otherwise be ignored in silence. */
  public void refuse(String kindOfInput, InputOption... unused) {
    for (InputOption option : unused) {
      if (given.containsKey(option)) {
        throw new InputException(option.flag() + " does not apply to " + kindOfInput + ".");
      }
    }
  }
}
