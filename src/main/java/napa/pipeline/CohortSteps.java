package napa.pipeline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.geometry.Domain;
import napa.geometry.Tiling;
import napa.io.Storage;
import napa.io.cohort.CohortSource;
import napa.io.cohort.Scan;
import napa.io.cohort.ScanSteps;
import napa.math.Moments;
import napa.math.Numerals;
import napa.math.Vectors;
import napa.options.Option;
import napa.options.Options;
import napa.shard.Shards;
import napa.subjects.Sample;
import org.apache.spark.broadcast.Broadcast;

/** The steps that need all the scans, after those that each went through as it was read. */
public final class CohortSteps {
  private final CohortSource source;
  private final List<Sample> samples;
  private final Options options;
  private final TiledCohort cohort;

  /** The number of the scan in each row. */
  private final int[] numbers;

  private final List<String> warnings = new ArrayList<>();
  private Broadcast<Tiling> tiling;
  private Shards<TileValues> values;
  private boolean zerosFailed;

  private CohortSteps(CohortSource source, List<Sample> samples, TiledCohort cohort) {
    this.source = source;
    this.samples = samples;
    this.options = samples.get(0).options();
    this.cohort = cohort;
    this.numbers = cohort.scans();
    this.tiling = cohort.tiling();
    this.values = cohort.values();
  }

  /** Reads the scans of some tests, and gives those the scans' global means if they need them. */
  public static CohortValues read(
      Workspace workspace, CohortSource source, List<Sample> samples, TiledCohort cohort) {
    Storage storage = workspace.session().storage();
    // An unknown region is refused before any value is read.
    RegionChoice.of(storage, source.domain(), samples.get(0).options());
    String message =
        String.format(
            Locale.ROOT,
            "Reading %,d scans at %,d locations",
            cohort.scans().length,
            source.domain().size());
    return workspace.stage(
        "read", message, () -> new CohortSteps(source, samples, cohort).all(storage));
  }

  private CohortValues all(Storage storage) {
    if (source.steps().fwhm() > 0) {
      smoothAroundFailedZeros();
    }
    options.get(Option.MASK_THRESHOLD).map(this::above).ifPresent(this::regroup);
    if (options.isOn(Option.ZERO_IS_MISSING)) {
      options.refuse("a run with --zero-is-missing", Option.ZERO_IS_VALUE);
      values = values.map(tile -> tile.without((scan, location) -> true));
    } else if (source.steps().fwhm() == 0) {
      failedZeros(values).ifPresent(this::leaveOut);
    }
    if (options.has(Option.SCALE) || samples.stream().anyMatch(Sample::needsGlobalMeans)) {
      globalMeansAndScale();
    }
    RegionChoice.of(storage, domain(), options).ifPresent(this::regroup);
    ReversedProfiles.warning(
            values,
            domain(),
            IntStream.of(numbers).mapToObj(scan -> source.scans().get(scan).subject()).toList())
        .ifPresent(warnings::add);
    Supplier<ScanSteps> steps =
        () ->
            source
                .steps()
                .with(ScanSteps.Step.ZEROS_FAILED, zerosFailed)
                .with(ScanSteps.Step.ZEROS_MISSING, options.isOn(Option.ZERO_IS_MISSING));
    return new CohortValues(tiling, values, cohort.imageOffsets(), steps, warnings);
  }

  /** Smoothing hides the zeros. Only if the scans differ in theirs are they read again. */
  private void smoothAroundFailedZeros() {
    values.collect(TileValues::rows);
    source
        .spreadZeros()
        .filter(any -> !options.isOn(Option.ZERO_IS_VALUE))
        .ifPresent(
            smoothed ->
                failedZeros(cohort.values(smoothed::unsmoothed))
                    .ifPresent(
                        failed ->
                            values =
                                cohort.values(
                                    (tiles, scans) -> smoothed.without(failed, tiles, scans))));
  }

  private Optional<FailedZeros> failedZeros(Shards<TileValues> scans) {
    if (options.isOn(Option.ZERO_IS_VALUE)) {
      return Optional.empty();
    }
    Broadcast<Tiling> tiles = tiling;
    var failed =
        new FailedZeros(
            scans
                .map(tile -> ZeroSurvey.of(tile, tiles.value().domain().incidence()))
                .sum(ZeroSurvey::plus),
            numbers,
            domain());
    failed.warnings(source.scans()).forEach(warnings::add);
    zerosFailed = failed.any();
    return Optional.of(failed).filter(FailedZeros::any);
  }

  private void leaveOut(FailedZeros failed) {
    Shards.Shared<FailedZeros> shared = values.share(() -> failed);
    values =
        values.map(tile -> tile.without((scan, location) -> shared.get().includes(scan, location)));
  }

  private Regrouping above(double threshold) {
    BitSet kept = new BitSet();
    values
        .collect(tile -> above(tile, threshold))
        .forEach(locations -> IntStream.of(locations).forEach(kept::set));
    if (kept.isEmpty()) {
      throw new InputException(
          "--mask-threshold leaves nothing: at no location is every scan above %s. Give a lower one, or leave out the scan that is empty."
              .formatted(Numerals.label(threshold)));
    }
    return Regrouping.narrowing(domain(), kept::get, Option.MASK_THRESHOLD);
  }

  /** A scan of the other hemisphere has no record here, and no say. */
  private static int[] above(TileValues tile, double threshold) {
    int[] locations = tile.sites().locations();
    double[] least = Vectors.filled(locations.length, Double.POSITIVE_INFINITY);
    double[] own = new double[locations.length];
    for (int row = 0; row < tile.rows(); row++) {
      if (tile.records()[tile.scansByRow()[row][0]] != null) {
        tile.read(row, 0, own);
        Arrays.setAll(least, i -> Math.min(least[i], own[i]));
      }
    }
    return IntStream.range(0, least.length)
        .filter(i -> least[i] > threshold)
        .map(i -> locations[i])
        .toArray();
  }

  private void globalMeansAndScale() {
    List<Moments> byRow = values.map(CohortSteps::moments).sum(Shards.pairwise(Moments::merge));
    // A scan without any value is left out later, and needs a number until then.
    double[] means = Vectors.filled(source.scans().size(), Moments.merged(byRow).mean());
    double[] divisors = Vectors.filled(means.length, 1);
    for (int row = 0; row < numbers.length; row++) {
      Moments own = byRow.get(row);
      int scan = numbers[row];
      if (own.count() > 0) {
        means[scan] = own.mean();
        options
            .get(Option.SCALE)
            .ifPresent(scale -> divisors[scan] = divisor(own, scale, source.scans().get(scan)));
      }
    }
    samples.forEach(sample -> sample.takeGlobalMeans(means));
    values = options.has(Option.SCALE) ? values.map(tile -> tile.dividedBy(divisors)) : values;
  }

  private static List<Moments> moments(TileValues tile) {
    double[] own = new double[tile.sites().size()];
    List<Moments> byRow = new ArrayList<>();
    for (int row = 0; row < tile.rows(); row++) {
      tile.read(row, 0, own);
      byRow.add(Moments.ofFinite(own));
    }
    return byRow;
  }

  private static double divisor(Moments own, Option.Scale scale, Scan scan) {
    double divisor = scale == Option.Scale.MEAN ? own.mean() : own.standardDeviation();
    if (!(divisor > 0)) {
      throw new InputException(
          "%s: --scale cannot divide the values of subject %s by %s. %s"
              .formatted(
                  scan.origin(),
                  scan.subject(),
                  Numerals.label(divisor),
                  scale == Option.Scale.MEAN
                      ? "For values of both signs, give --scale sd."
                      : "They are all the same, so leave that scan out."));
    }
    return divisor;
  }

  private void regroup(Regrouping regrouping) {
    tiling = cohort.tiling(regrouping.domain());
    values = regrouping.apply(values, tiling);
  }

  private Domain domain() {
    return tiling.value().domain();
  }
}
