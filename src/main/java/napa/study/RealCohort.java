package napa.study;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import napa.design.Block;
import napa.error.InputException;
import napa.io.cohort.CohortSource;
import napa.math.Moments;
import napa.pipeline.Adjustment;
import napa.pipeline.Option;
import napa.pipeline.Options;
import napa.pipeline.Roster;
import napa.pipeline.SparkShards;
import napa.pipeline.TiledCohort;
import napa.pipeline.Workspace;
import napa.space.Domain;
import napa.space.Sites;
import napa.stage.ListShards;
import napa.stage.Shards;
import napa.stage.Shards.Parcel;
import napa.study.Replicates.Worker;

/** Real subjects, read once and then split at random many times. */
public final class RealCohort {
  /** The usual planted signal: 15% of the locations, raised by 2.9 standard errors. */
  public static final double EXTENT = 0.15;

  private static final double STANDARD_ERRORS = 2.9;
  private static final int LEAST_PART = 3;

  private final Workspace workspace;
  private final Domain domain;
  private final Adjustment adjustment;
  private final Shards<Block> blocks;
  private final Sites tested;
  private final int subjects;
  private final int cases;

  /** Reads one group, to be halved, or two, to be pooled and split into parts of their sizes. */
  public RealCohort(Workspace workspace, CohortSource source, Roster roster, Options options) {
    this(workspace, source, source.domain(), roster, options, (block, i) -> true);
  }

  /** The same at some of the locations, with the coordinates of another domain. */
  RealCohort(
      Workspace workspace,
      CohortSource source,
      Domain domain,
      Roster roster,
      Options options,
      Shards.Join<Block, Integer, Boolean> kept) {
    options.refuse("random splits, which have no pairs", Option.PAIRED);
    this.workspace = workspace;
    this.domain = domain;
    var values =
        new TiledCohort(workspace, source.domain(), source::records, roster.scansByRow(), options)
            .values(roster, options);
    this.subjects = roster.size();
    this.cases = roster.count(false) == 0 ? subjects / 2 : roster.count(true);
    if (Math.min(cases, subjects - cases) < LEAST_PART) {
      throw new InputException(
          "There are "
              + subjects
              + " subjects to split, and each part needs at least "
              + LEAST_PART
              + ".");
    }
    this.adjustment = roster.adjustment();
    roster.check(values);
    int needed =
        options.drops(Option.Missing.DROP_LOCATION)
            ? subjects
            : Math.max(2 * LEAST_PART, (subjects + 1) / 2);
    this.blocks =
        values.map(
            tile ->
                testable(
                    new Block(Sites.of(domain, tile.sites().locations()), Block.of(tile).values()),
                    needed,
                    kept));
    this.tested = Sites.concat(blocks.collect(Block::sites));
    if (tested.size() == 0) {
      throw new InputException(
          "No location can be tested: each is constant, or has too few values.");
    }
  }

  private RealCohort(RealCohort other, int cases) {
    this.workspace = other.workspace;
    this.domain = other.domain;
    this.adjustment = other.adjustment;
    this.blocks = other.blocks;
    this.tested = other.tested;
    this.subjects = other.subjects;
    this.cases = cases;
  }

  /** The same subjects, with so many in the first part. */
  RealCohort withCases(int count) {
    return new RealCohort(this, count);
  }

  public String parts() {
    return cases + " and " + (subjects - cases);
  }

  /** The effect size that is 2.9 standard errors at these group sizes. */
  public double usualEffectSize() {
    return STANDARD_ERRORS * Math.sqrt(1.0 / cases + 1.0 / (subjects - cases));
  }

  /** Analyses random splits, with a signal of this size and extent planted unless the size is 0. */
  public List<Estimate> split(
      String name, double effectSize, double extent, Trial trial, int count, Progress progress) {
    Split split = plan(name, effectSize, extent);
    long bytes =
        (long) tested.size()
            * (2L * Double.BYTES * subjects + 2L * Short.BYTES * trial.shuffles() + 2000);
    boolean fitsInTask = bytes < workspace.heapPerTask() / 4;
    return Estimate.of(
        name,
        fitsInTask
            ? inTasks(split, trial, count, progress)
            : inTurn(split, trial, count, progress));
  }

  List<Score> inTasks(Split split, Trial trial, int count, Progress progress) {
    try (Workspace scratch = new Workspace(workspace.session(), message -> {})) {
      int cores = workspace.cores();
      Shards<Worker<List<Block>>> workers =
          SparkShards.movedTo(scratch, blocks)
              .<Block, Worker<List<Block>>>exchange(
                  cores,
                  (tile, block) ->
                      IntStream.range(0, cores).mapToObj(to -> new Parcel<>(to, block)).toList(),
                  Worker::new)
              .keep();
      return Replicates.run(
          workers,
          split.name(),
          count,
          (number, all) -> split.replicate(new ListShards<>(all, 1), trial, number),
          progress);
    }
  }

  /**
   * The whole pipeline once for each replicate, from the records where the first pass left them.
   */
  List<Score> inTurn(Split split, Trial trial, int count, Progress progress) {
    List<Score> scores = new ArrayList<>();
    for (int number = 0; number < count; number++) {
      try (Workspace scratch = new Workspace(workspace.session(), message -> {})) {
        scores.addAll(split.replicate(SparkShards.movedTo(scratch, blocks), trial, number));
      }
      progress.update(split.name(), number + 1, count);
    }
    return scores;
  }

  Split plan(String name, double effectSize, double extent) {
    return new Split(name, domain, tested, adjustment, cases, effectSize, extent);
  }

  private static Block testable(
      Block block, int needed, Shards.Join<Block, Integer, Boolean> kept) {
    return Block.of(
        block,
        IntStream.range(0, block.sites().size())
            .filter(i -> kept.apply(block, i))
            .filter(
                i -> block.column(i).length >= needed && Moments.of(block.column(i)).squares() > 0)
            .toArray());
  }
}
