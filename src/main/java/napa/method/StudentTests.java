package napa.method;

import static napa.stage.Column.AUXILIARY;
import static napa.stage.Column.CASE_DF;
import static napa.stage.Column.CASE_ERROR;
import static napa.stage.Column.CONTROL_DF;
import static napa.stage.Column.CONTROL_ERROR;
import static napa.stage.Column.CONTROL_WEIGHT;
import static napa.stage.Column.DF;
import static napa.stage.Column.DIFFERENCE;
import static napa.stage.Column.MEAN_CASE;
import static napa.stage.Column.MEAN_CONTROL;
import static napa.stage.Column.N_CASE;
import static napa.stage.Column.N_CONTROL;
import static napa.stage.Column.P;
import static napa.stage.Column.SPREAD;
import static napa.stage.Column.STATISTIC;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import napa.math.Moments;
import napa.math.Tails;
import napa.math.Vectors;
import napa.stage.Shards;
import napa.stage.Tile;

/**
 * Welch's t, its two-sided p, and the precision-weighted mean U of the groups.
 *
 * <p>With squared standard errors a and b, noise in the share f = a/(a + b) ties U to t and makes
 * the test liberal far out in the tail. So f is shrunk towards its mean over all locations, and so
 * is the control mean's weight in U, which without covariates is f. Pairs and ready-made tests come
 * with their own statistics, and pass through.
 *
 * @param kept the share of f's variation over the locations that is kept as real
 * @param varianceRatio the typical factor between the groups' variances, beyond sampling noise
 * @param smallerGroup the mean size of the smaller group
 */
record StudentTests(Shards<Tile> tiles, double kept, double varianceRatio, double smallerGroup) {
  private static final int SMALL_GROUP = 50;

  private record Shares(
      Moments f, Moments controlWeight, Moments noise, Moments excessLogRatio, Moments smallerGroup)
      implements Serializable {}

  static StudentTests of(Evidence evidence) {
    if (evidence.design.givesTests()) {
      return new StudentTests(evidence.tiles, 0, 1, Double.NaN);
    }
    List<Shares> parts = evidence.tiles.collect(StudentTests::shares);
    Moments f = merged(parts, Shares::f);
    double weight = merged(parts, Shares::controlWeight).mean();
    double noise = merged(parts, Shares::noise).mean();
    double excess = merged(parts, Shares::excessLogRatio).mean();
    double variance = f.squares() / f.count();
    double kept = variance > noise ? 1 - noise / variance : 0;
    return new StudentTests(
        evidence.tiles.map(tile -> test(tile, f.mean(), weight, kept)).keep(),
        kept,
        Math.exp(excess),
        merged(parts, Shares::smallerGroup).mean());
  }

  /** Whether shuffled labels are a poor picture of these groups. */
  boolean areSmallAndUnequal() {
    return smallerGroup < SMALL_GROUP && varianceRatio > 2;
  }

  /**
   * Whether the ratio of the variances changes so much from place to place that f keeps its noise.
   * In small groups U then follows t, and must not weight it.
   */
  boolean tieAuxiliaryToT() {
    return areSmallAndUnequal() && kept > 0.9;
  }

  /** The tests with nothing shrunk. */
  static Tile welch(Tile tile) {
    return test(tile, 0, 0, 1);
  }

  private static Tile test(Tile tile, double meanShare, double meanWeight, double kept) {
    double[] a = tile.get(CASE_ERROR);
    double[] b = tile.get(CONTROL_ERROR);
    double[] df1 = tile.get(CASE_DF);
    double[] df2 = tile.get(CONTROL_DF);
    int size = tile.size();
    double[] f = Vectors.of(size, i -> meanShare + kept * (a[i] / (a[i] + b[i]) - meanShare));
    double[] w =
        Vectors.of(size, i -> meanWeight + kept * (tile.get(CONTROL_WEIGHT)[i] - meanWeight));
    double[] t = Vectors.of(size, i -> tile.get(DIFFERENCE)[i] / Math.sqrt(a[i] + b[i]));
    double[] df =
        Vectors.of(size, i -> 1 / (f[i] * f[i] / df1[i] + (1 - f[i]) * (1 - f[i]) / df2[i]));
    return tile.with(STATISTIC, t)
        .with(DF, df)
        .with(P, i -> Tails.student(t[i], df[i]))
        .with(
            AUXILIARY,
            i ->
                ((1 - w[i]) * tile.get(MEAN_CASE)[i] + w[i] * tile.get(MEAN_CONTROL)[i])
                    / tile.get(SPREAD)[i]);
  }

  private static Moments merged(List<Shares> parts, Function<Shares, Moments> field) {
    return Moments.merged(parts.stream().map(field).toList());
  }

  private static Shares shares(Tile tile) {
    double[] a = tile.get(CASE_ERROR);
    double[] b = tile.get(CONTROL_ERROR);
    double[] n1 = tile.get(N_CASE);
    double[] n2 = tile.get(N_CONTROL);
    double[] df1 = tile.get(CASE_DF);
    double[] df2 = tile.get(CONTROL_DF);
    int size = tile.size();
    double[] f = Vectors.of(size, i -> a[i] / (a[i] + b[i]));
    return new Shares(
        Moments.of(f),
        Moments.of(tile.get(CONTROL_WEIGHT)),
        Moments.of(
            Vectors.of(size, i -> 2 * (1 / df1[i] + 1 / df2[i]) * Math.pow(f[i] * (1 - f[i]), 2))),
        Moments.of(
            Vectors.of(size, i -> excessLogRatio(a[i] * n1[i] / (b[i] * n2[i]), df1[i], df2[i]))),
        Moments.of(Vectors.of(size, i -> Math.min(n1[i], n2[i]))));
  }

  /** The size of a variance ratio's log, less the mean size that equal normal variances give. */
  private static double excessLogRatio(double ratio, double df1, double df2) {
    double noise = Math.sqrt(2 / Math.PI * (logVarianceNoise(df1) + logVarianceNoise(df2)));
    return Math.min(Math.abs(Math.log(ratio)), Math.log(100)) - noise;
  }

  /** The start of the series for the trigamma function at df/2. */
  private static double logVarianceNoise(double df) {
    double inverse = 2 / df;
    return inverse * (1 + inverse * (0.5 + inverse / 6));
  }
}
