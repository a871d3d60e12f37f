package napa.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import napa.math.Rows;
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
   * @param residuals by unit, then location; in several copies if they differ by where they land
   * @param offsets by unit, where the copy begins that it takes from
   * @param factors by unit, what multiplies the residual that lands there
   * @param onlyPermuted whether they keep a length of 1, and a sum of 0 in each stratum
   */
  record Pool(float[][] residuals, int[] offsets, double[] factors, boolean onlyPermuted) {
    Pool(float[][] residuals, boolean onlyPermuted) {
      this(residuals, new int[residuals.length], Vectors.filled(residuals.length, 1), onlyPermuted);
    }
  }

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
      fit(model.whole(), withZeros(filled, block), positions, found);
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

  private Pool withZeros(List<ObservedFits.Pattern> patterns, Block block) {
    List<float[]> columns = new ArrayList<>();
    for (ObservedFits.Pattern pattern : patterns) {
      UnaryOperator<double[]> fit = residualsAmong(pattern.rows());
      int[] units = new Whitening(model.units(), pattern.rows(), true).units;
      pattern.forEach(
          block,
          (values, k) ->
              columns.add(
                  Rows.spread(Rows.ofUnitLength(fit.apply(values)), units, model.units().count())));
    }
    return new Pool(Rows.transposed(columns.toArray(float[][]::new)), model.units().arePlainRows());
  }

  Pool pool(LeastSquares fitter, ObservedFits.Pattern pattern, Block block, Fit observed) {
    float[][] columns = new float[pattern.positions().length][];
    UnaryOperator<double[]> fit = residuals(fitter);
    pattern.forEach(block, (values, k) -> columns[k] = Rows.ofUnitLength(fit.apply(values)));
    return new Pool(Rows.transposed(columns), model.units().arePlainRows());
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

  /** Fills in the results: by shuffle, result and position. */
  private void fit(LeastSquares fitter, Pool pool, int[] positions, float[][][] found) {
    int width = positions.length;
    if (MovedModel.suits(fitter, pool)) {
      MovedModel moved = new MovedModel(fitter, pool);
      for (int first = 0; first < count(); first += moved.together()) {
        int shuffle = first;
        for (float[][] results : moved.of(sources(fitter, pool, first, moved.together()))) {
          place(results, 0, positions, found[shuffle++]);
        }
      }
      return;
    }
    FloatFit floats = new FloatFit(fitter, pool.onlyPermuted);
    int together = Math.max(1, Math.min(count(), COLUMNS / width));
    float[][] values = new float[fitter.whitening.size()][together * width];
    for (int first = 0; first < count(); first += together) {
      int[][] sources = sources(fitter, pool, first, together);
      for (int r = 0; r < values.length; r++) {
        float factor = (float) pool.factors[r];
        for (int s = 0; s < sources.length; s++) {
          if (width == 1) {
            values[r][s] = pool.residuals[sources[s][r]][0];
          } else {
            System.arraycopy(pool.residuals[sources[s][r]], 0, values[r], s * width, width);
          }
        }
        Arrays.fill(values[r], sources.length * width, together * width, 0);
        if (factor != 1) {
          Rows.addScaled(values[r], factor - 1, values[r]);
        }
      }
      float[][] results = floats.of(values);
      for (int s = 0; s < sources.length; s++) {
        place(results, s * width, positions, found[first + s]);
      }
    }
  }

  /** For some shuffles, the row of the pool that each unit of a fitter takes. */
  private int[][] sources(LeastSquares fitter, Pool pool, int first, int most) {
    int[][] orders = Arrays.copyOfRange(labellings, first, Math.min(count(), first + most));
    int[] units = fitter.whitening.units;
    if (units.length == model.units().count() && pool.residuals.length == units.length) {
      return orders;
    }
    int[] indexOf = Vectors.inverse(units, model.units().count());
    int[][] sources = new int[orders.length][units.length];
    for (int s = 0; s < orders.length; s++) {
      for (int r = 0; r < units.length; r++) {
        sources[s][r] = pool.offsets[r] + indexOf[source(orders[s], units[r], indexOf)];
      }
    }
    return sources;
  }

  private static void place(float[][] results, int from, int[] positions, float[][] found) {
    for (int result = 0; result < results.length; result++) {
      for (int k = 0; k < positions.length; k++) {
        found[result][positions[k]] = results[result][from + k];
      }
    }
  }
}
