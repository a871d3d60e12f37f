package napa.subjects;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.Faults;
import napa.error.InputException;
import napa.io.Storage;
import napa.io.cohort.CohortSource;
import napa.io.cohort.Scan;
import napa.io.table.dialect.MatrixFile;
import napa.math.Moments;
import napa.math.Numerals;
import napa.math.Vectors;
import napa.model.Contrast;
import napa.model.EffectSize;
import napa.model.Model;
import napa.model.ModelMatrix;
import napa.model.Regressor;
import napa.options.Option;
import napa.options.Options;
import org.apache.commons.lang3.StringUtils;

/**
 * The model of {@code --design}: its rows matched to the scans, and any blocks that they lie in.
 */
final class GivenDesign implements ModelSource {
  /** A column of a few codes, such as ±0.5, has few digits without having been rounded. */
  private static final double MOST_ROUNDING = 0.03;

  /** Fewer blocks cannot be units, and are sites or the like. */
  private static final int LEAST_UNITS = 10;

  private final Specification specification;
  private final DesignFiles files;

  /** By scan. */
  private final int[] designRows;

  private final List<Observation> rows;

  /** By row of the design; none unless the blocks are strata. */
  private final int[] strata;

  private final String unit;

  GivenDesign(
      Storage storage, CohortSource source, Specification specification, Consumer<String> warn) {
    Options options = specification.options();
    this.specification = specification;
    files = DesignFiles.read(storage, options);
    designRows = match(source, files.design(), warn);
    Optional<int[]> blocks =
        files
            .blocks()
            .map(file -> Vectors.of(file.rows().size(), row -> file.rows().get(row)[0]))
            .map(all -> Vectors.places(Vectors.distinct(all), all));
    int count = blocks.map(all -> (int) IntStream.of(all).distinct().count()).orElse(0);
    Optional<int[]> ofColumns = files.subjectsOfColumns();
    Optional<int[]> units = count >= LEAST_UNITS ? blocks : ofColumns;
    List<Observation> all = Observation.all(source.scans());
    boolean repeats = all.size() < files.design().rows().size();
    strata = units.isEmpty() ? blocks.orElse(new int[0]) : new int[0];
    unit = count >= LEAST_UNITS ? "block" : units.isPresent() || repeats ? "subject" : "";
    rows =
        all.stream()
            .flatMap(
                subject ->
                    repeats
                        ? subject.byScan(source, scan -> List.of()).stream()
                        : Stream.of(subject))
            .map(
                row ->
                    units
                        .map(labels -> inUnit(row, labels[designRow(row)], repeats, options))
                        .orElse(row))
            .toList();
    if (strata.length > 0) {
      if (specification.stratum().isPresent()) {
        throw new InputException("--strata does not apply to --blocks, which are the strata here.");
      }
      warn.accept(
          "--blocks has %d blocks, too few to be units. They were adjusted for, and rows were permuted within them as if independent."
              .formatted(count));
    } else if (blocks.isEmpty() && units.isEmpty() && !repeats) {
      warnOfBlocksBeside(storage, options, warn);
    }
  }

  /** A stack alone does not say whose its volumes are, so there a unit stands for a subject. */
  private static Observation inUnit(Observation row, int label, boolean repeats, Options options) {
    String name = String.format(Locale.ROOT, "unit-%04d", label);
    boolean named = repeats || options.has(Option.SUBJECTS) || !options.has(Option.IMAGES);
    return new Observation(named ? row.id() : name, true, row.scans(), name);
  }

  private static void warnOfBlocksBeside(Storage storage, Options options, Consumer<String> warn) {
    String beside = options.value(Option.DESIGN).replaceFirst("\\.mat$", ".grp");
    if (beside.endsWith(".grp") && storage.exists(storage.resolve(beside))) {
      new Faults()
          .attempt(() -> MatrixFile.read(storage, beside))
          .filter(file -> file.rows().stream().map(row -> row[0]).distinct().count() > 1)
          .ifPresent(
              file ->
                  warn.accept(
                      "%s puts the rows in blocks, but they were analysed as independent. If the blocks are subjects, families or sites, add --blocks %<s."
                          .formatted(file.file())));
    }
  }

  /** A row for each subject or else, of listed images, for each row of the list. */
  private static int[] match(CohortSource source, MatrixFile design, Consumer<String> warn) {
    List<Scan> scans = source.scans();
    List<String> ids =
        source
            .listedOrder()
            .orElseGet(
                () -> {
                  warn.accept(
                      "There is no subjects file to give an order, so the rows of --design were matched to the ids in alphabetical order.");
                  return Observation.all(scans).stream().map(Observation::id).toList();
                });
    if (design.rows().size() == ids.size()) {
      Map<String, Integer> places = new HashMap<>();
      ids.forEach(id -> places.put(id, places.size()));
      return scans.stream().mapToInt(scan -> places.getOrDefault(scan.subject(), -1)).toArray();
    }
    return source
        .listedRows()
        .filter(listed -> IntStream.of(listed).max().orElse(0) + 1 == design.rows().size())
        .orElseThrow(
            () ->
                new InputException(
                    "%s has %d rows, but there are %d subjects. Give one row a subject, in their order, or for images one for each row of the subjects file."
                        .formatted(design.file(), design.rows().size(), ids.size())));
  }

  @Override
  public List<Observation> rows(Faults faults) {
    return rows;
  }

  @Override
  public boolean hasUnits() {
    return !unit.isEmpty();
  }

  @Override
  public Hypothesis hypothesis(
      List<Observation> analysed, Adjustment adjustment, Consumer<String> warn) {
    int n = analysed.size();
    int[] places = analysed.stream().mapToInt(this::designRow).toArray();
    double[] first = files.contrasts().get(0);
    List<Regressor> given =
        IntStream.range(0, first.length).mapToObj(j -> column(j, places)).toList();
    List<Covariate> weighed =
        IntStream.range(0, first.length)
            .filter(files::weighs)
            .mapToObj(
                j -> new Covariate("", Covariate.Kind.NUMERIC, given.get(j).values(), List.of()))
            .toList();
    var contrast = new Contrast(files.contrasts(), Covariate.cells(weighed, n));
    if (weighed.isEmpty() || !contrast.isEstimableFrom(given)) {
      throw inestimable(
          weighed.isEmpty()
              ? "it is all zeros"
              : "the columns that it weighs are combinations of the others");
    }
    List<Regressor> columns = new ArrayList<>(given);
    if (!ModelMatrix.spans(given, Regressor.intercept(n))) {
      warn.accept(
          files.design().file()
              + " has no column for the mean, so one was added, as randomise's -D does.");
      columns.add(Regressor.intercept(n));
    }
    adjustment.columns().forEach(column -> columns.add(column.centred()));
    ModelRows layout = new ModelRows(analysed, unit, specification);
    layout.requireSubjectsInOneUnit();
    Model model =
        layout.model(
            columns,
            List.of(),
            strata.length == 0
                ? adjustment.strata()
                : Arrays.stream(places).map(row -> strata[row]).toArray(),
            contrast,
            warn);
    if (unit.equals("block") && model.isWithinUnits() && model.withUnitIntercepts().isEstimable()) {
      // randomise permutes within its blocks, which adjusts for them.
      model = model.withUnitIntercepts();
      if (specification.correlation().isPresent()) {
        warn.accept(
            "--correlation had no effect: the contrast varies within the blocks, so each has an intercept of its own.");
      }
    }
    if (!model.isEstimable()) {
      throw inestimable(
          strata.length > 0
              ? "it does not vary within the blocks. If they are FEAT's variance groups, leave --blocks out, since napa allows for unequal variances anyway"
              : "it is collinear with the model's other columns, or rests on a single subject. Leave a covariate out");
    }
    var shown =
        new Covariate(
            "the design weighted by " + (model.isSigned() ? files.title() : "its first contrast"),
            Covariate.Kind.NUMERIC,
            Vectors.of(n, row -> Vectors.dot(first, files.design().rows().get(places[row]))),
            List.of());
    return new Hypothesis(
        Hypothesis.Kind.CONTRAST,
        List.of(files.title()),
        "",
        model,
        Stream.concat(given.stream(), adjustment.allColumns().stream()).toList(),
        0,
        shown,
        model.isSigned()
            ? Hypothesis.Wording.bySign(files.title(), "contrast")
            : Hypothesis.Wording.unsigned(files.title(), files.title() + " found an effect"),
        unit,
        layout.withinShare(model),
        adjustment.partial(
            model.tested(),
            model.nuisance(),
            model.isAdjusted() ? List.of("the design's other columns") : List.of()),
        effectSize(model, shown.values()));
  }

  private InputException inestimable(String cause) {
    return new InputException(
        "%s cannot be estimated from %s: %s."
            .formatted(StringUtils.capitalize(files.title()), files.design().file(), cause));
  }

  private int designRow(Observation row) {
    return designRows[row.scans().get(0)];
  }

  private Regressor column(int j, int[] places) {
    double[] values = Vectors.select(files.column(j), places);
    String weight =
        files.contrasts().size() == 1 ? " × " + Numerals.label(files.contrasts().get(0)[j]) : "";
    return new Regressor("column " + (j + 1) + weight, values, rounding(values));
  }

  /** Half of the last decimal that a column has, or of the sixth digit of its largest value. */
  private static double rounding(double[] values) {
    int decimals =
        Arrays.stream(values)
            .mapToObj(BigDecimal::valueOf)
            .mapToInt(x -> x.stripTrailingZeros().scale())
            .max()
            .orElse(0);
    double largest = Arrays.stream(values).map(Math::abs).max().orElse(0);
    double rounding = decimals <= 0 ? 0 : Math.max(0.5 * Math.pow(10, -decimals), 5e-6 * largest);
    return Math.min(rounding, MOST_ROUNDING * Moments.of(values).standardDeviation());
  }

  /** A contrast that gives the rows two values, or −1, 0 and 1, is one of two levels. */
  private static EffectSize effectSize(Model model, double[] weighted) {
    double[] values = Vectors.distinct(weighted);
    return values.length == 2 && !model.isOfMean()
        ? EffectSize.of(model, List.of(weighted), Vectors.centred(weighted))
        : values.length <= 3 && values[0] == -values[values.length - 1]
            ? EffectSize.of(model, List.of(weighted), weighted)
            : EffectSize.of(
                model, List.of(), model.isOfMean() ? weighted : Vectors.filled(weighted.length, 1));
  }
}
