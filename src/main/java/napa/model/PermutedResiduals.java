package napa.model;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import napa.math.Vectors;

/** Freedman and Lane's permutations: the residuals under the null move, and all is fitted again. */
class PermutedResiduals extends Relabelling {
  /**
   * Where few locations share a pattern of gaps, several shuffles stand side by side in one fit.
   */
  private static final int COLUMNS = 512;

  private static final int MANY_UNITS = 100;

  /** As a share of the rows, and of each tested column's sum of squares. */
  private static final double FEW_GAPS = 0.1;

  /**
   * What is permuted at the locations of one pattern.
   *
   * @param residuals by unit, then location
   * @param restored what becomes of them once they have moved
   */
  record Pool(float[][] residuals, UnaryOperator<float[][]> restored, boolean onlyPermuted) {}

  final Model model;

  PermutedResiduals(Model model, int[][] orders) {
    super(orders);
    this.model = model;
  }

  @Override
  long floatsPerLocation() {
    return (count() + 1L) * FloatFit.results(model.tested().size());
  }

  @Override
  void fit(Block block, Observed observed, MissingDataRule missingRule, ObjIntConsumer<Fit> each) {
    float[][][] found =
        new float[count()][FloatFit.results(model.tested().size())][block.sites().size()];
    Map<Boolean, List<ObservedFits.Pattern>> patterns =
        ObservedFits.patterns(block, model).stream()
            .collect(Collectors.partitioningBy(this::isNearlyWhole));
    for (ObservedFits.Pattern pattern : patterns.getOrDefault(false, List.of())) {
      LeastSquares fitter = pattern.fitter(model, block);
      fit(fitter, pool(fitter, pattern, block, observed.fit()), pattern.positions(), found);
    }
    Fit fit = observed.fit().blank();
    List<ObservedFits.Pattern> filled = patterns.getOrDefault(true, List.of());
    if (!filled.isEmpty()) {
      int[] positions =
          filled.stream().flatMapToInt(pattern -> Arrays.stream(pattern.positions())).toArray();
      fit(model.whole(), withZeros(filled, positions.length, block), positions, found);
      Arrays.stream(positions)
          .forEach(i -> fit.freedoms()[fit.patterns()[i]] = model.whole().freedom);
    }
    for (int shuffle = 0; shuffle < count(); shuffle++) {
      FloatFit.read(found[shuffle], fit);
      each.accept(fit, shuffle);
    }
  }

  /**
   * Among many units, a few gaps hardly change the fit. Such locations are then shuffled together
   * under the whole model, with residuals of 0 in their gaps, since a model for each would cost ten
   * times as much.
   */
  boolean isNearlyWhole(ObservedFits.Pattern pattern) {
    int[] unitOf = model.units().ofRow();
    int[] rows = pattern.rows();
    if (model.hasImages()
        || model.units().count() < MANY_UNITS
        || rows.length < (1 - FEW_GAPS) * unitOf.length) {
      return false;
    }
    for (double[] w : model.whole().tested) {
      double kept = 0;
      for (int r = 0; r < rows.length; r++) {
        kept +=
            r == 0 || unitOf[rows[r]] != unitOf[rows[r - 1]]
                ? w[unitOf[rows[r]]] * w[unitOf[rows[r]]]
                : 0;
      }
      if (kept < 1 - FEW_GAPS) {
        return false;
      }
    }
    return true;
  }

  private Pool withZeros(List<ObservedFits.Pattern> patterns, int width, Block block) {
    float[][] residuals = new float[model.units().count()][width];
    int done = 0;
    for (ObservedFits.Pattern pattern : patterns) {
      int first = done;
      UnaryOperator<double[]> fit = residualsAmong(pattern.rows());
      int[] units = new Whitening(model.units(), pattern.rows(), true).units;
      pattern.forEach(
          block,
          (values, k) -> {
            double[] own = fit.apply(values);
            double scale = 1 / Math.sqrt(Vectors.dot(own, own));
            for (int g = 0; g < own.length; g++) {
              residuals[units[g]][first + k] = (float) (own[g] * scale);
            }
          });
      done += pattern.positions().length;
    }
    return new Pool(residuals, rows -> rows, model.units().arePlainRows());
  }

  Pool pool(LeastSquares fitter, ObservedFits.Pattern pattern, Block block, Fit observed) {
    float[][] residuals = new float[fitter.whitening.size()][pattern.positions().length];
    UnaryOperator<double[]> fit = residuals(fitter);
    pattern.forEach(block, (values, k) -> setUnitLength(residuals, k, fit.apply(values)));
    return new Pool(residuals, rows -> rows, model.units().arePlainRows());
  }

  /** What is permuted, from the values of a fitter's rows. */
  UnaryOperator<double[]> residuals(LeastSquares fitter) {
    return fitter::nullResiduals;
  }

  /** The same without the cost of a whole fitter. */
  UnaryOperator<double[]> residualsAmong(int[] rows) {
    return new NullFit(model, model.units(), rows)::residuals;
  }

  /** Following a permutation past the missing units gives a uniform one of the others. */
  int source(int[] order, int unit, int[] indexOf) {
    int source = order[unit];
    while (indexOf[source] < 0) {
      source = order[source];
    }
    return source;
  }

  static void setUnitLength(float[][] rows, int k, double[] column) {
    double scale = 1 / Math.sqrt(Vectors.dot(column, column));
    for (int r = 0; r < column.length; r++) {
      rows[r][k] = (float) (column[r] * scale);
    }
  }

  /** Fills in the results: by shuffle, result and position. */
  private void fit(LeastSquares fitter, Pool pool, int[] positions, float[][][] found) {
    FloatFit floats = new FloatFit(fitter, pool.onlyPermuted);
    int[] units = fitter.whitening.units;
    int[] indexOf = Vectors.inverse(units, model.units().count());
    int width = positions.length;
    int together = Math.max(1, Math.min(count(), COLUMNS / width));
    float[][] moved = new float[floats.paddedRows][];
    Arrays.setAll(moved, r -> new float[together == 1 && r < units.length ? 0 : together * width]);
    for (int first = 0; first < count(); first += together) {
      int shuffles = Math.min(together, count() - first);
      for (int s = 0; s < shuffles; s++) {
        int[] order = labellings[first + s];
        for (int r = 0; r < units.length; r++) {
          float[] row = pool.residuals[indexOf[source(order, units[r], indexOf)]];
          if (together == 1) {
            moved[r] = row;
          } else if (width == 1) {
            moved[r][s] = row[0];
          } else {
            System.arraycopy(row, 0, moved[r], s * width, width);
          }
        }
      }
      float[][] results = floats.of(pool.restored.apply(moved));
      for (int s = 0; s < shuffles; s++) {
        for (int result = 0; result < results.length; result++) {
          for (int k = 0; k < width; k++) {
            found[first + s][result][positions[k]] = results[result][s * width + k];
          }
        }
      }
    }
  }
}
