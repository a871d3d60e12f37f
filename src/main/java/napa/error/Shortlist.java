package napa.error;

import java.util.Collection;
import java.util.stream.Collectors;

/** Lists the first few of many things in a message, and counts the rest. */
public final class Shortlist {
  private Shortlist() {}

  /** Such as "a, b and 3 more". */
  public static String of(Collection<String> items, int most) {
    return join(items, most, ", ", " ");
  }

  /** The same with each item, and the count, on a new and indented line. */
  public static String lines(Collection<String> items, int most) {
    return "\n  " + join(items, most, "\n  ", "\n  ");
  }

  private static String join(
      Collection<String> items, int most, String between, String beforeRest) {
    String first = items.stream().limit(most).collect(Collectors.joining(between));
    return items.size() > most
        ? first + beforeRest + "and " + (items.size() - most) + " more"
        : first;
  }
}
