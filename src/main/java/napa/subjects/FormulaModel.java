package napa.subjects;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.formula.Formula;
import napa.formula.Term;
import napa.formula.Variable;
import napa.formula.Variable.Transform;
import napa.io.cohort.CohortSource;
import napa.io.cohort.Labels;
import napa.io.cohort.Scan;
import napa.math.Vectors;
import napa.model.Contrast;
import napa.model.Model;
import napa.model.Regressor;
import napa.options.Option;
import napa.options.Options;
import napa.options.Parser;
import org.apache.commons.lang3.StringUtils;

/**
 * A formula and the terms of it that are tested. {@code --test} alone and {@code --one-sample} are
 * short for one.
 */
final class FormulaModel implements LinearTest {
  private final CohortSource source;
  private final Options options;
  private final Formula formula;
  private final Map<String, SubjectColumn> columns = new LinkedHashMap<>();
  private final Map<String, SubjectColumn> groupings = new LinkedHashMap<>();
  private final Nesting nesting;

  /** How much of a tested column's variance is lost in averaging the subjects' scans. */
  private double averagedShare;

  private FormulaModel(CohortSource source, Options options, Formula formula) {
    this.source = source;
    this.options = options;
    this.formula = formula;
    for (Term term : formula.terms()) {
      if (!term.levels().isEmpty()) {
        throw formula.refusal(term.place(), "levels in square brackets belong in --test.");
      }
      for (Variable variable : term.variables()) {
        columns.computeIfAbsent(
            key(variable),
            first -> column(variable.column(), variable.has(Transform.FACTOR), term.place()));
      }
    }
    for (Formula.Grouping grouping : formula.groupings()) {
      grouping.columns().forEach(name -> groupings.put(name, column(name, true, grouping.place())));
    }
    nesting = new Nesting(formula, groupings);
  }

  static FormulaModel of(CohortSource source, Options options) {
    if (options.has(Option.CASE) != options.has(Option.CONTROL)
        && (options.has(Option.MODEL) || options.has(Option.TEST))) {
      throw new InputException(
          "The direction of a difference or an interaction needs both --case and --control.");
    }
    return new FormulaModel(
        source, options, options.get(Option.MODEL).orElseGet(() -> shorthand(source, options)));
  }

  /** The "[A,B]" at the end of {@code --test}, unless it belongs to a column's name. */
  private static String levels(CohortSource source, Options options) {
    return options
        .get(Option.TEST)
        .filter(test -> !source.attributeNames().contains(test) && test.matches("[^\\[]+\\[.+,.+]"))
        .map(test -> test.substring(test.indexOf('[')))
        .orElse("");
  }

  private static Formula shorthand(CohortSource source, Options options) {
    List<String> names =
        options
            .get(Option.TEST)
            .map(
                test ->
                    source.attributeNames().contains(test)
                        ? List.of(test)
                        : Stream.of(
                                StringUtils.removeEnd(test, levels(source, options)).split(":", -1))
                            .map(String::strip)
                            .toList())
            .orElse(List.of());
    if (names.size() > 2
        || names.contains("")
        || names.stream().map(Labels::key).distinct().count() < names.size()) {
      throw Parser.refusal(
          "--test",
          options.value(Option.TEST),
          "a column, or two different ones with a colon between them, unless --model is given");
    }
    if (names.size() < 2) {
      options.refuse(
          (names.isEmpty() ? "--one-sample" : "--test")
              + ", which compares no two groups. Choose the subjects with --group",
          Option.CASE,
          Option.CONTROL);
    }
    return Formula.crossing("--test", names);
  }

  @Override
  public List<SubjectColumn> columns() {
    return List.copyOf(columns.values());
  }

  @Override
  public List<SubjectColumn> groupings() {
    return List.copyOf(groupings.values());
  }

  @Override
  public boolean hasUnits() {
    return !groupings.isEmpty();
  }

  /**
   * Those of {@code --group} or everybody, and for the shorthand of an interaction its two groups.
   */
  @Override
  public List<Subject> rows() {
    List<Scan> scans = source.scans();
    List<Subject> subjects =
        options
            .get(Option.GROUP)
            .map(label -> Subject.inGroup(scans, "--group", label, true))
            .orElseGet(() -> Subject.all(scans));
    if (hasUnits()) {
      List<Subject> rows =
          subjects.stream()
              .flatMap(subject -> subject.byScan(source, this::cells).stream())
              .toList();
      Formula.Grouping outermost = nesting.outwardIn(rows).get(0);
      return rows.stream().map(row -> row.inUnit(nesting.label(outermost, row))).toList();
    }
    IntPredicate wanted = Where.of(source, options);
    List<Subject> averaged = subjects.stream().map(subject -> subject.only(wanted)).toList();
    if (options.has(Option.MODEL)) {
      requireOneRowEach(averaged);
    } else {
      averagedShare = new Averaging(source, options).requireTestedBetween(averaged, columns());
    }
    if (options.has(Option.MODEL) || !options.has(Option.CASE)) {
      return subjects;
    }
    SubjectColumn first = columns().get(0);
    for (String label : labels()) {
      if (subjects.stream().noneMatch(subject -> first.isAt(subject, label))) {
        throw new InputException(
            "No subject has '%s' in the column '%s', whose groups --case and --control must name."
                .formatted(label, first.name()));
      }
    }
    return subjects.stream()
        .filter(subject -> labels().stream().anyMatch(label -> first.isAt(subject, label)))
        .toList();
  }

  @Override
  public Hypothesis hypothesis(List<Subject> rows, Adjustment adjustment, Consumer<String> warn) {

    String upper = Labels.key(options.get(Option.CASE).orElse(""));
    Comparator<String> order =
        Comparator.comparing((String level) -> Labels.key(level).equals(upper))
            .thenComparing(Labels::key);
    TermMatrix terms =
        new TermMatrix(
            formula,
            rows.size(),
            variable ->
                Objects.requireNonNull(columns.get(key(variable))).read(rows).ordered(order),
            nesting.innermost(rows));
    Formula test = test(terms);
    List<Covariate> tested = terms.tested(test).stream().map(Coding::covariate).toList();
    String unit = hasUnits() ? nesting.outwardIn(rows).get(0).name() : "";
    ModelRows layout = new ModelRows(rows, unit, options);
    layout.checkLevels(tested, warn);
    if (averagedShare > 0) {
      warn.accept(
          Averaging.warningOfBetween(tested.stream().map(Covariate::name).toList(), averagedShare));
    }
    tested.stream()
        .filter(column -> !options.has(Option.MODEL) && column.looksNumbered())
        .forEach(
            column ->
                warn.accept(
                    "%s has only a few whole numbers, and was tested as a slope. If they are codes, such as diagnoses, add --categorical %<s."
                        .formatted(column.name())));
    List<Regressor> matrix = new ArrayList<>(terms.columns());
    adjustment.columns().forEach(column -> matrix.add(column.centred()));
    Contrast contrast = terms.contrast(test);
    Model model = layout.model(matrix, adjustment.strata(), contrast, warn);
    Hypothesis.Wording wording = Wordings.of(test, terms, model.isSigned());
    if (!model.isEstimable()) {
      throw inestimable(test, wording, model, layout, adjustment);
    }
    Map<Boolean, List<Regressor>> drawn =
        IntStream.range(0, terms.columns().size())
            .boxed()
            .collect(
                Collectors.partitioningBy(
                    contrast::weighs, Collectors.mapping(matrix::get, Collectors.toList())));
    List<Regressor> bold = drawn.getOrDefault(true, List.of());
    return new Hypothesis(
        kind(test, tested),
        tested.stream().map(Covariate::name).distinct().toList(),
        model,
        Stream.of(
                bold,
                drawn.getOrDefault(false, List.of()).stream()
                    .skip(model.isOfMean() ? 0 : 1)
                    .toList(),
                adjustment.allColumns())
            .flatMap(List::stream)
            .toList(),
        bold.size(),
        layout.shown(terms.tested(test).stream().map(FormulaModel::plotted).toList()),
        wording,
        unit,
        hasUnits() ? layout.withinShare(model) : averagedShare,
        adjustment.partial(
            terms.columns(terms.terms(test, true)),
            terms.columns(terms.terms(test, false)),
            terms.terms(test, false).stream().map(Term::text).toList()));
  }

  /** That of {@code --test}, or else the one that the other options leave no doubt of. */
  private Formula test(TermMatrix terms) {
    if (!options.has(Option.MODEL)) {
      return Formula.parse(
          "--test",
          formula.terms().get(formula.terms().size() - 1).text() + levels(source, options));
    }
    Predicate<Variable> hasGroups =
        variable ->
            options.has(Option.CASE)
                && labels().stream().allMatch(label -> terms.coding(variable).level(label) >= 0);
    List<Term> candidates =
        formula.terms().stream()
            .filter(
                term ->
                    options.has(Option.CASE)
                        ? term.variables().size() == 1 && hasGroups.test(term.variables().get(0))
                        : !term.variables().isEmpty())
            .toList();
    if (!options.has(Option.TEST) && candidates.size() != 1) {
      throw new InputException(
          "Say with --test which term of --model to test: %s."
              .formatted(
                  Subject.name(
                      Stream.concat(formula.terms().stream().map(Term::text), Stream.of("1"))
                          .distinct()
                          .toList())));
    }
    Formula test =
        Formula.parse("--test", options.get(Option.TEST).orElseGet(() -> candidates.get(0).text()));
    if (!test.groupings().isEmpty()) {
      throw test.refusal(
          test.groupings().get(0).place(), "a group is no term, and belongs in --model.");
    }
    // This refuses a term that the model lacks.
    terms.contrast(test);
    if (options.has(Option.CASE)
        && terms.tested(test).stream().map(Coding::variable).noneMatch(hasGroups)) {
      throw test.refusal(
          1,
          "no factor in it has the levels '%s' and '%s' that --case and --control name."
              .formatted(labels().toArray()));
    }
    return new Formula(
        test.flag(),
        test.text(),
        test.terms().stream().map(term -> term.comparing(hasGroups, labels())).toList(),
        List.of());
  }

  private InputException inestimable(
      Formula test,
      Hypothesis.Wording wording,
      Model model,
      ModelRows layout,
      Adjustment adjustment) {
    String title = StringUtils.capitalize(wording.title());
    if (!options.has(Option.MODEL)) {
      return new InputException(
          "%s cannot be estimated from these %d subjects: it is collinear with the model's other columns (%s), or rests on a single subject. Leave a covariate out."
              .formatted(
                  title,
                  model.rows(),
                  Subject.name(adjustment.covariates().stream().map(Covariate::name).toList()))
              .replace(" ()", ""));
    }
    boolean flat =
        model.tested().stream().anyMatch(column -> Vectors.distinct(column.values()).length == 1)
            && !model.isOfMean();
    return test.refusal(
        test.terms().get(0).place(),
        "%s cannot be estimated from these %s: %s"
            .formatted(
                wording.title(),
                layout.describe(),
                flat
                    ? "it is the same in every row. Use within() for what changes in a group, and between() for what differs between groups."
                    : "it is collinear with the other terms of --model or the strata, or rests on a single unit. Leave a term out, and give an interaction its main effects."));
  }

  /** Without groups a subject's scans are averaged, which must not blur what the formula names. */
  private void requireOneRowEach(List<Subject> subjects) {
    for (Term term : formula.terms()) {
      for (Variable variable : term.variables()) {
        SubjectColumn column = Objects.requireNonNull(columns.get(key(variable)));
        for (Subject subject : subjects) {
          if (column.variesWithin(subject)) {
            throw formula.refusal(
                term.place(),
                "the scans of subject %s differ in %s, and nothing says that they belong together. Add + (1 | subject)."
                    .formatted(subject.id(), column.name()));
          }
        }
      }
    }
  }

  private SubjectColumn column(String name, boolean categorical, int place) {
    try {
      return new SubjectColumn(source, name, categorical, options);
    } catch (InputException unknown) {
      throw options.has(Option.MODEL)
          ? formula.refusal(place, String.valueOf(unknown.getMessage()))
          : unknown;
    }
  }

  private List<String> cells(int scan) {
    return Stream.concat(columns.values().stream(), groupings.values().stream())
        .map(column -> column.cell(scan))
        .toList();
  }

  private List<String> labels() {
    return Stream.of(Option.CASE, Option.CONTROL)
        .flatMap(option -> options.get(option).stream())
        .toList();
  }

  /** A slope on within(age) is drawn against that, since against age it may run the other way. */
  private static Covariate plotted(Coding coding) {
    Variable variable = coding.variable();
    List<Regressor> columns = coding.columns(false);
    return coding.isFactor()
            || columns.size() > 1
            || variable.key().equals(new Variable(variable.column()).key())
        ? coding.covariate()
        : new Covariate(
            variable.label(), Covariate.Kind.NUMERIC, columns.get(0).values(), List.of());
  }

  private static String key(Variable variable) {
    return variable.has(Transform.FACTOR) ? variable.key() : new Variable(variable.column()).key();
  }

  private static Hypothesis.Kind kind(Formula test, List<Covariate> tested) {
    if (test.terms().size() > 1 || tested.size() > 1) {
      return test.terms().size() > 1 ? Hypothesis.Kind.CONTRAST : Hypothesis.Kind.INTERACTION;
    }
    return tested.isEmpty()
        ? Hypothesis.Kind.ONE_SAMPLE
        : tested.get(0).levels().isEmpty() ? Hypothesis.Kind.SLOPE : Hypothesis.Kind.LEVELS;
  }
}
