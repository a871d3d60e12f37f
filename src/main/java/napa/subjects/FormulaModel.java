package napa.subjects;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.Faults;
import napa.error.InputException;
import napa.error.Shortlist;
import napa.formula.Formula;
import napa.formula.Question;
import napa.formula.Term;
import napa.formula.Variable;
import napa.formula.Variable.Transform;
import napa.io.cohort.CohortSource;
import napa.io.cohort.Labels;
import napa.io.cohort.Scan;
import napa.math.Vectors;
import napa.model.ImageColumn;
import napa.model.Model;
import napa.model.Regressor;
import napa.options.Option;
import napa.options.Options;
import org.apache.commons.lang3.StringUtils;

/** The rows and the model of a formula. */
final class FormulaModel implements ModelSource {
  private final CohortSource source;
  private final Specification specification;
  private final Options options;
  private final Formula formula;
  private final Map<String, SubjectColumn> columns = new LinkedHashMap<>();
  private final Map<String, SubjectColumn> groupings = new LinkedHashMap<>();
  private final Nesting nesting;

  FormulaModel(CohortSource source, Specification specification) {
    this.source = source;
    this.specification = specification;
    this.options = specification.options();
    this.formula = specification.formula();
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

  /** Without a formula of the user's own, only the subjects of any compared levels. */
  @Override
  public List<Observation> rows(Faults faults) {
    List<Scan> scans = source.scans();
    List<String> compared = specification.compared();
    if (specification.isByGroup()) {
      return Stream.of(
              faults.attempt(() -> Observation.inGroup(scans, "--case", compared.get(0), true)),
              faults.attempt(() -> Observation.inGroup(scans, "--control", compared.get(1), false)))
          .flatMap(group -> group.orElse(List.of()).stream())
          .toList();
    }
    List<Observation> subjects =
        specification
            .group()
            .map(label -> Observation.inGroup(scans, "--group", label, true))
            .orElseGet(() -> Observation.all(scans));
    if (hasUnits()) {
      List<Observation> rows =
          nesting.asPeople(
              subjects.stream()
                  .flatMap(subject -> subject.byScan(source, this::cells).stream())
                  .toList());
      Formula.Grouping outermost = nesting.outwardIn(rows).get(0);
      return rows.stream().map(row -> row.inUnit(nesting.label(outermost, row))).toList();
    }
    IntPredicate wanted = Where.of(source, options);
    List<Observation> averaged = subjects.stream().map(subject -> subject.only(wanted)).toList();
    if (specification.isWritten()) {
      requireOneRowEach(averaged);
    } else {
      new Averaging(source, options).requireTestedBetween(averaged, columns());
    }
    if (specification.isWritten() || compared.isEmpty()) {
      return subjects;
    }
    SubjectColumn first = columns().get(0);
    for (String label : compared) {
      if (subjects.stream().noneMatch(subject -> first.isAt(subject, label))) {
        throw new InputException(
            "No subject has '%s' in the column '%s', whose groups --case and --control must name."
                .formatted(label, first.name()));
      }
    }
    return subjects.stream()
        .filter(subject -> compared.stream().anyMatch(label -> first.isAt(subject, label)))
        .toList();
  }

  @Override
  public Hypothesis hypothesis(
      List<Observation> rows, Adjustment adjustment, Consumer<String> warn) {
    TermMatrix asked = terms(formula, rows, adjustment);
    MarginalMeans plain = new MarginalMeans(asked, question(asked));
    Question test = plain.question();
    FittedFormula fitted =
        specification.isPaired()
            ? FittedFormula.ofPairs(specification, adjustment, idColumn(), warn)
            : FittedFormula.of(
                specification,
                adjustment,
                test.terms().stream().anyMatch(term -> term.variables().isEmpty()));
    TermMatrix terms = terms(fitted.columns(), rows, adjustment);
    MarginalMeans means = new MarginalMeans(terms, test);
    List<Covariate> tested = means.tested().stream().map(Coding::covariate).toList();
    String unit = hasUnits() ? nesting.outwardIn(rows).get(0).name() : "";
    ModelRows layout = new ModelRows(rows, unit, specification);
    double averagedShare =
        hasUnits() || specification.isWritten()
            ? 0
            : new Averaging(source, options).requireTestedBetween(rows, columns());
    layout.checkLevels(tested, warn);
    warnOfTested(tested, averagedShare, warn);
    // Each pair has an intercept already, so its stratum is adjusted for as a covariate is.
    int[] strata = specification.isPaired() ? new int[rows.size()] : adjustment.strata();
    Model model =
        layout.model(
            terms.columns(),
            terms.imageColumns(adjustment.images(columns())),
            strata,
            means.contrast(),
            warn);
    Hypothesis.Wording wording =
        specification.isByGroup()
            ? Wordings.ofGroups(specification.compared())
            : Wordings.of(means, terms, model.isSigned());
    if (!model.isEstimable()) {
      throw inestimable(test, wording, model, layout, adjustment);
    }
    if (model.isSigned() && !means.fixedFactors().isEmpty()) {
      layout.checkSides(means.rowWeights(), warn);
    }
    List<Regressor> bold = drawn(asked, plain.contrast()::weighs);
    List<Regressor> others =
        drawn(asked, column -> column > 0 || model.isOfMean()).stream()
            .filter(column -> !bold.contains(column))
            .toList();
    // A simple effect's column mixes several terms, and says little of where the evidence lies.
    double withinShare =
        !hasUnits() && !specification.isPaired()
            ? averagedShare
            : Question.isCompound(test.formula().text())
                ? withinShare(means, model, layout)
                : layout.withinShare(model);
    return new Hypothesis(
        kind(test, terms, tested),
        specification.isByGroup()
            ? List.of()
            : Stream.concat(tested.stream(), means.fixedFactors().stream().map(Coding::covariate))
                .map(Covariate::name)
                .distinct()
                .toList(),
        fitted
            .withExplicitFactors(columns().stream().map(column -> column.read(rows)).toList())
            .text(),
        model,
        Stream.of(bold, others, adjustment.allColumns()).flatMap(List::stream).toList(),
        bold.size(),
        layout.shown(
            means.tested().stream()
                .filter(one -> !one.isImage())
                .map(FormulaModel::plotted)
                .toList()),
        wording,
        unit,
        withinShare,
        adjustment.partial(
            asked.columns(asked.terms(plain.keys(), true)),
            asked.columns(asked.terms(plain.keys(), false)),
            asked.terms(plain.keys(), false).stream().map(Term::text).toList()),
        means.effectSize(model));
  }

  /** The largest of any variable that is compared, among the rows that are. */
  private static double withinShare(MarginalMeans means, Model model, ModelRows layout) {
    int[] rows = means.comparedRows(model);
    return means.compared(rows).stream()
        .flatMap(
            one -> one.isFactor() ? Stream.of(one.covariate().values()) : one.numbers().stream())
        .mapToDouble(column -> layout.withinShare(column, rows))
        .max()
        .orElse(0);
  }

  private void warnOfTested(List<Covariate> tested, double averagedShare, Consumer<String> warn) {
    if (averagedShare > 0) {
      warn.accept(
          Averaging.warningOfBetween(tested.stream().map(Covariate::name).toList(), averagedShare));
    }
    tested.stream()
        .filter(column -> !specification.isWritten() && column.looksNumbered())
        .forEach(
            column ->
                warn.accept(
                    "%s has only a few whole numbers, and was tested as a slope. If they are codes, such as diagnoses, add --categorical %<s."
                        .formatted(column.name())));
  }

  /** An image has other values at each location, so its columns cannot be drawn. */
  private static List<Regressor> drawn(TermMatrix terms, IntPredicate wanted) {
    Set<Integer> ofImages =
        terms.imageColumns(List.of()).stream().map(ImageColumn::column).collect(Collectors.toSet());
    return IntStream.range(0, terms.columns().size())
        .filter(wanted.and(column -> !ofImages.contains(column)))
        .mapToObj(terms.columns()::get)
        .toList();
  }

  /** The cases' level comes last, and so is the one that the others are taken from. */
  private TermMatrix terms(Formula whole, List<Observation> rows, Adjustment adjustment) {
    String upper = Labels.key(specification.cases().orElse(""));
    Comparator<String> casesLast = Comparator.comparing(level -> Labels.key(level).equals(upper));
    return new TermMatrix(
        whole,
        rows.size(),
        variable ->
            Optional.ofNullable(columns.get(key(variable)))
                .map(
                    column ->
                        column.read(rows).ordered(casesLast.thenComparing(column.levelOrder())))
                .orElseGet(
                    () ->
                        adjustment
                            .named(variable.column())
                            .ordered(casesLast.thenComparing(Labels.ORDER))),
        specification.isPaired()
            ? Observation.numbered(rows, Observation::id)
            : nesting.innermost(rows));
  }

  /** In a formula "subject" stands for the ids, unless another column has that name. */
  private String idColumn() {
    boolean taken = source.attributeNames().stream().anyMatch("subject"::equalsIgnoreCase);
    return options.get(Option.SUBJECT_COLUMN).filter(name -> taken).orElse("subject");
  }

  /** That of {@code --test}, or else the one that the other options leave no doubt of. */
  private Question question(TermMatrix terms) {
    if (!specification.isWritten()) {
      return Question.parse(specification.test());
    }
    List<String> compared = specification.compared();
    Predicate<Variable> hasGroups =
        variable ->
            !compared.isEmpty()
                && compared.stream().allMatch(label -> terms.coding(variable).level(label) >= 0);
    List<Term> candidates =
        formula.terms().stream()
            .filter(
                term ->
                    !compared.isEmpty()
                        ? term.variables().size() == 1 && hasGroups.test(term.variables().get(0))
                        : !term.variables().isEmpty())
            .toList();
    if (specification.test().isEmpty() && candidates.size() != 1) {
      throw new InputException(
          "Say with --test which term of --model to test: %s."
              .formatted(
                  Shortlist.of(
                      Stream.concat(formula.terms().stream().map(Term::text), Stream.of("1"))
                          .distinct()
                          .toList())));
    }
    Question given =
        Question.parse(
            specification.test().isEmpty() ? candidates.get(0).text() : specification.test());
    if (!given.formula().groupings().isEmpty()) {
      throw given.refusal(
          given.formula().groupings().get(0).place(),
          "a group is no term, and belongs in --model.");
    }
    MarginalMeans means = new MarginalMeans(terms, given);
    if (!compared.isEmpty() && means.tested().stream().map(Coding::variable).noneMatch(hasGroups)) {
      throw given.refusal(
          1,
          "no factor in it has the levels '%s' and '%s' that --case and --control name."
              .formatted(compared.toArray()));
    }
    return given.with(
        means.question().terms().stream()
            .map(term -> term.comparing(hasGroups, compared))
            .toList());
  }

  private InputException inestimable(
      Question test,
      Hypothesis.Wording wording,
      Model model,
      ModelRows layout,
      Adjustment adjustment) {
    String title = StringUtils.capitalize(wording.title());
    if (!specification.isWritten()) {
      return new InputException(
          "%s cannot be estimated from these %s: it is collinear with %s, or rests on a single subject. Leave a covariate out, or merge its levels."
              .formatted(
                  specification.isByGroup() ? "The difference " + wording.title() : title,
                  layout.describe(),
                  adjustment.confounders(model.tested())));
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
                    : "it is collinear with the other terms of --model or the strata, needs a combination of levels that nobody has, or rests on a single unit. Leave a term out, or ask about levels that have subjects."));
  }

  /** Without groups a subject's scans are averaged, which must not blur what the formula names. */
  private void requireOneRowEach(List<Observation> subjects) {
    for (Term term : formula.terms()) {
      for (Variable variable : term.variables()) {
        SubjectColumn column = Objects.requireNonNull(columns.get(key(variable)));
        for (Observation subject : subjects) {
          if (column.variesWithin(subject) && !column.holdsImages() && !column.isGlobal()) {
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
      return new SubjectColumn(source, name, categorical || specification.isStratum(name), options);
    } catch (InputException unknown) {
      throw specification.isWritten()
          ? formula.refusal(place, String.valueOf(unknown.getMessage()))
          : unknown;
    }
  }

  private List<String> cells(int scan) {
    return Stream.concat(columns.values().stream(), groupings.values().stream())
        .map(column -> column.cell(scan))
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

  private Hypothesis.Kind kind(Question test, TermMatrix terms, List<Covariate> tested) {
    if (specification.isByGroup()) {
      return specification.isPaired() ? Hypothesis.Kind.PAIRS : Hypothesis.Kind.TWO_GROUPS;
    }
    if (test.isSum() || test.terms().size() > 1 || tested.size() > 1) {
      return !test.isSum() && test.terms().size() == 1 && terms.interacts(test.terms().get(0))
          ? Hypothesis.Kind.INTERACTION
          : Hypothesis.Kind.CONTRAST;
    }
    return tested.isEmpty()
        ? Hypothesis.Kind.ONE_SAMPLE
        : tested.get(0).levels().isEmpty() ? Hypothesis.Kind.SLOPE : Hypothesis.Kind.LEVELS;
  }
}
