package napa.options;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** The names by which users know enum constants: {@code GAP_LAWS} is {@code gap-laws}. */
public final class Names {
  private Names() {}

  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Finds the choice that an option names, or lists those that it could. */
  public static <T> T parse(String flag, String text, List<T> choices, Function<T, String> name) {
    return choices.stream()
        .filter(choice -> name.apply(choice).equalsIgnoreCase(text.strip()))
        .findFirst()
        .orElseThrow(
            () ->
                Parser.refusal(
                    flag,
                    text,
                    "one of: " + String.join(", ", choices.stream().map(name).toList())));
  }
}
