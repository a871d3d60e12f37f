package napa.pipeline;

import static napa.stage.Column.DISCOVERY;
import static napa.stage.Column.FOUND_BY;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import napa.design.Design;
import napa.design.Measurement;
import napa.design.ReadyMadeTests;
import napa.error.InputException;
import napa.io.Session;
import napa.io.cohort.CohortSource;
import napa.io.cohort.Input;
import napa.io.cohort.InputOption;
import napa.io.table.StatisticsTable;
import napa.io.table.StatisticsTable.Field;
import napa.method.Alternative;
import napa.method.Cautions;
import napa.method.Decision;
import napa.method.Evidence;
import napa.method.Method;
import napa.method.Settings;
import napa.resample.LocationStatistics;
import napa.space.Domain;
import napa.space.Voxels;
import napa.stage.Shards;
import napa.stage.Tile;
import org.jspecify.annotations.Nullable;

/** The pipeline: records, statistics, neighbourhood sums, weights, threshold. */
public final class Analysis {
  private final Workspace workspace;
  private final Consumer<String> progress;
  private final Options options;
  private final Settings settings;
  private final List<String> warnings = new ArrayList<>();

  private Analysis(Workspace workspace, Consumer<String> progress, Options options) {
    this.workspace = workspace;
    this.progress = progress;
    this.options = options;
    this.settings = options.settings();
  }

  /** Analyses whatever the input options name. */
  public static Outcome of(
      Session session, Input input, Options options, Consumer<String> progress) {
    return input.get(InputOption.STATISTICS).isPresent()
        ? ofStatistics(session, input, options, progress)
        : ofCohort(session, () -> Sources.open(session, input), options, progress);
  }

  /** Compares two groups of a cohort. */
  public static Outcome ofCohort(
      Session session, Supplier<CohortSource> cohort, Options options, Consumer<String> progress) {
    try (Workspace workspace = new Workspace(session, progress)) {
      Analysis analysis = new Analysis(workspace, progress, options);
      try (CohortSource source = workspace.onDriver("open", "Opening the cohort", cohort)) {
        return analysis.compare(source);
      }
    }
  }

  /** Weights and thresholds tests that were made elsewhere. */
  private static Outcome ofStatistics(
      Session session, Input input, Options options, Consumer<String> progress) {
    options.refuse(
        "--statistics",
        Option.CATEGORICAL,
        Option.MISSING_CODES,
        Option.COVARIATES,
        Option.STRATA,
        Option.PAIRED,
        Option.MISSING,
        Option.ZERO_IS_MISSING,
        Option.ATLAS,
        Option.BACKGROUND);
    if (!options.get(Option.PERMUTATIONS).orElse("0").equals("0")) {
      options.refuse("--statistics, which has no subjects to shuffle", Option.PERMUTATIONS);
    }
    try (Workspace workspace = new Workspace(session, progress)) {
      Analysis analysis = new Analysis(workspace, progress, options);
      try (StatisticsTable table =
          workspace.onDriver(
              "open", "Opening the statistics", () -> StatisticsTable.open(session, input))) {
        return analysis.weigh(table);
      }
    }
  }

  private Outcome compare(CohortSource source) {
    if (!(source.domain() instanceof Voxels)) {
      options.refuse("a table or a surface, only to volumes", Option.ATLAS, Option.BACKGROUND);
    }
    Roster roster =
        workspace.onDriver("open", "Choosing the subjects", () -> Roster.ofGroups(source, options));
    roster.design();
    Domain domain = source.domain();
    var cohort = new TiledCohort(workspace, domain, source::records, roster.scansByRow(), options);
    String reading =
        String.format(
            Locale.ROOT, "Reading %,d subjects at %,d locations", roster.size(), domain.size());
    Shards<TileValues> values =
        workspace.stage("read", reading, () -> cohort.values(roster, options));
    Measurement measurement = measurement(roster.design());
    record FirstPass(Measurement.Measured measured, ScanSums sums) implements Serializable {}
    Shards<FirstPass> first =
        values
            .map(tile -> new FirstPass(measurement.measure(tile), ScanSums.of(tile.byScan())))
            .arranged()
            .keep();
    Participants participants =
        workspace.stage(
            "statistics",
            "Checking the subjects",
            () -> roster.check(SparkShards.sum(first.map(FirstPass::sums), ScanSums::plus)));
    warnings.addAll(source.warnings());
    warnings.addAll(roster.warnings());
    return decide(
        test(
            () ->
                LocationStatistics.of(domain, values, measurement, first.map(FirstPass::measured))),
        cohort,
        participants);
  }

  private Outcome weigh(StatisticsTable table) {
    Design design =
        new ReadyMadeTests(
            table.has(Field.STATISTIC), table.has(Field.P), table.has(Field.AUXILIARY));
    if (!table.has(Field.STATISTIC) && settings.alternative() != Alternative.TWO_SIDED) {
      options.refuse(
          "p-values without a 'statistic' column to give their direction", Option.ALTERNATIVE);
    }
    int[][] fields = {
      {Field.STATISTIC.ordinal()}, {Field.P.ordinal()}, {Field.AUXILIARY.ordinal()}
    };
    var cohort =
        new TiledCohort(
            workspace, table.domain(), (tiling, all) -> table.records(tiling), fields, options);
    Shards<TileValues> values =
        workspace.stage("read", "Reading the statistics", () -> cohort.aggregate(tile -> tile));
    Evidence evidence =
        test(() -> LocationStatistics.of(table.domain(), values, measurement(design)));
    warnings.addAll(table.warnings());
    if (!table.has(Field.AUXILIARY)) {
      warnings.add("There is no 'auxiliary' column, so the weights come from the locations alone.");
    }
    return decide(evidence, cohort, null);
  }

  private Measurement measurement(Design design) {
    return new Measurement(design, options.drops(Option.Missing.DROP_LOCATION));
  }

  private Evidence test(Supplier<LocationStatistics> statistics) {
    Evidence evidence =
        workspace.stage(
            "statistics", "Testing each location", () -> new Evidence(statistics.get(), settings));
    if (evidence.tested() == 0) {
      throw new InputException(
          evidence.untested().entrySet().stream()
              .map(reason -> "at " + reason.getValue() + ", " + reason.getKey().description())
              .collect(Collectors.joining("; ", "No location can be tested: ", ".")));
    }
    if (options.methods().contains(Method.CALIBRATED)) {
      workspace.stage("statistics", "Scoring every labelling", evidence::scoreMaps);
    }
    return evidence;
  }

  private Outcome decide(
      Evidence evidence, TiledCohort cohort, @Nullable Participants participants) {
    List<Method> methods = options.methods();
    List<Decision> decisions =
        methods.stream()
            .map(
                method ->
                    workspace.stage(
                        "decide",
                        "Weighting and thresholding: " + method,
                        () -> method.decide(evidence)))
            .toList();
    Decision chosen = decisions.get(0);
    Shards<Tile> tiles = chosen.tiles().map(tile -> tile.with(FOUND_BY, tile.get(DISCOVERY)));
    for (int k = 1; k < decisions.size(); k++) {
      int bit = 1 << k;
      tiles =
          tiles.zip(
              decisions.get(k).tiles(),
              (tile, other) ->
                  tile.with(FOUND_BY, i -> tile.get(FOUND_BY)[i] + bit * other.get(DISCOVERY)[i]));
    }
    Workspace lasting = new Workspace(workspace.session(), progress);
    Shards<Tile> kept = SparkShards.movedTo(lasting, tiles).keep();
    Counts counts =
        workspace.stage(
            "decide",
            "Counting the discoveries",
            () -> kept.collect(Counts::of).stream().reduce(Counts::plus).orElseThrow());
    warnings.addAll(options.ignoredBy(methods, false));
    warnings.addAll(0, chosen.warnings());
    warnings.addAll(0, Cautions.ofPublished(options.method()));
    var summary =
        new Summary(
            options,
            participants,
            evidence.tested(),
            evidence.untested(),
            counts.shared(0, 0),
            counts.increases(),
            counts.decreases(),
            chosen.globalP(),
            chosen.weighting(),
            chosen.parameters(),
            counts.comparison(methods),
            List.copyOf(warnings));
    return new Outcome(lasting, cohort.tiling(), kept, summary, workspace.seconds());
  }
}
