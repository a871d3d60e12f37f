package napa.io.table.dialect;

import java.io.Serializable;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import napa.error.InputException;

/**
 * A table's column names, matched without regard to case.
 *
 * @param table the table as messages name it
 * @param names trimmed; empty for an unnamed column
 */
public record TableHeader(String table, List<String> names) implements Serializable {
  public String name(int column) {
    return names.get(column);
  }

  public List<String> named() {
    return names.stream().filter(name -> !name.isEmpty()).toList();
  }

  public boolean has(String name) {
    return matches(name).length > 0;
  }

  /** The column of the first of these customary names that the table has. */
  public OptionalInt find(List<String> customary) {
    return customary.stream()
        .filter(this::has)
        .limit(1)
        .mapToInt(name -> only(name, matches(name)))
        .findFirst();
  }

  /** The column that the user named. Its exact spelling decides between "x" and "X". */
  public int require(String name) {
    int[] matches = matches(name);
    if (matches.length == 0) {
      throw lacks(Cells.cite(name), "Check the spelling.");
    }
    int[] exact = IntStream.of(matches).filter(column -> name(column).equals(name)).toArray();
    return only(name, exact.length == 1 ? exact : matches);
  }

  public InputException lacks(String column, String advice) {
    return new InputException(
        "%s has no column %s. Its columns are %s. %s"
            .formatted(table, column, Cells.cite(named()), advice));
  }

  private int[] matches(String name) {
    String key = Cells.nameKey(name);
    return IntStream.range(0, names.size())
        .filter(column -> !key.isEmpty() && Cells.nameKey(name(column)).equals(key))
        .toArray();
  }

  private int only(String name, int[] matches) {
    if (matches.length > 1) {
      throw new InputException(
          "%s: columns %d and %d are both named %s. Rename or remove one."
              .formatted(table, matches[0] + 1, matches[1] + 1, Cells.cite(name)));
    }
    return matches[0];
  }
}
