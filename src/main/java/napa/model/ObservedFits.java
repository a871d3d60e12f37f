package napa.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import napa.math.Rows;
import org.jspecify.annotations.Nullable;

/**
 * The observed data, labelling 0, at a run of locations narrow enough for the processor's cache.
 *
 * @param block the values at the tested locations
 * @param untested the other locations, by the reason
 */
record ObservedFits(Block block, List<LocationFit> fits, Map<Untested, int[]> untested) {
  /** So many columns are copied out at once, which reads each line of the cache only once. */
  private static final int TOGETHER = 64;

  /** Some locations, by their positions, and the rows that have a value at each of them. */
  record Pattern(int[] rows, int[] positions) {
    /** The model there. With an image among its columns, a pattern has one location. */
    Model model(Model whole, Block block) {
      return whole.at(block, positions[0]);
    }

    LeastSquares fitter(Model whole, Block block) {
      return model(whole, block).among(rows);
    }

    /** Hands over the values at each location, with its place among the positions. */
    void forEach(Block block, ObjIntConsumer<double[]> work) {
      for (int first = 0; first < positions.length; first += TOGETHER) {
        double[][] columns =
            Rows.columns(
                block.values(),
                rows,
                Arrays.copyOfRange(positions, first, Math.min(positions.length, first + TOGETHER)));
        for (int k = 0; k < columns.length; k++) {
          work.accept(columns[k], first + k);
        }
      }
    }
  }

  static ObservedFits of(Model model, Block block, MissingDataRule missingRule) {
    int width = block.sites().size();
    @Nullable LocationFit[] fits = new LocationFit[width];
    Map<Untested, IntStream.Builder> faults = new EnumMap<>(Untested.class);
    ObjIntConsumer<Untested> leaveOut =
        (reason, i) ->
            faults
                .computeIfAbsent(reason, first -> IntStream.builder())
                .add(block.sites().locations()[i]);
    for (Pattern pattern : patterns(block, model)) {
      boolean missing = missingRule.complete() && pattern.rows.length < block.rows();
      if (missing || !missingRule.suffices(pattern.rows, model.contrast().cells(), model.units())) {
        Untested reason = missing ? Untested.MISSING : Untested.TOO_FEW_VALUES;
        Arrays.stream(pattern.positions).forEach(i -> leaveOut.accept(reason, i));
        continue;
      }
      LeastSquares fitter = pattern.fitter(model, block);
      boolean estimable = fitter.isEstimable();
      pattern.forEach(
          block,
          (values, k) -> {
            int i = pattern.positions[k];
            if (!estimable || isConstant(values)) {
              leaveOut.accept(estimable ? Untested.CONSTANT : Untested.CONFOUNDED, i);
            } else {
              LocationFit fit = fitter.fit(values);
              fit.fault(values)
                  .ifPresentOrElse(reason -> leaveOut.accept(reason, i), () -> fits[i] = fit);
            }
          });
    }
    int[] tested = IntStream.range(0, width).filter(i -> fits[i] != null).toArray();
    Map<Untested, int[]> untested = new EnumMap<>(Untested.class);
    faults.forEach((reason, locations) -> untested.put(reason, locations.build().toArray()));
    return new ObservedFits(
        tested.length == width ? block : Block.of(block, tested),
        Arrays.stream(tested).mapToObj(i -> Objects.requireNonNull(fits[i])).toList(),
        untested);
  }

  private static boolean isConstant(double[] values) {
    for (double value : values) {
      if (value != values[0]) {
        return false;
      }
    }
    return true;
  }

  int size() {
    return fits.size();
  }

  /** Each pattern of gaps has a model of its own. They come in order, which suits the cache. */
  static List<Pattern> patterns(Block block, Model model) {
    BitSet[] gaps = new BitSet[block.sites().size()];
    Arrays.setAll(gaps, i -> new BitSet(0));
    int[] incomplete = Rows.withGaps(block.values());
    for (int row = 0; row < block.rows(); row++) {
      double[] own = block.values()[row];
      for (int i : incomplete) {
        if (Double.isNaN(own[i])) {
          gaps[i].set(row);
        }
      }
    }
    if (model.units().correlation() == 1) {
      Arrays.stream(gaps).forEach(model.units()::addLoneRows);
    }
    if (model.hasImages()) {
      return IntStream.range(0, gaps.length)
          .mapToObj(i -> new Pattern(present(gaps[i], block.rows()), new int[] {i}))
          .toList();
    }
    Map<BitSet, IntStream.Builder> positions = new LinkedHashMap<>();
    for (int i = 0; i < gaps.length; i++) {
      positions.computeIfAbsent(gaps[i], first -> IntStream.builder()).add(i);
    }
    return positions.entrySet().stream()
        .map(
            same ->
                new Pattern(
                    present(same.getKey(), block.rows()), same.getValue().build().toArray()))
        .toList();
  }

  private static int[] present(BitSet gaps, int count) {
    int[] rows = new int[count - gaps.cardinality()];
    for (int r = 0, row = 0; r < rows.length; row++) {
      int gap = gaps.nextSetBit(row);
      for (int end = gap < 0 ? count : gap; row < end; row++) {
        rows[r++] = row;
      }
    }
    return rows;
  }
}
