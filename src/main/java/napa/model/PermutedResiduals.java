package napa.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import napa.math.Rows;
import napa.math.Vectors;
import org.jspecify.annotations.Nullable;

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

  /** The labellings by unit and then shuffle, made when they are first needed. */
  private transient volatile int @Nullable [][] byUnit;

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
    int[] units = fitter.whitening.units;
    int[] indexOf = Vectors.inverse(units, model.units().count());
    if (MovedModel.suits(fitter, pool)) {
      MovedModel moved = new MovedModel(fitter, pool);
      for (int first = 0; first < count(); first += moved.together()) {
        int[][] sources =
            Arrays.stream(labellings, first, Math.min(count(), first + moved.together()))
                .map(order -> sources(order, units, indexOf, pool.offsets))
                .toArray(int[][]::new);
        int shuffle = first;
        for (float[][] results : moved.of(sources)) {
          place(results, 0, positions, found[shuffle++]);
        }
      }
      return;
    }
    FloatFit floats = new FloatFit(fitter, pool.onlyPermuted);
    int width = positions.length;
    int together = Math.max(1, Math.min(count(), COLUMNS / width));
    float[][] values = new float[units.length][together * width];
    float[] only = width == 1 ? Rows.transposed(pool.residuals)[0] : new float[0];
    for (int first = 0; first < count(); first += together) {
      int shuffles = Math.min(together, count() - first);
      for (int r = 0; r < units.length; r++) {
        int[] taken = byUnit()[units[r]];
        float[] row = values[r];
        int offset = pool.offsets[r];
        for (int s = 0; s < shuffles; s++) {
          int index = indexOf[taken[first + s]];
          int from =
              offset
                  + (index >= 0
                      ? index
                      : indexOf[source(labellings[first + s], units[r], indexOf)]);
          if (width == 1) {
            row[s] = only[from];
          } else {
            System.arraycopy(pool.residuals[from], 0, row, s * width, width);
          }
        }
        Arrays.fill(row, shuffles * width, row.length, 0);
        if (pool.factors[r] != 1) {
          Rows.addScaled(row, (float) pool.factors[r] - 1, row);
        }
      }
      float[][] results = floats.of(values);
      for (int s = 0; s < shuffles; s++) {
        place(results, s * width, positions, found[first + s]);
      }
    }
  }

  /** The row of the pool that each unit takes. */
  private int[] sources(int[] order, int[] units, int[] indexOf, int[] offsets) {
    int[] sources = new int[units.length];
    for (int r = 0; r < units.length; r++) {
      sources[r] = offsets[r] + indexOf[source(order, units[r], indexOf)];
    }
    return sources;
  }

  private int[][] byUnit() {
    int[][] known = byUnit;
    if (known == null) {
      known =
          IntStream.range(0, model.units().count())
              .mapToObj(g -> Arrays.stream(labellings).mapToInt(order -> order[g]).toArray())
              .toArray(int[][]::new);
      byUnit = known;
    }
    return known;
  }

  private static void place(float[][] results, int from, int[] positions, float[][] found) {
    for (int result = 0; result < results.length; result++) {
      for (int k = 0; k < positions.length; k++) {
        found[result][positions[k]] = results[result][from + k];
      }
    }
  }
}
