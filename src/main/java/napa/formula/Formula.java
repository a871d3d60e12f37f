package napa.formula;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import napa.error.InputException;

/**
 * A parsed formula.
 *
 * @param flag the option that gave it
 * @param terms each once, the main effects first
 * @param groupings the columns that make each group of rows that belong together
 */
public record Formula(String flag, String text, List<Term> terms, List<Grouping> groupings)
    implements Serializable {
  /** Rows that agree in all these columns belong together. */
  public record Grouping(List<String> columns, int place) implements Serializable {
    public String name() {
      return String.join(":", columns);
    }
  }

  public static Formula parse(String flag, String text) {
    return new FormulaParser(flag, text).formula();
  }

  /** The main effects of some columns, and all their interactions. */
  public static Formula crossing(String flag, List<String> columns) {
    return parse(
        flag,
        columns.isEmpty()
            ? "1"
            : columns.stream().map(Formula::quoted).collect(Collectors.joining(" * ")));
  }

  /** The same with further terms, as a formula has them. */
  public Formula plus(List<String> more) {
    return more.isEmpty() ? this : parse(flag, text + " + " + String.join(" + ", more));
  }

  /** A column's name as a formula must have it. */
  public static String quoted(String column) {
    return FormulaParser.quoted(column);
  }

  /** A level as it must stand between square brackets. */
  public static String quotedLevel(String level) {
    return level.matches("[^,\\[\\]`'\"]*") ? level : "`" + level + "`";
  }

  /** The parts of a list, between the commas that lie outside all brackets and backticks. */
  public static List<String> listed(String text) {
    List<String> parts = new ArrayList<>();
    int depth = 0;
    int from = 0;
    boolean quoted = false;
    for (int at = 0; at < text.length(); at++) {
      char letter = text.charAt(at);
      quoted ^= letter == '`';
      depth +=
          quoted ? 0 : letter == '(' || letter == '[' ? 1 : letter == ')' || letter == ']' ? -1 : 0;
      if (letter == ',' && depth == 0 && !quoted) {
        parts.add(text.substring(from, at).strip());
        from = at + 1;
      }
    }
    parts.add(text.substring(from).strip());
    return parts;
  }

  /** Every column that it names. */
  public Stream<String> columns() {
    return Stream.concat(
            terms.stream().flatMap(term -> term.variables().stream()).map(Variable::column),
            groupings.stream().flatMap(grouping -> grouping.columns.stream()))
        .distinct();
  }

  public InputException refusal(int place, String cause) {
    return FormulaParser.refusal(flag, text, place, cause);
  }
}
