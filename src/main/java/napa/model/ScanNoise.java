package napa.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import napa.math.Moments;
import napa.math.Vectors;
import org.apache.commons.lang3.ObjectUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * How noisy each scan is, from the residuals r and leverages h under the null, so that the tested
 * columns play no part. The sums of some locations add up.
 *
 * <pre>σ_i = the mean over locations of |r_i|/rms(r)/√(1 − h_i)</pre>
 *
 * Among few independent locations, σ differs between equally noisy scans too. The cosines between
 * the scans' residuals tell how much, and log σ is drawn towards its mean by that share.
 *
 * @param counts by row of the model, as are {@code sizes} and {@code squares}
 * @param products for each of some pairs of rows
 * @param terms by unit, its terms of the test, each location's scaled to a length of 1
 */
public record ScanNoise(
    double[] counts, double[] sizes, double[] squares, double[] products, double[] terms, Kind kind)
    implements Serializable {
  /** What the values can be. The spread of the first two follows their mean, and is no noise. */
  public enum Kind {
    BINARY,
    COUNTS,
    CONTINUOUS
  }

  private static final int PAIRS = 4000;

  /** The variance of log σ among equally noisy, normal scans, over their mean squared cosine. */
  private static final double CHANCE_VARIANCE = 0.5;

  /** A scan that lies at the mean, such as a template, must not outweigh all others. */
  private static final double LEAST_NOISE = 1 / 3.0;

  public static ScanNoise of(Model model, Block block) {
    int n = model.rows();
    int[][] pairs = pairs(model.units());
    ScanNoise sums =
        new ScanNoise(
            new double[n],
            new double[n],
            new double[n],
            new double[pairs[0].length],
            new double[model.units().count()],
            kind(block));
    for (ObservedFits.Pattern pattern : ObservedFits.patterns(block, model)) {
      if (MissingDataRule.HALF.suffices(pattern.rows().length, n)) {
        LeastSquares fitter = pattern.fitter(model, block);
        double[] shares = fitter.nullResidualShares();
        int[] whitenedRows = fitter.whitening.whitenedRows();
        pattern.forEach(
            block,
            (values, place) -> {
              double[] residuals = fitter.nullResiduals(values);
              double squares = Vectors.dot(residuals, residuals);
              if (!LocationFit.isRounding(squares, values)) {
                double variance = squares / Arrays.stream(shares).sum();
                double[] relative = new double[n];
                for (int k = 0; k < whitenedRows.length; k++) {
                  int r = whitenedRows[k];
                  if (shares[r] > Basis.COLLINEAR) {
                    relative[pattern.rows()[k]] = residuals[r] / Math.sqrt(variance * shares[r]);
                    sums.counts[pattern.rows()[k]]++;
                  }
                }
                sums.add(relative, pairs);
                if (model.isSigned() && fitter.isEstimable()) {
                  sums.addTerms(
                      fitter.whitening.sums(fitter.tested.get(0), residuals),
                      fitter.whitening.units);
                }
              }
            });
      }
    }
    return sums;
  }

  public ScanNoise plus(ScanNoise other) {
    return new ScanNoise(
        Vectors.sum(counts, other.counts),
        Vectors.sum(sizes, other.sizes),
        Vectors.sum(squares, other.squares),
        Vectors.sum(products, other.products),
        Vectors.sum(terms, other.terms),
        ObjectUtils.max(kind, other.kind));
  }

  /** 1/σ², by row. A scan of which nothing is known counts as a typical one. */
  public double[] weights(Units units) {
    double[] logs = Vectors.of(counts.length, row -> Math.log(sizes[row] / counts[row]));
    double typical = new Median().evaluate(logs);
    double[] relative =
        Vectors.of(logs.length, row -> Math.max(Math.log(LEAST_NOISE), logs[row] - typical));
    double variance = Math.pow(Moments.ofFinite(relative).standardDeviation(), 2);
    double chance = CHANCE_VARIANCE * meanSquaredCosine(units);
    double reliability = variance > chance ? 1 - chance / variance : 0;
    return Vectors.of(
        logs.length,
        row -> Double.isNaN(relative[row]) ? 1 : Math.exp(-2 * reliability * relative[row]));
  }

  /** Σσ²·Σσ⁻²/n²: how many times as much information those weights would give. */
  public double gain(Units units) {
    double[] weights = weights(units);
    return StatUtils.mean(weights) * Arrays.stream(weights).map(w -> 1 / w).sum() / weights.length;
  }

  /** c, the variance of the mean of a map of z when the units' signs are flipped at random. */
  public double sharedVariance() {
    // Its last digits depend on the order in which a cluster adds the tiles.
    return (float) (Vectors.dot(terms, terms) / Math.pow(Math.max(1, StatUtils.max(counts)), 2));
  }

  private void addTerms(double[] own, int[] units) {
    double length = Math.sqrt(Vectors.dot(own, own));
    for (int g = 0; length > 0 && g < own.length; g++) {
      terms[units[g]] += own[g] / length;
    }
  }

  private double meanSquaredCosine(Units units) {
    int[][] pairs = pairs(units);
    return Moments.ofFinite(
            Vectors.of(
                products.length,
                k -> products[k] * products[k] / (squares[pairs[0][k]] * squares[pairs[1][k]])))
        .mean();
  }

  private void add(double[] relative, int[][] pairs) {
    for (int row = 0; row < relative.length; row++) {
      sizes[row] += Math.abs(relative[row]);
      squares[row] += relative[row] * relative[row];
    }
    for (int k = 0; k < products.length; k++) {
      products[k] += relative[pairs[0][k]] * relative[pairs[1][k]];
    }
  }

  /** The first rows and the second rows of all pairs of different units, or of some thousands. */
  private static int[][] pairs(Units units) {
    int[] unit = units.ofRow();
    int n = unit.length;
    int offsets = Math.max(1, Math.min(n / 2, PAIRS / n));
    IntUnaryOperator partner = k -> (k % n + n / 2 - k / n * (n / 2) / offsets) % n;
    int[] apart =
        IntStream.range(0, n * offsets)
            .filter(k -> unit[k % n] != unit[partner.applyAsInt(k)])
            .toArray();
    return new int[][] {
      IntStream.of(apart).map(k -> k % n).toArray(), IntStream.of(apart).map(partner).toArray()
    };
  }

  private static Kind kind(Block block) {
    Kind kind = Kind.BINARY;
    for (int i = 0; i < block.sites().size() && kind != Kind.CONTINUOUS; i++) {
      double[] distinct = Vectors.distinct(block.column(i));
      if (distinct.length > 2) {
        kind =
            Arrays.stream(distinct).allMatch(x -> x >= 0 && x == Math.rint(x))
                ? Kind.COUNTS
                : Kind.CONTINUOUS;
      }
    }
    return kind;
  }
}
