package napa.model;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import napa.math.Rows;
import napa.math.Vectors;

/**
 * Sign flips by unit, from a few sums of each unit that are made once. With u the residuals under
 * the null, σ the signs and x_j the columns of the basis:
 *
 * <pre>
 * p_j = Σ σ_g·(x_jg·u_g)        s_g = σ_g·(a_g·u_g) − Σ_j (a_g·x_jg)·p_j
 * </pre>
 *
 * Multiplied out, Σ s_g² is a quadratic in p whose linear terms are signed sums too. So the
 * locations of all patterns of gaps are flipped together.
 */
final class FlippedUnits extends Relabelling {
  private final Model model;
  private final int columns;
  private final int covariances;

  /** What the signs multiply, by unit and location, and what they leave alone, by location. */
  private final class Terms {
    /** By column; the tested ones come first. */
    final float[][][] projections;

    /** By covariance, then column. */
    final float[][][][] linear;

    final float[][] ties;
    final float[][] constant;
    final float[][][][] quadratic;

    Terms(int width) {
      int units = model.units().count();
      projections = new float[columns][units][width];
      linear = new float[covariances][columns][units][width];
      ties = new float[model.isWithinUnits() ? units : 0][width];
      constant = new float[covariances][width];
      quadratic = new float[covariances][columns][columns][width];
    }

    void add(LeastSquares fitter, ObservedFits.Pattern pattern, Block block) {
      int q = fitter.tested.size();
      int rank = fitter.basis.columns.size();
      int[] units = fitter.whitening.units;
      int[] order = new int[rank];
      Arrays.setAll(order, j -> (j + rank - q) % rank);
      double[][][] loadings = fitter.sandwich.loadings;
      for (int j = 0; j < rank; j++) {
        for (int l = 0; l < rank; l++) {
          int first = order[j] + 1;
          int second = order[l] + 1;
          double[] products =
              PackedSymmetric.of(q, (s, t) -> Vectors.dot(loadings[s][first], loadings[t][second]));
          for (int k = 0; k < covariances; k++) {
            for (int i : pattern.positions()) {
              quadratic[k][j][l][i] = (float) products[k];
            }
          }
        }
      }
      pattern.forEach(
          block,
          (values, place) -> {
            int i = pattern.positions()[place];
            double[] residuals = fitter.nullResiduals(values);
            double length = Math.sqrt(Vectors.dot(residuals, residuals));
            Arrays.setAll(residuals, r -> residuals[r] / length);
            double[][] scores = fitter.sandwich.scores(residuals);
            for (int j = 0; j < rank; j++) {
              set(
                  projections[j],
                  units,
                  i,
                  fitter.whitening.sums(fitter.basis.columns.get(order[j]), residuals));
            }
            for (int s = 0; s < q; s++) {
              for (int t = 0; t <= s; t++) {
                int k = PackedSymmetric.index(s, t);
                constant[k][i] = (float) Vectors.dot(scores[s], scores[t]);
                for (int j = 0; j < rank; j++) {
                  double[] first = loadings[s][order[j] + 1];
                  double[] second = loadings[t][order[j] + 1];
                  for (int g = 0; g < units.length; g++) {
                    linear[k][j][units[g]][i] =
                        (float) -(first[g] * scores[t][g] + second[g] * scores[s][g]);
                  }
                }
              }
            }
            if (ties.length > 0) {
              set(ties, units, i, fitter.ties(values, residuals));
            }
          });
    }
  }

  /** Takes the number of columns in the basis where nothing is missing. */
  FlippedUnits(Model model, int columns, int[][] flips) {
    super(flips);
    this.model = model;
    this.columns = columns;
    this.covariances = PackedSymmetric.size(model.tested().size());
  }

  @Override
  long floatsPerLocation() {
    return (covariances + 2L) * columns * (model.units().count() + SubsetSums.CHUNK + columns);
  }

  @Override
  void fit(Block block, Observed observed, MissingDataRule missingRule, ObjIntConsumer<Fit> each) {
    int width = block.sites().size();
    Terms terms = new Terms(width);
    for (ObservedFits.Pattern pattern : ObservedFits.patterns(block, model)) {
      terms.add(pattern.fitter(model, block), pattern, block);
    }
    Fit fit = observed.fit().blank();
    for (int from = 0; from < count(); from += SubsetSums.CHUNK) {
      int[][] chunk = SubsetSums.chunk(labellings, from);
      float[][][] p = signedSums(terms.projections, chunk);
      float[][][][] linear = new float[covariances][][][];
      Arrays.setAll(linear, k -> signedSums(terms.linear[k], chunk));
      float[][] ties =
          terms.ties.length == 0 ? new float[chunk.length][width] : signedSums(terms.ties, chunk);
      for (int b = 0; b < chunk.length; b++) {
        for (int k = 0; k < covariances; k++) {
          float[] covariance = terms.constant[k].clone();
          for (int j = 0; j < columns; j++) {
            for (int l = 0; l < columns; l++) {
              Rows.addProduct(linear[k][j][b], terms.quadratic[k][j][l], p[l][b]);
            }
            Rows.addProduct(covariance, linear[k][j][b], p[j][b]);
          }
          for (int i = 0; i < width; i++) {
            boolean rounding = k == 0 && covariance[i] <= Rows.FLOAT_NOISE * terms.constant[0][i];
            fit.covariances()[k][i] = rounding ? 0 : covariance[i];
          }
        }
        for (int s = 0; s < fit.effects().length; s++) {
          Rows.widen(p[s][b], fit.effects()[s]);
        }
        Rows.widen(ties[b], fit.levelCorrelation());
        each.accept(fit, from + b);
      }
    }
  }

  private static float[][][] signedSums(float[][][] terms, int[][] flips) {
    return Arrays.stream(terms).map(term -> signedSums(term, flips)).toArray(float[][][]::new);
  }

  /** By labelling: the sum over all units, less twice that over the flipped ones. */
  private static float[][] signedSums(float[][] byUnit, int[][] flips) {
    float[] all = SubsetSums.of(byUnit, new int[][] {Vectors.indices(byUnit.length)})[0];
    float[][] sums = SubsetSums.of(byUnit, flips);
    for (float[] sum : sums) {
      Rows.combine(sum, all, new float[] {-2}, new float[][] {sum});
    }
    return sums;
  }

  private static void set(float[][] byUnit, int[] units, int position, double[] values) {
    for (int g = 0; g < units.length; g++) {
      byUnit[units[g]][position] = (float) values[g];
    }
  }
}
