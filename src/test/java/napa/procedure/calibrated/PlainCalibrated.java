package napa.procedure.calibrated;

import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import napa.geometry.Domain;
import napa.math.Vectors;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.ranking.NaturalRanking;

/**
 * Steps 2 to 7 of calibrated over all pairs, straight from their formulas. Labelling 0 is observed,
 * and direction 0 is up.
 */
final class PlainCalibrated {
  private static final double[] LEVELS = Vectors.of(88 * 8 + 1, j -> Math.pow(2, j / 8.0 - 64));
  private static final List<String> NAMES =
      List.of("flat", "auxiliary", "joint", "local", "region", "wide-region");
  private static final int[] BOTH = {0, 1};

  final double globalP;
  double[] q;
  String weighting;

  private final Domain domain;
  private final int m;
  private final int shuffles;
  private final double[] sought;
  private final double[][] k;
  private final double[][] g;
  private final double[][] c;
  private final List<double[][]> regions;
  private final double[] sigmas;

  /** p_w by weighting and location, and M by weighting and direction. */
  private record Weighed(double[] z, double[][] x, double[][] mass) {
    long count(int w, double limit, int[] directions) {
      long count = 0;
      for (int i = 0; i < z.length; i++) {
        count +=
            x[w][i] <= limit && (directions.length == 2 || directions[0] == direction(i)) ? 1 : 0;
      }
      return count;
    }

    double mass(int w, int[] directions) {
      return Arrays.stream(directions).mapToDouble(d -> mass[w][d]).sum();
    }

    int direction(int i) {
      return z[i] > 0 ? 0 : 1;
    }
  }

  private final List<Weighed> labellings;

  /**
   * Decides.
   *
   * @param z by labelling
   * @param exact the observed z before it was rounded for the journey
   */
  PlainCalibrated(
      Domain domain,
      List<double[]> z,
      double[] exact,
      double[] u,
      double hs,
      double l,
      double[] sought) {
    this.domain = domain;
    this.sought = sought;
    m = u.length;
    shuffles = z.size() - 1;
    double[] score =
        Arrays.stream(new NaturalRanking().rank(u))
            .map(rank -> new NormalDistribution().inverseCumulativeProbability((rank - 0.5) / m))
            .map(value -> Math.max(-3, Math.min(3, value)))
            .toArray();
    k = new double[m][m];
    for (int i = 0; i < m; i++) {
      for (int j = 0; j < m; j++) {
        for (int knot = -6; knot <= 6 && i != j; knot++) {
          k[i][j] +=
              Math.max(0, 1 - Math.abs(2 * score[i] - knot))
                  * Math.max(0, 1 - Math.abs(2 * score[j] - knot));
        }
      }
    }
    g = gaussian(hs / 2, Double.POSITIVE_INFINITY, 0);
    c = gaussian(2 * l, 6.01 * l, 0);
    regions = List.of(gaussian(2 * l, 10.002 * l, 1), gaussian(4 * l, 20.004 * l, 1));
    sigmas =
        Vectors.of(
            3,
            kind ->
                Math.sqrt(
                    z.stream()
                            .skip(1)
                            .map(one -> question(kind, one))
                            .mapToDouble(e -> Vectors.dot(e, e))
                            .sum()
                        / m
                        / shuffles));
    labellings = z.stream().map(this::weigh).toList();
    double[] least = Vectors.of(z.size(), this::least);
    globalP = Arrays.stream(least).filter(value -> value <= least[0]).count() / (shuffles + 1.0);
    decide(weigh(exact));
  }

  private double[][] gaussian(double width, double cutoff, double own) {
    double[][] kernel = new double[m][m];
    for (int i = 0; i < m; i++) {
      for (int j = 0; j < m; j++) {
        double value = domain.series(i) == domain.series(j) ? 1 : 0;
        for (int axis = 0; axis < domain.dimensions(); axis++) {
          double gap = Math.abs(domain.position(i, axis) - domain.position(j, axis));
          value *= gap > cutoff ? 0 : Math.exp(-gap * gap / (2 * width * width));
        }
        kernel[i][j] = i == j ? own : value;
      }
    }
    return kernel;
  }

  /** e, and then the two regions' s. */
  private double[] question(int kind, double[] z) {
    double[] clipped = Arrays.stream(z).map(value -> Math.max(-8, Math.min(8, value))).toArray();
    double[][] kernel = kind == 0 ? c : regions.get(kind - 1);
    return Vectors.of(
        m,
        i ->
            Vectors.dot(kernel[i], clipped)
                / Math.sqrt(
                    kind == 0 ? 1 + Arrays.stream(c[i]).sum() : Vectors.dot(kernel[i], kernel[i])));
  }

  private double[] factor(int kind, int direction, double[] z) {
    double[] e = question(kind, z);
    double[] x = Vectors.of(m, i -> (direction == 0 ? 1 : -1) * e[i] / sigmas[kind]);
    if (kind == 0) {
      return Vectors.of(m, i -> 1 / (1 + Math.exp(-1.5 * (x[i] - 6))));
    }
    double[] logistic = Vectors.of(m, i -> 1 / (1 + Math.exp(-4 * (x[i] - 4.5))));
    double[][] kernel = regions.get(kind - 1);
    return Vectors.of(m, i -> Vectors.dot(kernel[i], logistic) / Arrays.stream(kernel[i]).sum());
  }

  private Weighed weigh(double[] z) {
    double[] p = Vectors.of(m, i -> Erf.erfc(Math.abs(z[i]) / Math.sqrt(2)));
    double[][] hits = {
      Vectors.of(m, j -> p[j] <= 0.1 && z[j] > 0 ? 1 : 0),
      Vectors.of(m, j -> p[j] <= 0.1 && z[j] < 0 ? 1 : 0)
    };
    double[][] factors = new double[6][];
    Arrays.setAll(factors, at -> factor(at / 2, at % 2, z));
    Weighed weighed = new Weighed(z, new double[6][m], new double[6][2]);
    double[][] largest = new double[6][2];
    for (int at = 0; at < m; at++) {
      int i = at;
      double[] r0 = rate(j -> j == i ? 0 : 1, hits, new double[] {0.05, 0.05});
      double[] rU = rate(j -> k[i][j], hits, r0);
      double[] rS = rate(j -> g[i][j], hits, r0);
      double[] o = Vectors.of(2, d -> odds(rS, 0.01)[d] * odds(rU, 0.01)[d] / odds(r0, 0.01)[d]);
      double[] rJ =
          rate(j -> g[i][j] * k[i][j], hits, Vectors.of(2, d -> (o[d] + 0.05) / (1 + o[0] + o[1])));
      for (int d = 0; d < 2; d++) {
        double auxiliary = odds(rU, 0.001)[d] / Math.max(odds(r0, 0.01)[d], 0.15);
        double joint = odds(rJ, 0.001)[d] / Math.max(odds(r0, 0.01)[d], 0.15);
        double[] weights = {
          1,
          auxiliary,
          joint,
          joint * factors[d][i],
          auxiliary * factors[2 + d][i],
          auxiliary * factors[4 + d][i]
        };
        for (int w = 0; w < 6; w++) {
          double weight = sought[d] * weights[w];
          if (d == weighed.direction(i)) {
            boolean out = w == 0 ? z[i] == 0 : p[i] > 0.5;
            weighed.x[w][i] = out ? Double.POSITIVE_INFINITY : p[i] / weight;
          }
          weighed.mass[w][d] += w == 0 ? weight / 2 : p[i] > 0.5 ? weight : 0;
          largest[w][d] = w == 0 ? 0 : Math.max(largest[w][d], weight);
        }
      }
    }
    IntStream.range(0, 12).forEach(at -> weighed.mass[at / 2][at % 2] += largest[at / 2][at % 2]);
    return weighed;
  }

  private double[] rate(IntToDoubleFunction kernel, double[][] hits, double[] prior) {
    double[] v = Vectors.of(m, kernel);
    return Vectors.of(
        2, d -> (Vectors.dot(v, hits[d]) + 10 * prior[d]) / (Arrays.stream(v).sum() + 10));
  }

  private static double[] odds(double[] r, double floor) {
    double nulls = 1 - (r[0] + r[1] - 0.1) / 0.9;
    double[] pi = Vectors.of(2, d -> Math.max(r[d] - 0.05 * nulls, floor));
    return Vectors.of(2, d -> pi[d] / Math.max(1 - pi[0] - pi[1], 0.05));
  }

  /** V/R of one labelling, judged by all but the one numbered {@code number}. */
  private double ratio(Weighed own, int number, int w, double x, int[] directions) {
    double level = Arrays.stream(LEVELS).filter(value -> value >= x).findFirst().orElse(Double.NaN);
    long found = own.count(w, x, directions);
    if (Double.isNaN(level) || found == 0) {
      return Double.POSITIVE_INFINITY;
    }
    double excess =
        IntStream.rangeClosed(0, shuffles)
            .filter(other -> other != number)
            .mapToObj(labellings::get)
            .mapToDouble(
                other -> other.count(w, level, directions) - other.mass(w, directions) * level)
            .average()
            .orElseThrow();
    return (w >= 4 ? 2 : 1) * (own.mass(w, directions) * x + Math.max(0, excess)) / found;
  }

  private double least(int number) {
    Weighed own = labellings.get(number);
    return IntStream.range(0, 4)
        .boxed()
        .flatMapToDouble(
            w ->
                IntStream.range(0, LEVELS.length)
                    .filter(
                        j ->
                            own.count(w, LEVELS[j], BOTH)
                                > (j == 0 ? 0 : own.count(w, LEVELS[j - 1], BOTH)))
                    .mapToDouble(j -> ratio(own, number, w, LEVELS[j], BOTH)))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private void decide(Weighed own) {
    long most = -1;
    for (int at = 0; at < 6; at++) {
      int w = at;
      double[] x = own.x[w];
      double[] overall = Vectors.of(m, i -> ratio(own, 0, w, x[i], BOTH));
      double[] within = Vectors.of(m, i -> ratio(own, 0, w, x[i], new int[] {own.direction(i)}));
      double[] larger =
          Vectors.of(
              m,
              i ->
                  Math.max(
                      leastAmong(overall, j -> x[j] >= x[i]),
                      leastAmong(
                          within, j -> x[j] >= x[i] && own.direction(j) == own.direction(i))));
      long found = Arrays.stream(larger).filter(value -> value <= 0.05).count();
      if (found > most) {
        most = found;
        q = Arrays.stream(larger).map(value -> Math.max(value, globalP)).toArray();
        weighting = NAMES.get(w);
      }
    }
  }

  private double leastAmong(double[] ratios, IntPredicate among) {
    return IntStream.range(0, m).filter(among).mapToDouble(j -> ratios[j]).reduce(1, Math::min);
  }
}
