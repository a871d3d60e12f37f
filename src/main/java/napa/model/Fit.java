package napa.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import napa.math.Vectors;

/**
 * One labelling's fit, by location: all that a score is made from. A location's scale is arbitrary.
 * Where a shuffle leaves nothing to test, the variances are 0.
 *
 * @param effects the projection on each tested column of the basis
 * @param covariances theirs by the {@link Sandwich}, as a {@link PackedSymmetric}
 * @param upperVariance the part of the first one that comes from the rows that raise the estimate
 * @param squares the residuals' sum of squares
 * @param meanCovariance that of the mean with the first effect, over the residual variance; 0
 *     unless each unit is one row
 * @param levelCorrelation that of the units' means and scores; 0 unless the rows within units are
 *     fitted
 * @param lengths what an effect is divided by to give the coefficient
 * @param skewness ψ of the residuals under the null
 * @param patterns each location's place among the freedoms, of which there are few unless values
 *     are missing
 */
public record Fit(
    double[][] effects,
    double[][] covariances,
    double[] upperVariance,
    double[] squares,
    double[] meanCovariance,
    double[] levelCorrelation,
    double[] lengths,
    double[] skewness,
    DegreesOfFreedom[] freedoms,
    int[] patterns)
    implements Serializable {
  static Fit of(List<LocationFit> fits, int columns) {
    double[][] effects = new double[columns][];
    double[][] covariances = new double[PackedSymmetric.size(columns)][];
    Arrays.setAll(effects, s -> each(fits, fit -> fit.effects()[s]));
    Arrays.setAll(covariances, k -> each(fits, fit -> fit.covariance()[k]));
    // Equal freedoms of different gaps stay apart, since shuffles move the gaps between groups.
    IdentityHashMap<DegreesOfFreedom, Integer> places = new IdentityHashMap<>();
    int[] patterns =
        fits.stream()
            .mapToInt(fit -> places.computeIfAbsent(fit.freedom(), first -> places.size()))
            .toArray();
    DegreesOfFreedom[] freedoms = new DegreesOfFreedom[places.size()];
    places.forEach((freedom, place) -> freedoms[place] = freedom);
    return new Fit(
        effects,
        covariances,
        each(fits, LocationFit::upperVariance),
        each(fits, LocationFit::squares),
        each(fits, LocationFit::meanCovariance),
        each(fits, LocationFit::levelCorrelation),
        each(fits, LocationFit::length),
        each(fits, LocationFit::skewness),
        freedoms,
        patterns);
  }

  static double[] each(List<LocationFit> fits, ToDoubleFunction<LocationFit> part) {
    return Vectors.of(fits.size(), i -> part.applyAsDouble(fits.get(i)));
  }

  Fit select(int[] positions) {
    UnaryOperator<double[]> chosen = values -> Vectors.select(values, positions);
    return new Fit(
        Arrays.stream(effects).map(chosen).toArray(double[][]::new),
        Arrays.stream(covariances).map(chosen).toArray(double[][]::new),
        chosen.apply(upperVariance),
        chosen.apply(squares),
        chosen.apply(meanCovariance),
        chosen.apply(levelCorrelation),
        chosen.apply(lengths),
        chosen.apply(skewness),
        freedoms,
        Vectors.select(patterns, positions));
  }

  /** Room for the shuffles, which overwrite it one after another. */
  Fit blank() {
    return new Fit(
        new double[effects.length][size()],
        new double[covariances.length][size()],
        new double[size()],
        new double[size()],
        new double[size()],
        new double[size()],
        lengths,
        skewness.clone(),
        freedoms.clone(),
        patterns);
  }

  public int size() {
    return squares.length;
  }

  public DegreesOfFreedom freedom(int i) {
    return freedoms[patterns[i]];
  }

  /** s², least squares' variance of an effect. */
  public double residualVariance(int i) {
    return squares[i] / freedom(i).residualDf();
  }

  /** Wald's F, scaled as Hotelling's test has it. */
  double hotelling(int i) {
    double df = freedom(i).df();
    double wald =
        PackedSymmetric.wald(
            Vectors.of(effects.length, s -> effects[s][i]),
            Vectors.of(covariances.length, k -> covariances[k][i]));
    return wald * df / (df + effects.length - 1);
  }
}
