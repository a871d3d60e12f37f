package napa.model;

import napa.math.Moments;
import napa.math.Vectors;
import org.apache.commons.math3.stat.StatUtils;

/**
 * R: how alike the least-squares residuals of one unit are. It adds power, and validity does not
 * rest on it.
 */
public final class WorkingCorrelation {
  private static final double LARGEST = 0.95;

  private WorkingCorrelation() {}

  /** The model with the mean correlation of some locations, kept within bounds. */
  public static Model applied(Model model, Moments correlations) {
    Units units = model.units();
    double mean = correlations.mean();
    return model.with(
        new Units(units.ofRow(), Math.max(0, Math.min(LARGEST, mean)), units.noise()));
  }

  /** Over the locations of a block. */
  public static Moments of(Model model, Block block) {
    Model plain = model.with(Units.independent(model.rows()));
    Units units = model.units();
    double[] correlations = Vectors.filled(block.sites().size(), Double.NaN);
    for (ObservedFits.Pattern pattern : ObservedFits.patterns(block, plain)) {
      if (!MissingDataRule.HALF.suffices(pattern.rows().length, plain.rows())) {
        continue;
      }
      LeastSquares fitter = pattern.fitter(plain, block);
      Whitening byUnit = new Whitening(units, pattern.rows(), false);
      double[] ones = Vectors.filled(pattern.rows().length, 1);
      double pairs = StatUtils.sumSq(byUnit.sums(ones, ones)) - ones.length;
      pattern.forEach(
          block,
          (values, k) -> {
            int i = pattern.positions()[k];
            double[] residuals = fitter.residuals(values);
            double squares = Vectors.dot(residuals, residuals);
            double products = StatUtils.sumSq(byUnit.sums(residuals, ones)) - squares;
            correlations[i] =
                LocationFit.isRounding(squares, values)
                    ? Double.NaN
                    : products / pairs / (squares / ones.length);
          });
    }
    return Moments.ofFinite(correlations);
  }
}
