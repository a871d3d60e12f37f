package napa.formula;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.formula.Variable.Call;
import napa.formula.Variable.Transform;
import org.apache.commons.lang3.StringUtils;

/**
 * Reads a formula as R and lme4 write it.
 *
 * <pre>
 * sum      = product {"+" product}
 * product  = crossed {"*" crossed}
 * crossed  = atom {":" atom}
 * atom     = "1" | variable ["[" level "," level "]"] | "(" sum ["|" group {"/" group}] ")"
 * variable = name | function "(" variable ["," number] ")"
 * </pre>
 */
sealed class FormulaParser permits QuestionParser {
  private static final Pattern NAME = Pattern.compile("[\\p{L}_.][\\p{L}\\p{N}_.]*");
  private static final Pattern QUOTED = Pattern.compile("`((?:[^`]|``)++)`");
  private static final Pattern NUMBER = Pattern.compile("\\d{1,4}(?![\\p{L}\\p{N}_.])");
  private static final Pattern LEVELS =
      Pattern.compile("\\[\\s*(`[^`]+`|[^],]+?)\\s*(?:,\\s*(`[^`]+`|[^],]+?)\\s*)?]");
  private static final int MOST_CHARACTERS = 4000;
  private static final int MOST_TERMS = 255;
  private static final int MOST_BRACKETS = 20;
  private static final int MOST_CURVE_COLUMNS = 12;

  final String flag;
  final String text;
  private final List<Formula.Grouping> groupings = new ArrayList<>();

  /** The places of numbers other than 1, which are refused unless a bar follows them. */
  private final List<Integer> strayNumbers = new ArrayList<>();

  private int at;
  private int depth;

  FormulaParser(String flag, String text) {
    this.flag = flag;
    this.text = text.strip();
  }

  static String quoted(String column) {
    return NAME.matcher(column).matches() || column.equals(Variable.GLOBAL)
        ? column
        : "`" + column.replace("`", "``") + "`";
  }

  static InputException refusal(String flag, String text, int place, String cause) {
    return new InputException("%s '%s', at character %d: %s".formatted(flag, text, place, cause));
  }

  Formula formula() {
    begin();
    return end(
        sum().stream().sorted(Comparator.comparingInt(term -> term.variables().size())).toList());
  }

  void begin() {
    if (text.length() > MOST_CHARACTERS) {
      throw new InputException(
          "%s has %d characters, and the limit is %d."
              .formatted(flag, text.length(), MOST_CHARACTERS));
    }
    takes('~');
  }

  Formula end(List<Term> terms) {
    if (peek() != 0) {
      throw unexpected("'+', '*' or ':'");
    }
    if (!strayNumbers.isEmpty()) {
      throw refusal(
          flag,
          text,
          strayNumbers.get(0),
          "the only number that is a term is 1, the mean, which is always in the model.");
    }
    return new Formula(flag, text, terms, groupings);
  }

  List<Term> sum() {
    List<Term> terms = product();
    while (takes('+')) {
      terms = union(terms, product());
    }
    return terms;
  }

  private List<Term> product() {
    List<Term> terms = crossed();
    while (takes('*')) {
      List<Term> next = crossed();
      terms = union(union(terms, next), interactions(terms, next));
    }
    return terms;
  }

  private List<Term> crossed() {
    List<Term> terms = atom();
    while (takes(':')) {
      terms = interactions(terms, atom());
    }
    return terms;
  }

  private List<Term> atom() {
    int place = place();
    if (takes('(')) {
      return bracketed();
    }
    Optional<Matcher> number = takes(NUMBER);
    if (number.isPresent()) {
      if (!number.get().group().equals("1")) {
        strayNumbers.add(place);
      }
      return List.of(new Term(List.of(), Map.of(), place));
    }
    return List.of(cell());
  }

  /** A variable, with any levels of it. */
  Term cell() {
    int place = place();
    Variable variable = variable();
    return new Term(
        List.of(variable),
        takes(LEVELS)
            .map(
                named ->
                    Map.of(
                        variable.key(),
                        Stream.of(named.group(1), named.group(2))
                            .filter(Objects::nonNull)
                            .map(level -> StringUtils.strip(level, "`"))
                            .toList()))
            .orElse(Map.of()),
        place);
  }

  /** That of the next character, from 1. */
  int place() {
    peek();
    return at + 1;
  }

  private List<Term> bracketed() {
    enter();
    int opened = at;
    List<Term> terms = sum();
    if (takes('|')) {
      // lme4's (0 + x | group) is harmless, since nothing before the bar counts.
      strayNumbers.removeIf(place -> place > opened);
      takes('|');
      terms = List.of();
      List<String> columns = new ArrayList<>();
      do {
        int place = place();
        do {
          columns.add(name());
        } while (takes(':'));
        groupings.add(new Formula.Grouping(List.copyOf(columns), place));
      } while (takes('/'));
    }
    leave();
    return terms;
  }

  Variable variable() {
    int place = place();
    String name = name();
    if (!takes('(')) {
      return new Variable(name);
    }
    if (name.equals("global") && takes(')')) {
      return new Variable(Variable.GLOBAL);
    }
    Transform transform =
        Stream.of(Transform.values())
            .filter(one -> one.word().equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    refusal(
                        flag,
                        text,
                        place,
                        "there is no function '%s'. There are within, between, factor, centred, log, poly, spline, image and global().%s"
                            .formatted(name, insteadOf(name))));
    enter();
    Variable inner = variable();
    // Once a factor is centred, it is numbers.
    if (inner.calls().stream()
        .filter(call -> !(call.transform() == Transform.FACTOR && inner.has(Transform.CENTRED)))
        .anyMatch(call -> !transform.takes(call.transform()))) {
      throw refusal(
          flag,
          text,
          place,
          "%s cannot take %s. It needs %s."
              .formatted(
                  name,
                  inner.text(),
                  transform == Transform.FACTOR || transform == Transform.IMAGE
                      ? "a plain column"
                      : "one column of numbers"));
    }
    int columns = transform.isCurve() ? curveColumns(name) : 1;
    leave();
    return new Variable(
        inner.column(),
        Stream.concat(inner.calls().stream(), Stream.of(new Call(transform, columns))).toList());
  }

  private static String insteadOf(String function) {
    return switch (function) {
      case "scale", "center", "standardize", "zscore" ->
          " Write x for "
              + function
              + "(x): numbers are centred anyway, and their scale changes no test.";
      case "C", "as.factor", "ordered" -> " Write factor(x).";
      case "ns", "bs", "s" -> " Write spline(x, 3).";
      case "I" -> " For x and its square, write poly(x, 2). For anything else, add a column.";
      default -> "";
    };
  }

  private int curveColumns(String function) {
    int columns =
        takes(',') ? takes(NUMBER).map(number -> Integer.parseInt(number.group())).orElse(0) : 0;
    if (columns < 1 || columns > MOST_CURVE_COLUMNS) {
      throw refusal(
          flag,
          text,
          at + 1,
          "%s needs its number of columns, from 1 to %d, as in %s(age, 3)."
              .formatted(function, MOST_CURVE_COLUMNS, function));
    }
    return columns;
  }

  private String name() {
    return takes(NAME)
        .map(Matcher::group)
        .or(() -> takes(QUOTED).map(name -> name.group(1).replace("``", "`")))
        .orElseThrow(() -> unexpected("the name of a column"));
  }

  private List<Term> interactions(List<Term> left, List<Term> right) {
    if (left.isEmpty() || right.isEmpty()) {
      throw refusal(
          flag,
          text,
          at,
          "a group such as (1 | subject) cannot be part of an interaction. Join it with '+'.");
    }
    return union(List.of(), left.stream().flatMap(one -> right.stream().map(one::with)).toList());
  }

  private List<Term> union(List<Term> first, List<Term> second) {
    Map<List<Object>, Term> terms = new LinkedHashMap<>();
    Stream.concat(first.stream(), second.stream())
        .forEach(term -> terms.putIfAbsent(List.of(term.key(), term.levels()), term));
    if (terms.size() > MOST_TERMS) {
      throw refusal(
          flag,
          text,
          at,
          "there are more than %d terms, which is the limit.".formatted(MOST_TERMS));
    }
    return List.copyOf(terms.values());
  }

  void enter() {
    if (++depth > MOST_BRACKETS) {
      throw refusal(flag, text, at, "brackets lie more than %d deep.".formatted(MOST_BRACKETS));
    }
  }

  void leave() {
    if (!takes(')')) {
      throw unexpected("')'");
    }
    depth--;
  }

  /** The next character that is no space, or 0 at the end. */
  char peek() {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    return at < text.length() ? text.charAt(at) : 0;
  }

  boolean takes(char symbol) {
    boolean found = peek() == symbol;
    at += found ? 1 : 0;
    return found;
  }

  Optional<Matcher> takes(Pattern pattern) {
    peek();
    Optional<Matcher> found =
        Optional.of(pattern.matcher(text).region(at, text.length())).filter(Matcher::lookingAt);
    found.ifPresent(match -> at = match.end());
    return found;
  }

  InputException unexpected(String expected) {
    char found = peek();
    String advice =
        switch (found) {
          case 0 -> "";
          case '~' ->
              " Write nothing before the '~': the values are those of the images or of --value-column.";
          case '-', '^', '/' ->
              " Write out the terms with '+' and ':', and put backticks around a name that holds this sign.";
          case '[' -> " Two levels are compared as in group[patient,control].";
          default -> " Put backticks around a name with spaces or signs in it.";
        };
    return refusal(
        flag,
        text,
        at + 1,
        "expected %s, but found %s.%s"
            .formatted(expected, found == 0 ? "the end" : "'" + found + "'", advice));
  }
}
