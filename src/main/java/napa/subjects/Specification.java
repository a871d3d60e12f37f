package napa.subjects;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.error.Shortlist;
import napa.formula.Formula;
import napa.formula.Question;
import napa.io.cohort.Labels;
import napa.options.Option;
import napa.options.Options;
import napa.options.Parser;
import org.apache.commons.lang3.StringUtils;

/**
 * What one test asks. Every way of asking becomes one of these at once, and later stages ask it in
 * place of those options.
 *
 * @param formula before the covariates and strata are added; that of the mean where there is none
 * @param test the tested terms; empty where the formula leaves no doubt
 * @param compared the labels of the cases and of the controls, or none
 * @param strata the column of the strata, or nothing
 * @param options those of the whole test, for the readers of columns and for the procedure
 */
public record Specification(
    Form form,
    Formula formula,
    String test,
    List<String> compared,
    List<String> covariates,
    String strata,
    Options options)
    implements Serializable {

  /** Where the model comes from. */
  public enum Form {
    /** The formula {@code group}, in the compared groups alone, with results by group. */
    TWO_GROUPS,
    /** The same in whole pairs, each of which has an intercept of its own. */
    PAIRS,
    /** One column, the interaction of two, or the mean. */
    COLUMNS,
    /** The user's own formula. */
    FORMULA,
    /** A design file. */
    MATRIX,
    /** There is none yet, since the subjects are to be split at random. */
    UNSPLIT,
    /** There is none, since the tests were made elsewhere. */
    READY_MADE
  }

  private static final Formula MEAN = Formula.crossing("--test", List.of());

  /** Takes the columns that the subjects have, and the labels of their groups. */
  public static Specification of(Options options, List<String> columns, Collection<String> groups) {
    if (!options.has(Option.DESIGN)) {
      options.refuse(
          "a run without --design",
          Option.CONTRASTS,
          Option.CONTRAST,
          Option.BLOCKS,
          Option.F_TESTS,
          Option.F_TEST);
    }
    if (!options.isLinear()) {
      return betweenGroups(options, groups);
    }
    List<Option<?>> ways =
        Stream.<Option<?>>of(
                options.has(Option.MODEL) ? Option.MODEL : Option.TEST,
                Option.ONE_SAMPLE,
                Option.DESIGN,
                Option.PAIRED)
            .filter(options::has)
            .toList();
    options.refuse(
        ways.get(0).flag() + ", which says what to test already",
        ways.stream().skip(1).toArray(Option<?>[]::new));
    if (options.has(Option.DESIGN)) {
      options.refuse(
          "--design, whose rows say who is analysed", Option.GROUP, Option.CASE, Option.CONTROL);
      return of(Form.MATRIX, MEAN, "", options);
    }
    if (options.has(Option.CASE) != options.has(Option.CONTROL)
        && !options.has(Option.ONE_SAMPLE)) {
      throw new InputException(
          "The direction of a difference or an interaction needs both --case and --control.");
    }
    String test = options.get(Option.TEST).orElse("");
    return options
        .get(Option.MODEL)
        .map(formula -> of(Form.FORMULA, formula, test, options))
        .orElseGet(() -> ofColumns(options, test, columns));
  }

  public static Specification readyMade(Options options) {
    options.refuse(
        "--statistics",
        Option.in(Option.Scope.MODEL).stream()
            .filter(option -> !List.of(Option.CASE, Option.CONTROL).contains(option))
            .toArray(Option<?>[]::new));
    return of(Form.READY_MADE, MEAN, "", options);
  }

  static Specification unsplit(Options options) {
    return of(Form.UNSPLIT, MEAN, "1", options.without(Option.CASE, Option.CONTROL));
  }

  private static Specification of(Form form, Formula formula, String test, Options options) {
    boolean named = options.has(Option.CASE) || options.has(Option.CONTROL);
    return new Specification(
        form,
        formula,
        test,
        named
            ? List.of(
                options.get(Option.CASE).orElse("case"),
                options.get(Option.CONTROL).orElse("control"))
            : List.of(),
        options.list(Option.COVARIATES),
        options.get(Option.STRATA).orElse(""),
        options);
  }

  private static Specification betweenGroups(Options options, Collection<String> groups) {
    options.refuse("two groups, only to --test and --one-sample", Option.GROUP);
    options.refuse("two groups, only to a --model with groups of rows", Option.CORRELATION);
    if (!options.has(Option.CASE) || !options.has(Option.CONTROL)) {
      throw new InputException(
          "Name the two groups with --case and --control. The labels are: %s. For another question, give --test or --one-sample."
              .formatted(Shortlist.of(groups)));
    }
    if (Labels.key(options.value(Option.CASE)).equals(Labels.key(options.value(Option.CONTROL)))) {
      throw new InputException(
          "--case and --control both name the group '" + options.value(Option.CASE) + "'.");
    }
    Formula group =
        Formula.crossing(
            "--group-column", List.of(options.get(Option.GROUP_COLUMN).orElse("group")));
    return of(
        options.isOn(Option.PAIRED) ? Form.PAIRS : Form.TWO_GROUPS, group, group.text(), options);
  }

  /** A column's name may itself hold a colon, or end as the "[A,B]" of two levels does. */
  private static Specification ofColumns(Options options, String test, List<String> columns) {
    if (!columns.contains(test) && (Question.isCompound(test) || test.contains("image("))) {
      return of(Form.COLUMNS, Question.parse(test).crossing(), test, options);
    }
    String levels =
        !columns.contains(test) && test.matches("[^\\[]+\\[.+,.+]")
            ? test.substring(test.indexOf('['))
            : "";
    List<String> names =
        test.isEmpty()
            ? List.of()
            : columns.contains(test)
                ? List.of(test)
                : Stream.of(StringUtils.removeEnd(test, levels).split(":", -1))
                    .map(String::strip)
                    .toList();
    if (names.size() > 2
        || names.contains("")
        || names.stream().map(Labels::key).distinct().count() < names.size()) {
      throw Parser.refusal(
          "--test",
          test,
          "a column, or two different ones with a colon between them, unless --model is given");
    }
    if (names.size() < 2) {
      options.refuse(
          (names.isEmpty() ? "--one-sample" : "--test")
              + ", which compares no two groups. Choose the subjects with --group",
          Option.CASE,
          Option.CONTROL);
    }
    Formula formula = Formula.crossing("--test", names);
    return of(
        Form.COLUMNS,
        formula,
        formula.terms().get(formula.terms().size() - 1).text() + levels,
        options);
  }

  /** Whether the results give each group's count and mean. */
  public boolean isByGroup() {
    return form == Form.TWO_GROUPS || form == Form.PAIRS;
  }

  /** Without the one value that {@code --for-each} had come to. */
  public Specification ofAllMeasures() {
    return new Specification(
        form, formula, test, compared, covariates, strata, new Options(options.given()));
  }

  public boolean isPaired() {
    return form == Form.PAIRS;
  }

  /** Whether the formula is the user's own text, into which a refusal can point. */
  public boolean isWritten() {
    return form == Form.FORMULA;
  }

  public Optional<String> cases() {
    return compared.stream().findFirst();
  }

  public Optional<String> controls() {
    return compared.stream().skip(1).findFirst();
  }

  public Optional<String> stratum() {
    return Optional.of(strata).filter(name -> !name.isEmpty());
  }

  boolean isStratum(String column) {
    return strata.equalsIgnoreCase(column);
  }

  /** The covariates and the strata, each once. */
  public List<String> adjustedFor() {
    return Stream.concat(covariates.stream().filter(name -> !isStratum(name)), stratum().stream())
        .distinct()
        .toList();
  }

  /** The one group that is analysed, if not everybody is. */
  Optional<String> group() {
    return options.get(Option.GROUP);
  }

  /** The working correlation, if it is not to be estimated. */
  public Optional<Double> correlation() {
    return isPaired() ? Optional.of(1.0) : options.get(Option.CORRELATION);
  }

  /** Whether a subject with a missing file, cell or value is left out. */
  public boolean dropsSubjects() {
    return options.drops(Option.Missing.DROP_SUBJECT);
  }
}
