package napa.error;

import java.util.Collection;
import java.util.stream.Collectors;

/** Lists the first few of many things in a message, and counts the rest. */
public final class Shortlist {
  private Shortlist() {}

  /** The first ten. */
  public static String of(Collection<String> items) {
    return of(items, 10);
  }

  /** Such as "a, b and 3 more". */
  public static String of(Collection<String> items, int most) {
    return join(items, most, ", ", " ");
  }

  /** For items that hold commas themselves. */
  public static String of(Collection<String> items, int most, String between) {
    return join(items, most, between, " ");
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
