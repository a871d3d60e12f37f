package napa.io.cohort;

import java.io.Serializable;
import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Pattern;

/**
 * One image of a cohort, or all that a table holds for one subject in one group on one occasion.
 *
 * @param subject the id, trimmed
 * @param group the label as it was written, trimmed; empty when it is missing
 * @param origin where a message should point, such as "subjects.csv, line 7"
 * @param occasion the cells that tell it from the subject's other scans in a table, such as a visit
 */
public record Scan(String subject, String group, String origin, List<String> occasion)
    implements Serializable {
  private static final Pattern LINE = Pattern.compile(", (?:line|row) (\\d+)$");

  public Scan(String subject, String group, String origin) {
    this(subject, group, origin, List.of());
  }

  /** The origin without its line. */
  public String file() {
    return LINE.matcher(origin).replaceFirst("");
  }

  /** The line or row that an origin names, if the input has any. */
  public static OptionalLong line(String origin) {
    return LINE.matcher(origin)
        .results()
        .mapToLong(found -> Long.parseLong(found.group(1)))
        .findFirst();
  }

  public Scan on(List<String> other) {
    return new Scan(subject, group, origin, other);
  }
}
