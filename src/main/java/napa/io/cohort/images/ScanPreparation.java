package napa.io.cohort.images;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import napa.geometry.Domain;
import napa.io.Storage;
import napa.io.cohort.MissingZeros;
import napa.io.cohort.ScanSteps;
import napa.io.image.Header;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * The steps that each scan goes through, on an executor, as it is read.
 *
 * @param masks each scan's own; none if they have none
 * @param failed the zeros that a survey of the unsmoothed scans took for missing, if there was one
 */
record ScanPreparation(
    Storage storage,
    Space space,
    ImageLog log,
    ScanSteps asked,
    List<Path> masks,
    @Nullable MissingZeros failed)
    implements Serializable {
  private static final double FWHM_PER_SIGMA = Math.sqrt(8 * Math.log(2));

  /** One scan on its way, with all the values of its file. */
  record Raw(Header header, int scan, int series) {}

  /** It may change the values that it is given. */
  interface Step {
    double[] apply(Raw raw, double[] values);
  }

  /** Whether the values of a file that has the space's voxels can be taken as they lie. */
  boolean isEmpty() {
    return masks.isEmpty() && asked.fwhm() == 0 && !asked.has(ScanSteps.Step.ZEROS_MISSING);
  }

  /** In their order. They leave the values {@link Space#inOrder}. */
  List<Step> steps(Domain domain) {
    List<Step> steps = new ArrayList<>();
    if (asked.has(ScanSteps.Step.ZEROS_MISSING)) {
      steps.add((raw, values) -> missing(values, place -> values[place] == 0));
    }
    steps.add(this::onGrid);
    if (!masks.isEmpty()) {
      steps.add(this::insideOwnMask);
    }
    if (asked.fwhm() > 0) {
      steps.add(zeros(domain));
      steps.add(smoothing(domain));
    }
    return steps;
  }

  ScanPreparation unsmoothed() {
    return new ScanPreparation(storage, space, log, new ScanSteps(asked.done(), 0), masks, null);
  }

  ScanPreparation without(MissingZeros zeros) {
    return new ScanPreparation(storage, space, log, asked, masks, zeros);
  }

  private double[] onGrid(Raw raw, double[] values) {
    log.note(
        ScanSteps.Step.PADDED,
        !asked.has(ScanSteps.Step.RESAMPLED) && space.align(raw.header, raw.series).isEmpty());
    return space.placed(raw.header, values, raw.series);
  }

  private double[] insideOwnMask(Raw raw, double[] values) {
    BitSet inside = new Mask(storage, log, Mask.DUST).read(masks.get(raw.scan), space, raw.series);
    return missing(values, place -> !inside.get(place));
  }

  /**
   * Notes where the zeros lie, or takes out those that failed and those beyond the surveyed mask.
   */
  private Step zeros(Domain domain) {
    int[] offsets =
        IntStream.range(0, domain.size())
            .map(location -> space.offset(domain, space.inOrder(), location))
            .toArray();
    return (raw, values) -> {
      BitSet measured = new BitSet();
      for (int location = 0; location < offsets.length; location++) {
        if (space.holds(raw.series, domain.series(location))
            && values[offsets[location]] == 0
            && (failed == null || !failed.includes(raw.scan, location))) {
          measured.set(offsets[location]);
        }
      }
      log.noteZeros(raw.series, measured.hashCode());
      return failed == null
          ? values
          : missing(values, place -> values[place] == 0 && !measured.get(place));
    };
  }

  private Step smoothing(Domain domain) {
    Map<Integer, UnaryOperator<double[]>> bySeries = new HashMap<>();
    return (raw, values) ->
        bySeries
            .computeIfAbsent(
                raw.series,
                series -> space.smoothing(domain, series, asked.fwhm() / FWHM_PER_SIGMA))
            .apply(values);
  }

  private static double[] missing(double[] values, IntPredicate where) {
    Arrays.setAll(values, place -> where.test(place) ? Double.NaN : values[place]);
    return values;
  }
}
