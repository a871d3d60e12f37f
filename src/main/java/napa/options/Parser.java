package napa.options;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.LongPredicate;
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
