package napa.pipeline;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import napa.error.Shortlist;
import napa.geometry.Domain;
import napa.model.Shuffles;
import napa.model.Untested;
import napa.options.Option;
import napa.options.Options;
import napa.procedure.Decision;
import napa.procedure.Procedure;
import napa.procedure.TestProblem;
import napa.procedure.TrueDiscoveries;
import napa.resample.LocationStatistics;
import napa.shard.Column;
import napa.shard.Shards;
import napa.shard.Tile;

/** The chosen procedure, and after it those that it is compared with. */
record ProcedureRunner(List<Procedure> procedures, Options options, Shuffles shuffles) {
  private static final int MOST_NAMED = 10;
  private static final int LEAST_SKELETON = 100;

  static ProcedureRunner of(Options options) {
    List<Procedure> procedures = Procedures.chosen(options);
    options.refuse(
        "--method " + procedures.get(0).name(),
        Procedures.unused(procedures, options).stream()
            .filter(
                List.of(
                        Option.SPATIAL_BANDWIDTH,
                        Option.AUXILIARY_BANDWIDTH,
                        Option.TAU,
                        Option.TFCE_EXTENT,
                        Option.TFCE_HEIGHT,
                        Option.MAX_P,
                        Option.KERNEL)
                    ::contains)
            .toArray(Option<?>[]::new));
    return new ProcedureRunner(procedures, options, Procedures.shuffles(procedures, options));
  }

  /** Refuses a chosen procedure, or an option, that such locations do not allow. */
  void requireFit(Domain domain) {
    Procedures.requireFit(procedures.get(0), domain);
    if (!domain.hasVoxels()) {
      options.refuse("data without voxels", Option.CONNECTIVITY, Option.SKELETON);
    }
    if (!domain.isSpatial()) {
      options.refuse(
          domain.noun() + ", which have no coordinates",
          Option.SPATIAL_BANDWIDTH,
          Option.KERNEL,
          Option.BACKGROUND);
      if (!options.isOn(Option.REGION_MEANS)) {
        options.refuse(domain.noun() + ", which have no coordinates", Option.ATLAS);
      }
    }
  }

  /** Without the compared procedures that cannot run on such locations. */
  ProcedureRunner on(Domain domain) {
    requireFit(domain);
    return new ProcedureRunner(
        procedures.stream().filter(procedure -> procedure.objection(domain).isEmpty()).toList(),
        options,
        shuffles);
  }

  /** The problem with the maps of its shuffles, if these procedures need any. */
  TestProblem prepared(Workspace workspace, TestProblem observed) {
    observed.statistics().requireTested();
    return shuffles.equals(Shuffles.NONE)
        ? observed
        : workspace.stage("statistics", "Testing again with shuffled labels", observed::shuffled);
  }

  TestResult decide(Workspace shared, TestProblem problem, Setting setting) {
    // It holds this test's seconds alone, and the result's tiles for as long as they are wanted.
    Workspace workspace = shared.continued();
    try {
      return decided(workspace, problem, setting);
    } catch (Exception failure) { // Spark throws checked exceptions that it does not declare.
      workspace.close();
      throw failure;
    }
  }

  private TestResult decided(Workspace workspace, TestProblem problem, Setting setting) {
    LocationStatistics statistics = problem.statistics();
    List<Decision> decisions =
        procedures.stream()
            .map(
                procedure ->
                    workspace.stage(
                        "decide",
                        "Weighting and thresholding: " + procedure.name(),
                        () -> procedure.decide(problem)))
            .toList();

    Shards<Tile> tiles = marked(decisions);
    if (!shuffles.equals(Shuffles.NONE) && problem.scoreMaps().shuffles() > 0) {
      tiles =
          tiles.zip(
              workspace.stage(
                  "decide",
                  "Finding how many locations differ at the least",
                  () -> TrueDiscoveries.steps(problem)),
              (tile, steps) -> tile.with(Column.BOUND_STEP, steps));
    }
    Shards<Tile> kept = SparkShards.movedTo(workspace, setting.withEffectSizes(tiles)).keep();
    boolean signed = problem.design().isSigned();
    Counts counts = workspace.stage("decide", "Counting the discoveries", () -> Counts.of(kept));
    Decision chosen = decisions.get(0);
    List<String> warnings =
        Stream.of(
                chosen.warnings(),
                exactFits(statistics),
                thinMask(problem),
                setting.warnings(),
                setting.anatomy().warnings(),
                Procedures.warningOf(Procedures.unused(procedures, options)))
            .flatMap(List::stream)
            .toList();
    Map<Untested, Integer> untested = new EnumMap<>(Untested.class);
    statistics.untested().forEach((reason, locations) -> untested.put(reason, locations.length));
    var summary =
        new Summary(
            setting.specification(),
            setting.participants(),
            problem.tested(),
            untested,
            signed ? counts.increases() : 0,
            signed ? counts.decreases() : 0,
            setting.shrinkage().isPresent(),
            chosen.report(),
            counts.comparison(procedures.stream().map(Procedure::name).toList()),
            warnings,
            null);
    return new TestResult(
        workspace, setting.values(), kept, summary, setting.anatomy(), workspace.seconds());
  }

  /** The first decision's tiles, with a bit for each procedure that found a location. */
  private static Shards<Tile> marked(List<Decision> decisions) {
    Shards<Tile> tiles =
        decisions
            .get(0)
            .tiles()
            .map(tile -> tile.with(Column.FOUND_BY, tile.get(Column.DISCOVERY)));
    for (int k = 1; k < decisions.size(); k++) {
      int bit = 1 << k;
      tiles =
          tiles.zip(
              decisions.get(k).tiles(),
              (tile, other) ->
                  tile.with(
                      Column.FOUND_BY,
                      i -> tile.get(Column.FOUND_BY)[i] + bit * other.get(Column.DISCOVERY)[i]));
    }
    return tiles;
  }

  private List<String> thinMask(TestProblem problem) {
    boolean thin =
        !options.has(Option.SKELETON)
            && !options.has(Option.CONNECTIVITY)
            && problem.tested() >= LEAST_SKELETON
            && Arrays.stream(problem.layout().axes().counts()).allMatch(count -> count > 1)
            && problem.domain().areThin(problem.statistics().tested().locations());
    return thin
        ? List.of(
            "The tested voxels are mostly one voxel thick, like a skeleton, and such voxels seldom share a face. Clusters then fall apart, and TFCE finds little. Add --skeleton, or say --connectivity 6 to keep the faces.")
        : List.of();
  }

  /** The strongest effect that there can be has no test, and must not go unseen for that. */
  private static List<String> exactFits(LocationStatistics statistics) {
    int[] exact = statistics.untested().getOrDefault(Untested.EXACT_FIT, new int[0]);
    if (exact.length == 0) {
      return List.of();
    }
    return List.of(
        "The effect explains the values exactly, as when all cases have one value and all controls another, at %s. No noise is left there to test it against, so nothing there is among the discoveries. Look at those values."
            .formatted(
                Shortlist.of(
                    Arrays.stream(exact).mapToObj(statistics.tested().domain()::describe).toList(),
                    MOST_NAMED,
                    "; ")));
  }
}
