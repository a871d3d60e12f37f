package napa.report.findings;

import java.util.Locale;
import napa.math.Tails;
import napa.math.Vectors;
import napa.shard.Column;
import napa.shard.Tile;
import org.apache.commons.math3.analysis.interpolation.SplineInterpolator;
import org.apache.commons.math3.analysis.polynomials.PolynomialSplineFunction;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * An end of the ordinary 95% confidence interval of an estimate, not corrected for the many tests.
 */
public enum Interval {
  CI_LOW,
  CI_HIGH;

  private static final int KNOTS = 64;

  /** The logarithm of Student's quantile is nearly straight in 1/df, so a spline has it to 1e-6. */
  private static final class Quantile {
    static final PolynomialSplineFunction BY_INVERSE_DF =
        new SplineInterpolator()
            .interpolate(
                Vectors.of(KNOTS + 1, Quantile::knot),
                Vectors.of(
                    KNOTS + 1,
                    k ->
                        Math.log(
                            k == 0
                                ? Tails.normalQuantile(0.975)
                                : new TDistribution(null, 1 / knot(k), 1e-10)
                                    .inverseCumulativeProbability(0.975))));

    /** They crowd towards large df, and go a little beyond 1. */
    private static double knot(int k) {
      return 1.2 * k * k / (KNOTS * KNOTS);
    }
  }

  /** An F, a joint test and ready-made tests have no estimate. */
  public static boolean isKnown(Tile tile) {
    return tile.has(Column.DF);
  }

  public double at(Tile tile, int row) {
    double margin = tile.get(Column.STANDARD_ERROR)[row] * quantile(tile.get(Column.DF)[row]);
    return tile.get(Column.ESTIMATE)[row] + (this == CI_LOW ? -margin : margin);
  }

  /** Student's, at 97.5%. */
  static double quantile(double df) {
    return Math.exp(Quantile.BY_INVERSE_DF.value(Math.min(1, 1 / df)));
  }

  public double[] of(Tile tile) {
    return Vectors.of(tile.size(), row -> at(tile, row));
  }

  /** Its name in the results. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
