package napa.formula;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import napa.error.InputException;

/**
 * What {@code --test} asks of a model's marginal means.
 *
 * @param formula the terms, each with any levels that it names
 * @param weights by term, for one weighted sum of them; none if they are tested together
 * @param fixed what stands after a bar
 */
public record Question(Formula formula, List<Double> weights, List<Fixed> fixed)
    implements Serializable {
  /**
   * A level or a number at which the effect is taken.
   *
   * @param value empty for each in turn
   */
  public record Fixed(Variable variable, String value, int place) implements Serializable {
    public String text() {
      return variable.text()
          + (value.isEmpty()
              ? ""
              : "=" + (value.matches("[^|&,()\\[\\]`]*") ? value : "`" + value + "`"));
    }
  }

  public static Question parse(String text) {
    return new QuestionParser(text).question();
  }

  /** Whether a text is a weighted sum or a simple effect, which only a formula's rules can read. */
  public static boolean isCompound(String text) {
    return QuestionParser.isSum(text) || QuestionParser.skeleton(text).contains("|");
  }

  public List<Term> terms() {
    return formula.terms();
  }

  public boolean isSum() {
    return !weights.isEmpty();
  }

  /** The formula of all its variables and their interactions. */
  public Formula crossing() {
    return Formula.parse(
        formula.flag(),
        Stream.concat(
                terms().stream().flatMap(term -> term.variables().stream()),
                fixed.stream().map(Fixed::variable))
            .map(Variable::text)
            .distinct()
            .collect(Collectors.joining(" * ")));
  }

  public Question with(List<Term> others) {
    return new Question(
        new Formula(formula.flag(), formula.text(), others, List.of()), weights, fixed);
  }

  /** The text with something after its terms, and with other values after its bar. */
  public String text(String levels, List<Fixed> others) {
    int bar = QuestionParser.skeleton(formula.text()).indexOf('|');
    return (bar < 0 ? formula.text() : formula.text().substring(0, bar).strip())
        + levels
        + (others.isEmpty()
            ? ""
            : others.stream().map(Fixed::text).collect(Collectors.joining(" & ", " | ", "")));
  }

  public InputException refusal(int place, String cause) {
    return formula.refusal(place, cause);
  }
}
