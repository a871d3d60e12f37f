package napa.subjects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.Faults;
import napa.error.InputException;
import napa.io.Storage;
import napa.io.cohort.CohortSource;
import napa.io.cohort.Labels;
import napa.io.cohort.Scan;
import napa.io.cohort.ScanIdentity;
import napa.math.Vectors;
import napa.model.Model;
import napa.model.Models;
import napa.model.Regressor;
import napa.model.Units;
import napa.options.Alternative;
import napa.options.Option;
import napa.options.Options;
import org.jspecify.annotations.Nullable;

/** Decides who is analysed. Rows follow the subjects' ids, so shuffles ignore the input's order. */
public final class Roster {
  private static final int LEAST_GROUP = 3;

  private final CohortSource source;
  private final Options options;
  private final @Nullable LinearTest test;
  private final List<Subject> subjects = new ArrayList<>();
  private final Map<String, List<String>> leftOut = new LinkedHashMap<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final List<SubjectColumn> columns = new ArrayList<>();

  /** Refuses all faults of the subjects together, those that are already known among them. */
  private Roster(
      CohortSource source,
      Options options,
      List<Subject> chosen,
      Faults faults,
      boolean compared,
      @Nullable LinearTest test) {
    this.test = test;
    this.source = source;
    this.options = options;
    IntPredicate wanted = faults.require(() -> Where.of(source, options));
    chosen.stream()
        .map(subject -> subject.only(wanted))
        .filter(subject -> !subject.scans().isEmpty())
        .sorted(
            Comparator.comparing(Subject::unit)
                .thenComparing(Subject::id)
                .thenComparing(s -> !s.isCase()))
        .forEach(subjects::add);
    if (options.drops(Option.Missing.DROP_SUBJECT)) {
      leaveOut(
          subjects.stream()
              .filter(
                  subject ->
                      subject.scans().stream().anyMatch(scan -> source.absence(scan).isPresent()))
              .toList(),
          "whose files are missing");
    }
    source.requireFiles(Arrays.stream(scansByRow()).flatMapToInt(Arrays::stream).toArray(), faults);
    Stream.concat(options.list(Option.COVARIATES).stream(), options.get(Option.STRATA).stream())
        .distinct()
        .forEach(
            name ->
                faults
                    .attempt(() -> new SubjectColumn(source, name, options))
                    .ifPresent(columns::add));
    faults.verify(() -> new Averaging(source, options).requireOneMeasure(subjects));
    checkCategorical(faults);
    if (options.weighsByNoise() && source.attributeNames().contains("noise")) {
      warnings.add(
          "--weights noise weighs each scan by the noise of its values, and not by the column 'noise'. To use that column, write --weights NOISE.");
    }
    Stream.concat(usedColumns().stream(), test == null ? Stream.empty() : test.groupings().stream())
        .forEach(column -> requireCells(column, faults));
    for (SubjectColumn column : usedColumns()) {
      List<Subject> having = new ArrayList<>(subjects);
      having.removeAll(Set.copyOf(column.lacking(subjects)));
      if (having.size() >= 2 * LEAST_GROUP) {
        faults.attempt(() -> column.read(having));
      }
    }
    if (compared || test != null) {
      countOthers(chosen);
    }
    if (compared) {
      faults.verify(this::checkPairs);
    }
    faults.check();
  }

  /** The subjects of whichever test the options ask for. */
  public static Roster of(Storage storage, CohortSource source, Options options) {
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
      options.refuse("two groups, only to --test and --one-sample", Option.GROUP);
      options.refuse("two groups, only to a --model with groups of rows", Option.CORRELATION);
      return ofGroups(source, options);
    }
    Faults faults = source.faults();
    List<String> notes = new ArrayList<>();
    LinearTest test = faults.require(() -> LinearTest.of(storage, source, options, notes::add));
    Roster roster = new Roster(source, options, faults.require(test::rows), faults, false, test);
    roster.warnings.addAll(notes);
    return roster;
  }

  /** The case and control groups. */
  public static Roster ofGroups(CohortSource source, Options options) {
    Faults faults = source.faults();
    String caseLabel = faults.require(() -> label(source, options, Option.CASE));
    String controlLabel = faults.require(() -> label(source, options, Option.CONTROL));
    if (Labels.key(caseLabel).equals(Labels.key(controlLabel))) {
      throw new InputException("--case and --control both name the group '" + caseLabel + "'.");
    }
    List<Subject> both = new ArrayList<>();
    faults
        .attempt(() -> Subject.inGroup(source.scans(), "--case", caseLabel, true))
        .ifPresent(both::addAll);
    faults
        .attempt(() -> Subject.inGroup(source.scans(), "--control", controlLabel, false))
        .ifPresent(both::addAll);
    return new Roster(source, options, both, faults, true, null);
  }

  /** One group, to be split at random. */
  public static Roster ofGroup(CohortSource source, Options options, String label) {
    Faults faults = source.faults();
    return new Roster(
        source,
        options,
        faults.require(() -> Subject.inGroup(source.scans(), "--group", label, true)),
        faults,
        false,
        null);
  }

  /** The subjects of some scans, as one group. */
  public static Roster ofScans(CohortSource source, Options options, IntPredicate wanted) {
    List<Subject> subjects =
        IntStream.range(0, source.scans().size())
            .filter(wanted)
            .mapToObj(scan -> new Subject(source.scans().get(scan).subject(), true, List.of(scan)))
            .toList();
    return new Roster(source, options, subjects, source.faults(), false, null);
  }

  /** The labels of a cohort's groups. */
  public static Collection<String> labels(CohortSource source) {
    return Subject.labels(source.scans());
  }

  public Options options() {
    return options;
  }

  public int size() {
    return subjects.size();
  }

  /** Each row's scans. */
  public int[][] scansByRow() {
    return subjects.stream()
        .map(s -> s.scans().stream().mapToInt(Integer::intValue).toArray())
        .toArray(int[][]::new);
  }

  /** Leaves out the rows that have no value anywhere, and says whether there were any. */
  public boolean dropEmpty(ScanSums sums) {
    int[] rows =
        new CohortChecks(sums, subjects).empty().stream().mapToInt(subjects::indexOf).toArray();
    boolean some = rows.length > 0 && rows.length < size();
    if (some) {
      dropRows(rows, "without any value");
    }
    return some;
  }

  /** Leaves out the subjects of some rows, with their partners. */
  public void dropRows(int[] rows, String reason) {
    leaveOut(Arrays.stream(rows).mapToObj(subjects::get).toList(), reason);
  }

  public Adjustment adjustment() {
    return adjustment(subjects);
  }

  private Adjustment adjustment(List<Subject> rows) {
    return Adjustment.of(
        columns.stream().map(column -> column.read(rows)).toList(),
        options.get(Option.STRATA),
        rows.size());
  }

  /** Adds what the sums of the scans show to the warnings. */
  public Participants check(ScanSums sums, Units units, double gainOfWeights) {
    List<Scan> all = source.scans();
    CohortChecks checks = new CohortChecks(sums, subjects);
    warnings.addAll(checks.warnings());
    List<Subject> repeated = new Averaging(source, options).repeated(subjects);
    if (checks.mixScales(repeated)) {
      warnings.add(ScanIdentity.SCALES_WARNING);
    }
    usedColumns()
        .forEach(column -> column.doubt(column.read(subjects), subjects).ifPresent(warnings::add));
    int[] repeats =
        subjects.stream()
            .flatMap(subject -> subject.scans().stream())
            .mapToInt(source::repeats)
            .toArray();
    int scans = Arrays.stream(repeats).sum();
    Optional<Hypothesis> hypothesis = hypothesis();
    return new Participants(
        checks.members(subject -> all.get(subject.scans().get(0)).group()),
        scans,
        !repeated.isEmpty() || scans > repeats.length,
        Stream.concat(
                testedColumns().stream().map(column -> column.read(subjects)),
                adjustment().covariates().stream())
            .collect(
                Collectors.toMap(
                    Covariate::name, one -> one, (first, same) -> first, LinkedHashMap::new))
            .values()
            .stream()
            .toList(),
        leftOut,
        hypothesis.map(asked -> asked.fittedWith(units)).orElse(null),
        units,
        gainOfWeights,
        hypothesis
            .map(Hypothesis::partial)
            .orElseGet(
                () ->
                    adjustment()
                        .partial(
                            List.of(
                                new Regressor(
                                    "group",
                                    Vectors.of(size(), row -> subjects.get(row).isCase() ? 1 : 0))),
                            List.of(),
                            List.of())));
  }

  public Optional<Hypothesis> hypothesis() {
    if (test != null && size() < LEAST_GROUP) {
      throw new InputException(
          "There are %d subjects to analyse, and at least %d are needed. %s"
              .formatted(size(), LEAST_GROUP, String.join(" ", warnings))
              .strip());
    }
    Optional<Hypothesis> hypothesis =
        Optional.ofNullable(test)
            .map(asked -> asked.hypothesis(subjects, adjustment(), warnings::add));
    if (options.value(Option.ALTERNATIVE) != Alternative.TWO_SIDED) {
      hypothesis
          .filter(asked -> !asked.model().isSigned())
          .ifPresent(
              asked ->
                  options.refuse(
                      asked.wording().title() + ", which has no direction", Option.ALTERNATIVE));
    }
    return hypothesis;
  }

  public Model model() {
    Model model = hypothesis().map(Hypothesis::model).orElseGet(this::twoGroups);
    return weights()
        .map(weights -> GivenWeights.applied(model, weights, options, warnings::add))
        .orElse(model);
  }

  /** By row, if {@code --weights} names a column. */
  public Optional<double[]> weights() {
    return GivenWeights.of(source, options, subjects);
  }

  private Model pairs() {
    List<Regressor> covariates = adjustment().allColumns();
    Units pairs = Units.pairs(size() / 2);
    List<Regressor> changing = new ArrayList<>();
    for (Regressor column : covariates) {
      if (pairs.isConstantWithin(column.values())) {
        continue;
      }
      if (Models.ofPairs(pairs.count(), List.of(), List.of(column)).isEstimable()) {
        changing.add(column);
        warnings.add(
            "%s changes within pairs, so the difference is adjusted for that change too: it is the difference where %<s stays the same."
                .formatted(column.name()));
      } else {
        warnings.add(
            "%s changes alike in all pairs, or in only one, so its change cannot be told from the difference and is not adjusted for."
                .formatted(column.name()));
      }
    }
    // The mean of a level that changes, such as the scanner, says nothing but that it changed.
    List<Regressor> levels =
        covariates.stream()
            .filter(
                column ->
                    !changing.contains(column) || Vectors.distinct(column.values()).length > 2)
            .toList();
    Model model = Models.ofPairs(pairs.count(), levels, changing);
    if (!model.isEstimable()) {
      throw new InputException(
          "These "
              + pairs.count()
              + " pairs are too few for the covariates. Leave one out, or merge its levels.");
    }
    return model;
  }

  private List<SubjectColumn> testedColumns() {
    return test == null ? List.of() : test.columns();
  }

  private List<SubjectColumn> usedColumns() {
    return Stream.concat(testedColumns().stream(), columns.stream()).toList();
  }

  private Model twoGroups() {
    requireEnough(true, Option.CASE);
    requireEnough(false, Option.CONTROL);
    if (options.isOn(Option.PAIRED)) {
      return pairs();
    }
    boolean[] isCase = new boolean[size()];
    IntStream.range(0, size()).forEach(row -> isCase[row] = subjects.get(row).isCase());
    Adjustment adjustment = adjustment();
    adjustment.requireUnconfounded(isCase);
    return adjustment.model(isCase);
  }

  public List<String> warnings() {
    return Stream.of(
            warnings.stream(),
            Dependence.warnings(source, options, subjects, adjustment().strata()),
            new Averaging(source, options).warning(subjects).stream())
        .flatMap(some -> some)
        .toList();
  }

  private static String label(CohortSource source, Options options, Option<String> option) {
    return options
        .get(option)
        .orElseThrow(
            () ->
                new InputException(
                    "Name the two groups with --case and --control. The labels are: "
                        + Subject.name(labels(source))
                        + ". For another question, give --test or --one-sample."));
  }

  private void countOthers(List<Subject> chosen) {
    Set<Integer> used =
        chosen.stream().flatMap(subject -> subject.scans().stream()).collect(Collectors.toSet());
    Set<String> analysed = chosen.stream().map(Subject::id).collect(Collectors.toSet());
    Map<Boolean, Set<String>> byHasGroup =
        IntStream.range(0, source.scans().size())
            .filter(scan -> !used.contains(scan))
            .mapToObj(source.scans()::get)
            .filter(scan -> !analysed.contains(scan.subject()))
            .collect(
                Collectors.partitioningBy(
                    scan -> !scan.group().isEmpty(),
                    Collectors.mapping(Scan::subject, Collectors.toCollection(TreeSet::new))));
    byHasGroup.forEach(
        (hasGroup, ids) -> note(ids, hasGroup ? "in another group" : "without a group"));
  }

  private void checkPairs() {
    Set<String> seen = new HashSet<>();
    Set<String> twice =
        subjects.stream()
            .map(Subject::id)
            .filter(id -> !seen.add(id))
            .collect(Collectors.toCollection(TreeSet::new));
    if (options.isOn(Option.PAIRED)) {
      if (twice.isEmpty()) {
        throw new InputException(
            "--paired needs subjects that appear under one id in both groups, and there are none.");
      }
      leaveOut(
          subjects.stream().filter(subject -> !twice.contains(subject.id())).toList(),
          "in only one group of the pair");
    } else if (!twice.isEmpty()) {
      Subject first =
          subjects.stream()
              .filter(subject -> twice.contains(subject.id()))
              .findFirst()
              .orElseThrow();
      throw new InputException(
          "%s: these subjects are in both groups: %s. If each was measured in both conditions, add --paired."
              .formatted(first.origin(source.scans()), Subject.name(twice)));
    }
  }

  private void requireCells(SubjectColumn column, Faults faults) {
    List<Subject> lacking = column.lacking(subjects);
    if (options.drops(Option.Missing.DROP_SUBJECT)) {
      leaveOut(lacking, "without a value of '" + column.name() + "'");
    } else if (!lacking.isEmpty()) {
      faults.add(
          "%s: '%s' is missing for %s. Fill it in, or leave them out with --missing drop-subject."
              .formatted(
                  column.origin(lacking.get(0)),
                  column.name(),
                  Subject.name(lacking.stream().map(Subject::id).distinct().toList())));
    }
  }

  private void checkCategorical(Faults faults) {
    for (String name : options.list(Option.CATEGORICAL)) {
      if (usedColumns().stream().map(SubjectColumn::name).noneMatch(name::equalsIgnoreCase)
          && faults.attempt(() -> source.attribute(name)).isPresent()) {
        warnings.add(
            "--categorical names '%s', which is not among --covariates, so it is not adjusted for."
                .formatted(name));
      }
    }
  }

  private void requireEnough(boolean isCase, Option<String> option) {
    if (count(isCase) < LEAST_GROUP) {
      throw new InputException(
          "The group '%s' has %d subjects to analyse, and at least %d are needed. %s"
              .formatted(
                  options.get(option).orElse(""),
                  count(isCase),
                  LEAST_GROUP,
                  String.join(" ", warnings))
              .strip());
    }
  }

  public int count(boolean isCase) {
    return (int) subjects.stream().filter(subject -> subject.isCase() == isCase).count();
  }

  private void leaveOut(List<Subject> unwanted, String reason) {
    Set<String> ids =
        unwanted.stream().map(Subject::id).collect(Collectors.toCollection(TreeSet::new));
    if (test != null && test.hasUnits()) {
      // A subject's other scans stand on their own.
      subjects.removeAll(Set.copyOf(unwanted));
      Set<String> partly = new TreeSet<>(ids);
      partly.retainAll(subjects.stream().map(Subject::id).collect(Collectors.toSet()));
      ids.removeAll(partly);
      if (!partly.isEmpty()) {
        warnings.add(
            "Left out the scans %s of subjects who keep others: %s."
                .formatted(reason, Subject.name(partly)));
      }
    }
    subjects.removeIf(subject -> ids.contains(subject.id()));
    note(ids, reason);
  }

  private void note(Set<String> ids, String reason) {
    if (!ids.isEmpty()) {
      leftOut.put(reason, List.copyOf(ids));
      warnings.add(
          "Left out %d %s %s: %s."
              .formatted(
                  ids.size(), ids.size() == 1 ? "subject" : "subjects", reason, Subject.name(ids)));
    }
  }
}
