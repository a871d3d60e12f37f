package napa.formula;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * Reads {@code --test}: terms as a formula has them, or a weighted sum of levels.
 *
 * <pre>
 * question = (terms {";" terms} | sum) ["|" fixed {"&amp;" fixed}]
 * sum      = product {("+" | "-") product}
 * product  = part {("*" | "/") part}
 * part     = number | "-" part | "(" sum ")" | cell {":" cell}
 * cell     = variable ["[" level ["," level] "]"]
 * fixed    = variable ["=" value]
 * </pre>
 */
final class QuestionParser extends FormulaParser {
  private static final Pattern HIDDEN = Pattern.compile("`[^`]*`|(?<=\\[)(?:`[^`]*`|[^]])*+(?=])");
  private static final Pattern ONE_LEVEL = Pattern.compile("\\[[^],]*]");
  private static final Pattern WEIGHT =
      Pattern.compile("(\\d{1,9}\\.?\\d{0,20}|\\.\\d{1,20})(?![\\p{L}\\p{N}_.])");
  private static final Pattern VALUE = Pattern.compile("`([^`]+)`|[^|&]+");

  /** A term with its weight. A plain number has none. */
  private record Weighted(double weight, Optional<Term> term) {
    Weighted times(double factor) {
      return new Weighted(weight * factor, term);
    }
  }

  QuestionParser(String text) {
    super("--test", text);
  }

  /**
   * A text of the same length without its names of levels and what is quoted, but for the commas
   * between levels.
   */
  static String skeleton(String text) {
    return HIDDEN
        .matcher(text)
        .replaceAll(
            hidden ->
                Pattern.compile("`[^`]*`|[^,]")
                    .matcher(hidden.group())
                    .replaceAll(part -> "_".repeat(part.group().length())));
  }

  static boolean isSum(String text) {
    String terms = StringUtils.substringBefore(skeleton(text), "|");
    return terms.contains("[")
        && (ONE_LEVEL.matcher(terms).find()
            || terms.matches("(?s).*([-/]|(?<![\\p{L}\\p{N}_.])[\\d.]+\\s*\\*|\\*\\s*[\\d.]).*")
            || (terms.contains("+")
                && Stream.of(terms.split("\\+", -1)).allMatch(part -> part.contains("["))));
  }

  Question question() {
    begin();
    List<Weighted> parts = isSum(text) ? weightedSum() : List.of();
    if (parts.stream().anyMatch(part -> part.term.isEmpty())) {
      throw refusal(
          flag,
          text,
          1,
          "a number must weigh a level. To test whether an effect is beyond some size, give --min-effect.");
    }
    List<Term> terms = new ArrayList<>(parts.stream().flatMap(part -> part.term.stream()).toList());
    if (parts.isEmpty()) {
      do {
        terms.addAll(sum());
      } while (takes(';'));
      terms.sort(Comparator.comparingInt(term -> term.variables().size()));
    }
    List<Question.Fixed> fixed = new ArrayList<>();
    while (takes('|') || (!fixed.isEmpty() && takes('&'))) {
      fixed.add(fixed());
    }
    return new Question(end(terms), parts.stream().map(Weighted::weight).toList(), fixed);
  }

  private Question.Fixed fixed() {
    int place = place();
    Variable variable = variable();
    if (!takes('=')) {
      return new Question.Fixed(variable, "", place);
    }
    Matcher value = takes(VALUE).orElseThrow(() -> unexpected("a level or a number"));
    return new Question.Fixed(
        variable, Objects.requireNonNullElse(value.group(1), value.group()).strip(), place);
  }

  private List<Weighted> weightedSum() {
    List<Weighted> parts = new ArrayList<>(weightedProduct());
    while (peek() == '+' || peek() == '-') {
      takes('+');
      parts.addAll(weightedProduct());
    }
    return parts;
  }

  private List<Weighted> weightedProduct() {
    List<Weighted> left = part();
    while (peek() == '*' || peek() == '/') {
      int place = place();
      boolean divides = !takes('*') && takes('/');
      List<Weighted> right = part();
      boolean swapped = !divides && !isNumber(right);
      List<Weighted> factor = swapped ? left : right;
      double size = factor.stream().mapToDouble(Weighted::weight).sum();
      if (!isNumber(factor) || (divides && size == 0)) {
        throw refusal(
            flag,
            text,
            place,
            "levels can only be multiplied by a number, or divided by one that is not 0. A cell of two factors is written as a[x]:b[y].");
      }
      left =
          (swapped ? right : left)
              .stream().map(part -> part.times(divides ? 1 / size : size)).toList();
    }
    return left;
  }

  private List<Weighted> part() {
    double sign = 1;
    while (takes('-')) {
      sign = -sign;
    }
    double factor = sign;
    return unsigned().stream().map(part -> part.times(factor)).toList();
  }

  private List<Weighted> unsigned() {
    if (takes('(')) {
      enter();
      List<Weighted> inner = weightedSum();
      leave();
      return inner;
    }
    Optional<Matcher> number = takes(WEIGHT);
    if (number.isPresent()) {
      return List.of(new Weighted(Double.parseDouble(number.get().group()), Optional.empty()));
    }
    Term cell = cell();
    while (takes(':')) {
      cell = cell.with(cell());
    }
    return List.of(new Weighted(1, Optional.of(cell)));
  }

  private static boolean isNumber(List<Weighted> parts) {
    return parts.stream().allMatch(part -> part.term.isEmpty());
  }
}
