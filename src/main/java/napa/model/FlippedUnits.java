package napa.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import napa.math.Blas;
import napa.math.Rows;
import napa.math.Vectors;
import org.apache.commons.lang3.ArrayUtils;

/**
 * Sign flips by unit, from a few sums of each unit that are made once. With u the residuals under
 * the null, σ the signs and x_j the columns of the basis:
 *
 * <pre>
 * p_j = Σ σ_g·(x_jg·u_g)        s_g = σ_g·(a_g·u_g) − Σ_j (a_g·x_jg)·p_j
 * </pre>
 *
 * Multiplied out, Σ s_g² is a constant plus Σ p_j·l_j, where each l_j is a signed sum too. So one
 * product with the signs serves the locations of all patterns of gaps.
 */
final class FlippedUnits extends Relabelling {
  private static final int MOST_TERMS_AT_ONCE = 2048;

  private final Model model;
  private final int tested;
  private final int covariances;

  /**
   * Those of one location.
   *
   * @param signed by unit: each p, then for each covariance each l, and last any ties
   * @param constants by covariance
   */
  private record Terms(int position, int rank, float[][] signed, float[] constants) {}

  FlippedUnits(Model model, int[][] flips) {
    super(flips);
    this.model = model;
    this.tested = model.tested().size();
    this.covariances = PackedSymmetric.size(tested);
  }

  @Override
  long floatsPerLocation() {
    return (long) count() * (tested + covariances + 1);
  }

  @Override
  void fit(Block block, Observed observed, MissingDataRule missingRule, ObjIntConsumer<Fit> each) {
    float[][][] found = new float[count()][tested + covariances + 1][block.sites().size()];
    long most = Math.min(MOST_TERMS_AT_ONCE, MOST_FLOATS / model.units().count());
    List<Terms> waiting = new ArrayList<>();
    for (ObservedFits.Pattern pattern : ObservedFits.patterns(block, model)) {
      LeastSquares fitter = pattern.fitter(model, block);
      float[][] quadratic = quadratic(fitter);
      pattern.forEach(
          block,
          (values, k) -> {
            waiting.add(terms(fitter, quadratic, values, pattern.positions()[k]));
            if ((waiting.size() + 1L) * waiting.get(0).signed.length > most) {
              flip(waiting, found);
              waiting.clear();
            }
          });
    }
    flip(waiting, found);
    Fit fit = observed.fit().blank();
    double[][] parts =
        Stream.of(fit.effects(), fit.covariances(), new double[][] {fit.levelCorrelation()})
            .flatMap(Stream::of)
            .toArray(double[][]::new);
    for (int shuffle = 0; shuffle < count(); shuffle++) {
      for (int k = 0; k < parts.length; k++) {
        Rows.widen(found[shuffle][k], parts[k]);
      }
      each.accept(fit, shuffle);
    }
  }

  /** Σ_g (a_g·x_jg)·(a_g·x_lg): a row for each covariance and j. */
  private float[][] quadratic(LeastSquares fitter) {
    double[][][] loadings = fitter.sandwich.loadings;
    int rank = fitter.basis.columns.size();
    float[][] quadratic = new float[covariances * rank][rank];
    for (int s = 0; s < tested; s++) {
      for (int t = 0; t <= s; t++) {
        for (int j = 0; j < rank; j++) {
          for (int l = 0; l < rank; l++) {
            quadratic[PackedSymmetric.index(s, t) * rank + j][l] =
                (float) Vectors.dot(loadings[s][j + 1], loadings[t][l + 1]);
          }
        }
      }
    }
    return quadratic;
  }

  private Terms terms(LeastSquares fitter, float[][] quadratic, double[] values, int position) {
    int[] units = fitter.whitening.units;
    int rank = fitter.basis.columns.size();
    double[] raw = fitter.nullResiduals(values);
    double[] residuals = Vectors.scaled(raw, 1 / Math.sqrt(Vectors.dot(raw, raw)));
    double[][] scores = fitter.sandwich.scores(residuals);
    float[][] projections = new float[rank][];
    Arrays.setAll(
        projections,
        j -> byUnit(units, fitter.whitening.sums(fitter.basis.columns.get(j), residuals)));
    float[][] linear = Blas.product(quadratic, projections);
    for (int s = 0; s < tested; s++) {
      for (int t = 0; t <= s; t++) {
        for (int j = 0; j < rank; j++) {
          float[] own = linear[PackedSymmetric.index(s, t) * rank + j];
          double[] first = fitter.sandwich.loadings[s][j + 1];
          double[] second = fitter.sandwich.loadings[t][j + 1];
          for (int g = 0; g < units.length; g++) {
            own[units[g]] -= (float) (first[g] * scores[t][g] + second[g] * scores[s][g]);
          }
        }
      }
    }
    float[][] signed = ArrayUtils.addAll(projections, linear);
    return new Terms(
        position,
        rank,
        model.isWithinUnits()
            ? ArrayUtils.add(signed, byUnit(units, fitter.ties(values, residuals)))
            : signed,
        Rows.narrowed(PackedSymmetric.of(tested, (s, t) -> Vectors.dot(scores[s], scores[t]))));
  }

  /** Fills in the results: by shuffle, result and position. */
  private void flip(List<Terms> locations, float[][][] found) {
    float[][] all =
        locations.stream().flatMap(terms -> Stream.of(terms.signed)).toArray(float[][]::new);
    for (int from = 0; all.length > 0 && from < count(); from += CHUNK) {
      Iterator<float[]> sums = List.of(Blas.product(all, signs(chunk(from)))).iterator();
      for (Terms terms : locations) {
        float[][] results = results(terms, sums);
        for (int k = 0; k < results.length; k++) {
          for (int b = 0; b < results[k].length; b++) {
            found[from + b][k][terms.position] = results[k][b];
          }
        }
      }
    }
  }

  /** The effects, the covariances and any tie, by labelling, from the next signed sums. */
  private float[][] results(Terms terms, Iterator<float[]> sums) {
    float[][] p = new float[terms.rank][];
    Arrays.setAll(p, j -> sums.next());
    float[][] covariance = new float[covariances][p[0].length];
    for (int k = 0; k < covariances; k++) {
      Arrays.fill(covariance[k], terms.constants[k]);
      for (float[] projection : p) {
        Rows.addProduct(covariance[k], projection, sums.next());
      }
    }
    for (int b = 0; b < p[0].length; b++) {
      covariance[0][b] =
          covariance[0][b] <= Rows.FLOAT_NOISE * terms.constants[0] ? 0 : covariance[0][b];
    }
    float[][] results =
        ArrayUtils.addAll(Arrays.copyOfRange(p, p.length - tested, p.length), covariance);
    return model.isWithinUnits() ? ArrayUtils.add(results, sums.next()) : results;
  }

  /** By unit, then labelling. */
  private float[][] signs(int[][] flips) {
    float[][] signs = new float[model.units().count()][flips.length];
    Arrays.stream(signs).forEach(unit -> Arrays.fill(unit, 1));
    for (int b = 0; b < flips.length; b++) {
      for (int g : flips[b]) {
        signs[g][b] = -1;
      }
    }
    return signs;
  }

  private float[] byUnit(int[] units, double[] values) {
    return Rows.spread(Rows.narrowed(values), units, model.units().count());
  }
}
