package napa.study;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.geometry.Domain;
import napa.geometry.Locations;
import napa.io.cohort.CohortSource;
import napa.math.Moments;
import napa.model.Block;
import napa.model.Shuffles;
import napa.options.Option;
import napa.options.Options;
import napa.pipeline.CohortSteps;
import napa.pipeline.CohortValues;
import napa.pipeline.SparkShards;
import napa.pipeline.TileValues;
import napa.pipeline.TiledCohort;
import napa.pipeline.Workspace;
import napa.shard.ListShards;
import napa.shard.Shards;
import napa.shard.Shards.Parcel;
import napa.study.Replicates.Worker;
import napa.subjects.Adjustment;
import napa.subjects.Sample;
import napa.subjects.ScanSums;
import org.apache.commons.collections4.ListUtils;

/** Real subjects, read once and then split at random many times. */
public final class RealCohort {
  /** The usual planted signal: 15% of the locations, raised by 2.9 standard errors. */
  public static final double EXTENT = 0.15;

  private static final double STANDARD_ERRORS = 2.9;
  private static final int LEAST_PART = 3;

  private final Workspace workspace;
  private final Domain domain;
  private final NullDraw nullDraw;
  private final Shards<Block> blocks;
  private final Locations tested;
  private final int subjects;
  private final List<String> warnings;

  /** Reads one group, to be halved, or two, to be pooled and split into parts of their sizes. */
  public RealCohort(Workspace workspace, CohortSource source, Sample sample) {
    this(workspace, source, UnaryOperator.identity(), sample, (block, i) -> true);
  }

  /** The same at some of the locations, with the coordinates of another domain. */
  RealCohort(
      Workspace workspace,
      CohortSource source,
      UnaryOperator<Domain> placed,
      Sample chosen,
      Shards.Join<Block, Integer, Boolean> kept) {
    Options options = chosen.options();
    if (!chosen.images().isEmpty()) {
      throw new InputException(
          "This command cannot make a model with an image covariate null. Check the model without '%s'."
              .formatted(chosen.images().get(0)));
    }

    this.workspace = workspace;
    CohortValues read =
        CohortSteps.read(
            workspace,
            source,
            List.of(chosen),
            TiledCohort.of(workspace, source, List.of(chosen), Shuffles.NONE, true));
    Domain domain = placed.apply(read.domain());
    this.domain = domain;
    Shards<TileValues> all = read.scans();
    Sample complete = TiledCohort.withoutGaps(List.of(chosen), all).get(0);
    ScanSums sums = sums(all, complete);
    Sample sample = complete.withoutEmpty(sums);
    int[][] rows = sample.scansByRow();
    Shards<TileValues> values = all.map(tile -> tile.withRows(rows));
    List<String> doubts = new ArrayList<>();
    this.subjects = sample.size();
    this.nullDraw = NullDraw.of(sample, doubts::add);
    this.warnings =
        ListUtils.union(
            read.warnings(),
            sample.warnings(subjects == complete.size() ? sums : sums(all, sample), doubts));
    int needed =
        options.drops(Option.Missing.DROP_LOCATION)
            ? subjects
            : Math.min(subjects, Math.max(2 * LEAST_PART, (subjects + 1) / 2));
    this.blocks =
        values.map(
            tile ->
                testable(
                    new Block(
                        Locations.of(domain, tile.sites().locations()), Block.of(tile).values()),
                    needed,
                    kept));
    this.tested = Locations.concat(blocks.collect(Block::sites));
    if (tested.size() == 0) {
      throw new InputException(
          "No location can be tested: each is constant, or has too few values.");
    }
  }

  private RealCohort(RealCohort other, NullDraw nullDraw) {
    this.workspace = other.workspace;
    this.domain = other.domain;

    this.blocks = other.blocks;
    this.tested = other.tested;
    this.subjects = other.subjects;
    this.warnings = other.warnings;
    this.nullDraw = nullDraw;
  }

  private static ScanSums sums(Shards<TileValues> values, Sample sample) {
    int[][] rows = sample.scansByRow();
    return values.map(tile -> ScanSums.of(tile.withRows(rows).byScan())).sum(ScanSums::plus);
  }

  /** What to know of the subjects. */
  public List<String> warnings() {
    return warnings;
  }

  /** The same subjects, with so many in the first part. */
  RealCohort withCases(int count) {
    return with(new NullDraw.Splits(Adjustment.none(subjects), count));
  }

  RealCohort with(NullDraw other) {
    return new RealCohort(this, other);
  }

  public String describe(String group) {
    return nullDraw.describe(group);
  }

  /** The effect size that is 2.9 standard errors at these group sizes. */
  public double usualEffectSize() {
    return STANDARD_ERRORS * nullDraw.standardError();
  }

  /** Analyses random splits, with a signal of this size and extent planted unless the size is 0. */
  public List<Estimate> split(
      String name,
      double effectSize,
      double extent,
      ReplicatePlan trial,
      int count,
      Progress progress) {
    Split split = plan(name, effectSize, extent);
    long bytes =
        (long) tested.size()
            * (2L * Double.BYTES * subjects + 2L * Short.BYTES * trial.shuffles() + 2000);
    boolean fitsInTask = bytes < workspace.heapPerTask() / 4;
    return Estimate.of(
        name,
        fitsInTask
            ? inTasks(split, trial.on(domain), count, progress)
            : inTurn(split, trial.on(domain), count, progress));
  }

  List<Scorecard> inTasks(Split split, ReplicatePlan trial, int count, Progress progress) {
    try (Workspace scratch = workspace.another()) {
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
  List<Scorecard> inTurn(Split split, ReplicatePlan trial, int count, Progress progress) {
    List<Scorecard> scores = new ArrayList<>();
    for (int number = 0; number < count; number++) {
      try (Workspace scratch = workspace.another()) {
        scores.addAll(split.replicate(SparkShards.movedTo(scratch, blocks), trial, number));
      }
      progress.update(split.name(), number + 1, count);
    }
    return scores;
  }

  Split plan(String name, double effectSize, double extent) {
    return new Split(name, domain, tested, nullDraw, effectSize, extent);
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
