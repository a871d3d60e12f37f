package napa.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.geometry.Domain;
import napa.geometry.Tiling;
import napa.io.cohort.Scan;
import napa.math.Moments;
import napa.math.Numerals;
import napa.options.Option;
import napa.options.Options;
import napa.shard.Shards;
import napa.subjects.ScanSums;
import org.apache.spark.broadcast.Broadcast;

/**
 * The values of one measure, as every test takes them.
 *
 * @param scans by tile, with a row for each scan
 * @param imageOffsets those of {@link TileValues}, by column
 * @param zerosFailed whether some zeros were taken for failed measurements
 */
public record CohortValues(
    Broadcast<Tiling> tiling,
    Shards<TileValues> scans,
    Map<String, Integer> imageOffsets,
    boolean zerosFailed,
    List<String> warnings) {

  /** Takes the values as they were read, and the number of the scan in each of their rows. */
  static CohortValues of(
      Broadcast<Tiling> tiling,
      Shards<TileValues> read,
      int[] numbers,
      List<Scan> scans,
      Map<String, Integer> imageOffsets,
      Options options) {
    Domain domain = tiling.value().domain();
    List<String> warnings = new ArrayList<>();
    Shards<TileValues> values = read;
    boolean zerosFailed = false;
    if (options.isOn(Option.ZERO_IS_MISSING)) {
      options.refuse("a run with --zero-is-missing", Option.ZERO_IS_VALUE);
      values = read.map(tile -> tile.without((scan, location) -> true));
    } else if (!options.isOn(Option.ZERO_IS_VALUE)) {
      var failed =
          new FailedZeros(
              read.map(tile -> ZeroSurvey.of(tile, tiling.value().domain().incidence()))
                  .sum(ZeroSurvey::plus),
              numbers,
              domain);
      if (failed.any()) {
        Shards.Shared<FailedZeros> shared = read.share(() -> failed);
        values =
            read.map(
                tile -> tile.without((scan, location) -> shared.get().includes(scan, location)));
      }
      failed.warnings(scans).forEach(warnings::add);
      zerosFailed = failed.any();
    }

    if (options.has(Option.SCALE)) {
      double[] divisors =
          divisors(
              values.map(ScanSums::of).sum(ScanSums::plus),
              numbers,
              scans,
              options.value(Option.SCALE));
      values = values.map(tile -> tile.dividedBy(divisors));
    }
    ReversedProfiles.warning(
            values,
            domain,
            IntStream.of(numbers).mapToObj(scan -> scans.get(scan).subject()).toList())
        .ifPresent(warnings::add);
    return new CohortValues(tiling, values, imageOffsets, zerosFailed, warnings);
  }

  private static double[] divisors(
      ScanSums sums, int[] numbers, List<Scan> scans, Option.Scale scale) {
    double[] divisors = new double[scans.size()];
    for (int row = 0; row < numbers.length; row++) {
      Moments own = sums.moments(row);
      double divisor = scale == Option.Scale.MEAN ? own.mean() : own.standardDeviation();
      if (own.count() > 0 && !(divisor > 0)) {
        Scan scan = scans.get(numbers[row]);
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
      divisors[numbers[row]] = divisor;
    }
    return divisors;
  }
}
