package napa.method;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import napa.error.InputException;

/** The names by which users know enum constants: {@code GAP_LAWS} is {@code gap-laws}. */
public final class Names {
  private Names() {}

  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Finds the constant that an option names, or lists those that it could. */
  public static <E extends Enum<E>> E parse(String option, String name, E[] choices) {
    for (E choice : choices) {
      if (of(choice).equalsIgnoreCase(name.strip())) {
        return choice;
      }
    }
    String known = Arrays.stream(choices).map(Names::of).collect(Collectors.joining(", "));
    throw new InputException(option + " is '" + name + "', but must be one of: " + known + ".");
  }
}
