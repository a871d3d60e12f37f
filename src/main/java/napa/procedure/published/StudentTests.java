package napa.procedure.published;

import static napa.shard.Column.AUXILIARY;
import static napa.shard.Column.CASE_DF;
import static napa.shard.Column.CASE_SQUARED_SE;
import static napa.shard.Column.CONTROL_DF;
import static napa.shard.Column.CONTROL_SQUARED_SE;
import static napa.shard.Column.CONTROL_WEIGHT;
import static napa.shard.Column.DF;
import static napa.shard.Column.DIFFERENCE;
import static napa.shard.Column.MEAN_CASE;
import static napa.shard.Column.MEAN_CONTROL;
import static napa.shard.Column.P;
import static napa.shard.Column.SPREAD;
import static napa.shard.Column.STATISTIC;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import napa.math.Moments;
import napa.math.Tails;
import napa.math.Vectors;
import napa.model.Regression;
import napa.procedure.Question;
import napa.shard.Column;
import napa.shard.Shards;
import napa.shard.Tile;

/**
 * What the published procedures take where the paper has no statistics: the HC2 t, its two-sided p,
 * and the precision-weighted mean U of the groups.
 *
 * <p>With squared standard errors a and b, noise in the share f = a/(a + b) ties U to t and makes
 * the test liberal far out in the tail. So f is shrunk towards its mean over all locations, and so
 * is the control mean's weight in U, which without covariates is f. Pairs and ready-made tests come
 * with their own statistics, and pass through.
 */
record StudentTests(Shards<Tile> tiles) {

  private record Shares(Moments f, Moments controlWeight, Moments noise) implements Serializable {}

  static StudentTests of(Question question) {
    if (question.design() instanceof Regression model && model.isSigned() && !model.ofMean()) {
      // As with two groups, U loses its mean tie to the estimate.
      double tie =
          Moments.merged(question.tiles().collect(tile -> Moments.of(tile.get(Column.TIE)))).mean();
      return new StudentTests(
          question
              .tiles()
              .map(
                  tile ->
                      tile.with(
                          AUXILIARY,
                          i ->
                              tile.get(AUXILIARY)[i]
                                  - tie * tile.get(Column.ESTIMATE)[i] / tile.get(SPREAD)[i])));
    }
    if (question.design().givesTests()) {
      return new StudentTests(question.tiles());
    }
    List<Shares> parts = question.tiles().collect(StudentTests::shares);
    Moments f = merged(parts, Shares::f);
    double weight = merged(parts, Shares::controlWeight).mean();
    double noise = merged(parts, Shares::noise).mean();

    double variance = f.squares() / f.count();
    double kept = variance > noise ? 1 - noise / variance : 0;
    return new StudentTests(
        question.tiles().map(tile -> test(tile, f.mean(), weight, kept)).keep());
  }

  /** The tests with nothing shrunk. */
  static Tile welch(Tile tile) {
    return test(tile, 0, 0, 1);
  }

  private static Tile test(Tile tile, double meanShare, double meanWeight, double kept) {
    double[] a = tile.get(CASE_SQUARED_SE);
    double[] b = tile.get(CONTROL_SQUARED_SE);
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
    double[] a = tile.get(CASE_SQUARED_SE);
    double[] b = tile.get(CONTROL_SQUARED_SE);

    double[] df1 = tile.get(CASE_DF);
    double[] df2 = tile.get(CONTROL_DF);
    int size = tile.size();
    double[] f = Vectors.of(size, i -> a[i] / (a[i] + b[i]));
    return new Shares(
        Moments.of(f),
        Moments.of(tile.get(CONTROL_WEIGHT)),
        Moments.of(
            Vectors.of(size, i -> 2 * (1 / df1[i] + 1 / df2[i]) * Math.pow(f[i] * (1 - f[i]), 2))));
  }
}
