package napa.options;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.function.LongPredicate;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import napa.error.InputException;
import napa.math.Numerals;

/** Reads an option's value, or refuses it with the option, the value and the rule. */
@FunctionalInterface
public interface Parser<T> {
  Parser<String> PATH = (flag, text) -> text;
  Parser<String> TEXT = (flag, text) -> text.strip();
  Parser<List<String>> LIST =
      (flag, text) -> Arrays.stream(text.split(",")).map(String::strip).toList();
  Parser<Boolean> SWITCH =
      (flag, text) -> Names.parse(flag, text, List.of(true, false), Object::toString);
  Parser<Double> SHARE = number(x -> x > 0 && x < 1, "a number above 0 and below 1");
  Parser<Double> POSITIVE = number(x -> x > 0, "a number above 0");
  Parser<Long> SEED_NUMBER = (flag, text) -> whole(flag, text, x -> true, "a whole number");

  Parser<Map<String, List<String>>> CONDITIONS = Parser::conditions;

  /** What {@link #NUMBER_OR_ALL} makes of "all". */
  int ALL = 0;

  Parser<Integer> NUMBER_OR_ALL =
      (flag, text) ->
          text.strip().equalsIgnoreCase("all")
              ? ALL
              : (int)
                  whole(
                      flag,
                      text,
                      x -> x >= 1 && x <= 100_000,
                      "a whole number from 1 to 100000, or all");

  T parse(String flag, String text);

  static Parser<Double> number(DoublePredicate allowed, String rule) {
    return (flag, text) ->
        Numerals.parse(text.strip()).stream()
            .filter(allowed.and(Double::isFinite))
            .findFirst()
            .orElseThrow(() -> refusal(flag, text, rule));
  }

  static Parser<Integer> count(int least, int most) {
    String rule = "a whole number from " + least + " to " + most;
    return (flag, text) -> (int) whole(flag, text, x -> x >= least && x <= most, rule);
  }

  static <E extends Enum<E>> Parser<E> choice(E[] choices) {
    return (flag, text) -> Names.parse(flag, text, List.of(choices), Names::of);
  }

  /** Two ascending numbers from 0. A range around 0 begins there. */
  static List<Double> sizes(String flag, String text) {
    List<Double> ends =
        LIST.parse(flag, text).stream().map(end -> Numerals.parse(end).orElse(Double.NaN)).toList();
    if (ends.size() != 2
        || !(ends.get(0) < ends.get(1) && ends.get(1) < 1e12)
        || (ends.get(0) < 0 && ends.get(0) + ends.get(1) != 0)) {
      throw refusal(flag, text, "two ascending sizes from 0, such as 3,8");
    }
    return List.of(Math.max(0, ends.get(0)), ends.get(1));
  }

  /** As {@link #CONDITIONS} reads it. The sign is doubled before a value that begins with one. */
  static String text(Map<String, List<String>> conditions) {
    return conditions.entrySet().stream()
        .flatMap(
            column ->
                column.getValue().stream()
                    .map(value -> column.getKey() + (value.startsWith("=") ? "==" : "=") + value))
        .collect(Collectors.joining("\n"));
  }

  /** Lines of COLUMN=VALUE, as the values of each column. */
  private static Map<String, List<String>> conditions(String flag, String text) {
    Map<String, List<String>> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String line : text.lines().toList()) {
      String[] sides = line.split("==?", 2);
      if (sides.length < 2
          || sides[0].isBlank()
          || sides[1].isBlank()
          || sides[0].matches(".*[<>!]")) {
        throw refusal(flag, line, "COLUMN=VALUE");
      }
      values.computeIfAbsent(sides[0].strip(), first -> new ArrayList<>()).add(sides[1].strip());
    }
    return values;
  }

  private static long whole(String flag, String text, LongPredicate allowed, String rule) {
    try {
      return LongStream.of(Long.parseLong(text.strip()))
          .filter(allowed)
          .findFirst()
          .orElseThrow(() -> refusal(flag, text, rule));
    } catch (NumberFormatException e) {
      throw refusal(flag, text, rule);
    }
  }

  static InputException refusal(String flag, String text, String rule) {
    return new InputException(flag + " is '" + text + "', but must be " + rule + ".");
  }
}
