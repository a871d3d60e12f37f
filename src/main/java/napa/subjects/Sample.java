package napa.subjects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.Faults;
import napa.error.InputException;
import napa.io.Storage;
import napa.io.cohort.CohortSource;
import napa.io.cohort.Scan;
import napa.io.cohort.ScanIdentity;
import napa.io.cohort.ScanSteps;
import napa.options.Alternative;
import napa.options.Option;
import napa.options.Options;

/**
 * Who is analysed in one test, and who is not. Rows follow the subjects' ids, so shuffles ignore
 * the input's order.
 */
public final class Sample {
  private static final int LEAST_GROUP = 3;

  private final CohortSource source;
  private final Specification specification;
  private final ModelSource model;
  private final List<SubjectColumn> covariates;
  private final RowChoice selection;

  private Sample(
      CohortSource source,
      Specification specification,
      ModelSource model,
      List<SubjectColumn> covariates,
      RowChoice selection) {
    this.source = source;
    this.specification = specification;
    this.model = model;
    this.covariates = covariates;
    this.selection = selection;
  }

  /** The subjects of whichever test the options ask for. */
  public static Sample of(Storage storage, CohortSource source, Options options) {
    Faults faults = source.faults();
    List<String> notes = new ArrayList<>();
    Specification specification =
        faults.require(() -> Specification.of(options, source.attributeNames(), labels(source)));
    ModelSource model =
        faults.require(() -> ModelSource.of(storage, source, specification, notes::add));
    List<Observation> rows = faults.require(() -> model.rows(faults));
    return checked(
        source,
        specification,
        model,
        RowChoice.of(rows, model.hasUnits())
            .amongAll(source.scans(), source.commentedOut())
            .warning(notes),
        faults);
  }

  /** One group, to be split at random. */
  public static Sample ofGroup(CohortSource source, Options options, String label) {
    return unsplit(
        source,
        options,
        source.faults().require(() -> Observation.inGroup(source.scans(), "--group", label, true)));
  }

  /** The subjects of some scans, as one group. */
  public static Sample ofScans(CohortSource source, Options options, IntPredicate wanted) {
    return unsplit(
        source,
        options,
        IntStream.range(0, source.scans().size())
            .filter(wanted)
            .mapToObj(
                scan -> new Observation(source.scans().get(scan).subject(), true, List.of(scan)))
            .toList());
  }

  private static Sample unsplit(CohortSource source, Options options, List<Observation> rows) {
    Specification mean = Specification.unsplit(options);
    return checked(
        source, mean, new FormulaModel(source, mean), RowChoice.of(rows, false), source.faults());
  }

  /** Refuses all faults of the subjects together, those that are already known among them. */
  private static Sample checked(
      CohortSource source,
      Specification specification,
      ModelSource model,
      RowChoice chosen,
      Faults faults) {
    Options options = specification.options();
    RowChoice kept = chosen.where(faults.require(() -> Where.of(source, options)));
    if (specification.dropsSubjects()) {
      kept =
          kept.without(
              row -> row.scans().stream().anyMatch(scan -> source.absence(scan).isPresent()),
              "whose files are missing");
    }
    List<Observation> listed = kept.rows();
    kept = kept.warning(faults.require(() -> new IdChecks(source, specification, listed).verify()));
    source.requireFiles(
        listed.stream().flatMap(row -> row.scans().stream()).mapToInt(scan -> scan).toArray(),
        faults);
    List<SubjectColumn> covariates =
        specification.adjustedFor().stream()
            .flatMap(
                name ->
                    faults
                        .attempt(
                            () ->
                                new SubjectColumn(
                                    source, name, specification.isStratum(name), options))
                        .stream())
            .toList();
    faults.verify(() -> new Averaging(source, options).requireOneMeasure(listed));
    List<SubjectColumn> used =
        Stream.concat(model.columns().stream(), covariates.stream()).toList();
    kept = kept.warning(ColumnChecks.ofOptions(source, options, used, faults));
    for (SubjectColumn column : Stream.concat(used.stream(), model.groupings().stream()).toList()) {
      kept = ColumnChecks.withCells(kept, column, specification.dropsSubjects(), faults);
    }
    ColumnChecks.requireReadable(
        specification.isByGroup() ? covariates : used, kept.rows(), faults);
    RowChoice complete = kept;
    if (specification.isByGroup()) {
      kept =
          faults
              .attempt(
                  () ->
                      specification.isPaired()
                          ? complete.inPairs()
                          : complete.inOneGroupEach(source.scans()))
              .orElse(kept);
    }
    faults.check();
    return new Sample(source, specification, model, covariates, kept);
  }

  /** The labels of a cohort's groups. */
  public static Collection<String> labels(CohortSource source) {
    return Observation.labels(source.scans());
  }

  public Specification specification() {
    return specification;
  }

  public Options options() {
    return specification.options();
  }

  public int size() {
    return rows().size();
  }

  public int count(boolean isCase) {
    return (int) rows().stream().filter(row -> row.isCase() == isCase).count();
  }

  /** Each row's scans. */
  public int[][] scansByRow() {
    return rows().stream()
        .map(row -> row.scans().stream().mapToInt(Integer::intValue).toArray())
        .toArray(int[][]::new);
  }

  /** Without the rows that have no value anywhere, unless all are so. */
  public Sample withoutEmpty(ScanSums sums) {
    List<Observation> empty = new CohortChecks(sums, rows()).empty();
    return empty.size() < size() ? without(empty, "without any value") : this;
  }

  /** Without some rows that lack a value, and their partners. */
  public Sample withoutGaps(BitSet gaps) {
    return without(gaps.stream().mapToObj(rows()::get).toList(), "with missing values");
  }

  private Sample without(List<Observation> unwanted, String reason) {
    return new Sample(
        source,
        specification,
        model,
        covariates,
        selection.without(Set.copyOf(unwanted)::contains, reason));
  }

  public Adjustment adjustment() {
    return Adjustment.of(
        covariates.stream().map(column -> column.read(rows())).toList(),
        specification.stratum(),
        size());
  }

  /** The columns that give each location a covariate of its own, as the model numbers them. */
  public List<String> images() {
    return adjustment().images(model.columns());
  }

  /** Whether the model needs each scan's mean over the mask. */
  public boolean needsGlobalMeans() {
    return globalColumns().findAny().isPresent();
  }

  /** Takes those, by scan, as soon as the values have been read. */
  public void takeGlobalMeans(double[] means) {
    globalColumns().forEach(column -> column.measured(means));
  }

  private Stream<SubjectColumn> globalColumns() {
    return Stream.concat(model.columns().stream(), covariates.stream())
        .filter(SubjectColumn::isGlobal);
  }

  /** By row, if {@code --weights} names a column. */
  public Optional<double[]> weights() {
    return GivenWeights.of(source, options(), rows());
  }

  /** The model of these rows, with any given weights. */
  public Hypothesis hypothesis() {
    return hypothesis(warning -> {});
  }

  /** The same, which also tells what is doubtful about it. */
  public Hypothesis hypothesis(Consumer<String> warn) {
    requireEnough();
    Hypothesis plain = model.hypothesis(rows(), adjustment(), warn);
    if (!images().isEmpty() && !plain.model().hasImages()) {
      throw new InputException(
          "An image can be a covariate in --covariates or --model, but not beside --design, and not as --strata.");
    }
    if (!plain.model().isSigned() && options().value(Option.ALTERNATIVE) != Alternative.TWO_SIDED) {
      options().refuse(plain.wording().title() + ", which has no direction", Option.ALTERNATIVE);
    }
    return weights()
        .map(weights -> plain.with(GivenWeights.applied(plain.model(), weights, options(), warn)))
        .orElse(plain);
  }

  /** Takes the hypothesis as it was fitted. */
  public Participants participants(
      Hypothesis fitted, ScanSums sums, double gainOfWeights, ScanSteps steps) {
    Map<String, Covariate> columns = new LinkedHashMap<>();
    if (!fitted.isByGroup()) {
      model.columns().forEach(column -> columns.putIfAbsent(column.name(), column.read(rows())));
    }
    adjustment().covariates().forEach(one -> columns.putIfAbsent(one.name(), one));
    int[] repeats =
        Arrays.stream(scansByRow()).flatMapToInt(Arrays::stream).map(source::repeats).toArray();
    int scans = Arrays.stream(repeats).sum();
    CohortChecks checks = new CohortChecks(sums, rows());
    return new Participants(
        checks.members(row -> source.scans().get(row.scans().get(0)).group()),
        scans,
        scans > repeats.length || !new Averaging(source, options()).repeated(rows()).isEmpty(),
        List.copyOf(columns.values()),
        selection.leftOut(),
        fitted,
        checks.areOnOneScale() ? gainOfWeights : 1,
        steps);
  }

  /**
   * What to know of the subjects, given the sums of their scans and the doubts about their model.
   */
  public List<String> warnings(ScanSums sums, List<String> ofModel) {
    CohortChecks checks = new CohortChecks(sums, rows());
    Averaging averaging = new Averaging(source, options());
    if (checks.mixScales(averaging.repeated(rows()))) {
      throw ScanIdentity.mixedScales();
    }
    return Stream.of(
            selection.warnings().stream(),
            ofModel.stream(),
            checks.warnings(this::columns).stream(),
            Stream.concat(model.columns().stream(), covariates.stream())
                .flatMap(column -> column.doubts(rows())),
            new IdChecks(source, specification, rows()).smallStrata(adjustment().strata()).stream(),
            averaging.warning(rows()).stream())
        .flatMap(some -> some)
        .distinct()
        .toList();
  }

  /** Every column that can be read, by scan. */
  private Map<String, List<String>> columns() {
    Map<String, List<String>> columns = new HashMap<>(source.labels());
    source
        .attributeNames()
        .forEach(
            name ->
                new Faults()
                    .attempt(() -> source.attribute(name))
                    .ifPresent(cells -> columns.put(name, cells)));
    columns.put("group", source.scans().stream().map(Scan::group).toList());
    return columns;
  }

  private void requireEnough() {
    Map<String, Integer> counts = new LinkedHashMap<>();
    if (specification.isByGroup()) {
      counts.put("The group '%s' has".formatted(specification.compared().get(0)), count(true));
      counts.put("The group '%s' has".formatted(specification.compared().get(1)), count(false));
    }
    counts.put("There are", size());
    counts.forEach(
        (who, count) -> {
          if (count < LEAST_GROUP) {
            throw new InputException(
                "%s %d subjects to analyse, and at least %d are needed. %s"
                    .formatted(who, count, LEAST_GROUP, String.join(" ", selection.warnings()))
                    .strip());
          }
        });
  }

  private List<Observation> rows() {
    return selection.rows();
  }
}
