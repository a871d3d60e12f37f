package napa.subjects;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import napa.formula.Question;
import napa.formula.Term;
import napa.formula.Variable;
import napa.math.Numerals;
import napa.subjects.Hypothesis.Wording;
import org.apache.commons.lang3.StringUtils;

/** The words for a test of a formula's terms. Every one of a t states its direction. */
final class Wordings {
  private Wordings() {}

  /** What one variable contributes to a t: a slope, or one level less another. */
  private record Part(Coding coding, List<String> levels) {
    static Part of(Coding coding, Term term) {
      List<String> all = coding.levels();
      List<String> named = term.levels().get(coding.variable().key());
      return new Part(
          coding,
          named != null
              ? named.stream().map(label -> all.get(coding.level(label))).toList()
              : all.isEmpty() ? all : List.of(all.get(1), all.get(0)));
    }

    String name() {
      return coding.variable().label();
    }

    String effect() {
      return levels.isEmpty()
          ? "slope on " + name()
          : "%s − %s difference".formatted(levels.get(0), levels.get(1));
    }
  }

  /** Takes the labels of the cases and of the controls. */
  static Wording ofGroups(List<String> labels) {
    List<String> named = labels.stream().map(Wording::group).toList();
    return ofLevels(String.join(" − ", labels), named.get(0), named.get(1));
  }

  static Wording of(MarginalMeans means, TermMatrix matrix, boolean signed) {
    List<String> fixed =
        means.question().fixed().stream()
            .map(one -> one.variable().label() + " = " + one.value())
            .toList();
    Wording wording =
        means.question().isSum() ? ofSum(means, matrix) : ofTerms(means, matrix, signed);
    return fixed.isEmpty() ? wording : wording.where(and(fixed));
  }

  /** Such as "the contrast 0.5·ad + 0.5·mci − control of diagnosis". */
  private static Wording ofSum(MarginalMeans means, TermMatrix matrix) {
    List<MarginalMeans.Cell> cells = means.cells();
    StringBuilder sum = new StringBuilder();
    for (MarginalMeans.Cell cell : cells) {
      String size = Numerals.brief(Math.abs(cell.weight()), 4);
      sum.append(sum.isEmpty() ? (cell.weight() < 0 ? "−" : "") : cell.weight() < 0 ? " − " : " + ")
          .append(size.equals("1") ? "" : size + "·")
          .append(
              cell.term().variables().stream()
                  .map(
                      one ->
                          Optional.ofNullable(cell.levels().get(one.key()))
                              .map(matrix.coding(one).levels()::get)
                              .orElse("the slope on " + one.label()))
                  .collect(Collectors.joining(" × ")));
    }
    String factors =
        and(
            means.tested().stream()
                .filter(Coding::isFactor)
                .map(one -> one.variable().label())
                .toList());
    boolean mean =
        cells.size() == 1
            && cells.get(0).weight() == 1
            && means.tested().stream().allMatch(Coding::isFactor);
    return Wording.bySign(
        (mean ? "the mean of %s in %s" : "the contrast %s of %s").formatted(sum, factors),
        mean ? "mean" : "contrast");
  }

  private static Wording ofTerms(MarginalMeans means, TermMatrix matrix, boolean signed) {
    Question test = means.question();
    Term term = test.terms().get(0);
    List<Coding> codings = means.tested();
    String names = and(codings.stream().map(coding -> coding.variable().label()).toList());
    if (test.terms().size() > 1) {
      String all = and(test.terms().stream().map(Term::text).toList());
      return Wording.unsigned("any effect of " + all, "An effect of " + all + " was found");
    }
    if (codings.isEmpty()) {
      return new Wording(
          "the mean",
          "above 0",
          "below 0",
          "The mean was above 0",
          "The mean was below 0",
          "mean",
          "");
    }
    if (codings.size() > 1 && !matrix.interacts(term)) {
      return ofNested(codings, matrix.nesting(term), signed);
    }
    if (signed) {
      List<Part> parts = codings.stream().map(coding -> Part.of(coding, term)).toList();
      return parts.size() == 1
          ? ofOne(parts.get(0))
          : ofInteraction("the interaction of " + names, parts);
    }
    if (codings.size() > 1) {
      return Wording.unsigned(
          "the interaction of " + names, StringUtils.capitalize(names) + " interacted");
    }
    Coding only = codings.get(0);
    return only.isFactor()
        ? Wording.unsigned(
            "any difference among the %d levels of %s".formatted(only.levels().size(), names),
            "Values differed by " + names)
        : Wording.unsigned(
            "any change along " + names, "Values changed with " + only.variable().column());
  }

  private static Wording ofNested(List<Coding> all, List<Coding> outer, boolean signed) {
    String inner =
        all.stream()
            .filter(one -> !outer.contains(one))
            .map(one -> one.variable().label())
            .collect(Collectors.joining(" × "));
    String levels =
        outer.stream().map(one -> one.variable().label()).collect(Collectors.joining(" × "));
    if (outer.isEmpty()) {
      return signed
          ? Wording.bySign("the slope on the product " + inner, "slope")
          : Wording.unsigned("any change along " + inner, "Values changed with " + inner);
    }
    return inner.isEmpty()
        ? Wording.unsigned(
            "any difference among the cells of " + levels, "Values differed by " + levels)
        : Wording.unsigned(
            "any effect of %s within the levels of %s".formatted(inner, levels),
            "An effect of %s was found within some level of %s".formatted(inner, levels));
  }

  private static Wording ofOne(Part part) {
    String name = part.name();
    if (part.levels.isEmpty()) {
      boolean days =
          part.coding.covariate().kind() == Covariate.Kind.DATE
              && !part.coding.variable().has(Variable.Transform.LOG);
      return new Wording(
          "the slope on " + name,
          "rises with " + name,
          "falls with " + name,
          "Values rose with " + name,
          "Values fell with " + name,
          "slope",
          days ? " a day" : " for each unit of " + name);
    }
    String one = part.levels.get(0);
    String other = part.levels.get(1);
    return ofLevels("the difference %s − %s in %s".formatted(one, other, name), one, other);
  }

  private static Wording ofLevels(String title, String one, String other) {
    return new Wording(
        title,
        one + " > " + other,
        one + " < " + other,
        "Values were higher in %s than in %s".formatted(one, other),
        "Values were lower in %s than in %s".formatted(one, other),
        "difference",
        "");
  }

  private static Wording ofInteraction(String title, List<Part> parts) {
    int groups = parts.get(0).levels.isEmpty() ? 1 : 0;
    if (parts.size() > 2 || parts.get(groups).levels.isEmpty()) {
      List<String> differences =
          parts.stream()
              .filter(part -> !part.levels.isEmpty())
              .map(part -> String.join(" − ", part.levels))
              .toList();
      return Wording.bySign(
          title + (differences.isEmpty() ? "" : " (" + String.join("; ", differences) + ")"),
          "interaction");
    }
    String what = parts.get(1 - groups).effect();
    String one = parts.get(groups).levels.get(0);
    String other = parts.get(groups).levels.get(1);
    return new Wording(
        title,
        what + " higher in " + one,
        what + " lower in " + one,
        "The %s was higher in %s than in %s".formatted(what, one, other),
        "The %s was lower in %s than in %s".formatted(what, one, other),
        "interaction",
        "");
  }

  private static String and(List<String> names) {
    int last = names.size() - 1;
    return last < 1
        ? String.join("", names)
        : String.join(", ", names.subList(0, last)) + " and " + names.get(last);
  }
}
