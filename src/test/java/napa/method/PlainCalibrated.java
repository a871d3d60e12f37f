package napa.method;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import napa.math.Vectors;
import napa.space.Domain;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.ranking.NaturalRanking;

/**
 * Steps 2 to 7 of calibrated over all pairs, straight from their formulas. Labelling 0 is observed.
 */
final class PlainCalibrated {
  private static final double[] LEVELS = Vectors.of(88 * 8 + 1, j -> Math.pow(2, j / 8.0 - 64));

  final double globalP;
  double[] q;
  String weighting;

  private final int m;
  private final int labellings;
  private final double[][] k;
  private final double[][] g;
  private final double[][] c;

  /** By labelling, then weighting. */
  private final double[][][] weighted;

  private final double[][] mass;

  PlainCalibrated(
      Domain domain,
      List<double[]> t,
      List<double[]> p,
      double[] u,
      double hs,
      double spacing,
      double[] sought) {
    m = u.length;
    labellings = t.size();
    double[] z =
        Arrays.stream(new NaturalRanking().rank(u))
            .map(
                r ->
                    Math.max(
                        -3,
                        Math.min(
                            3,
                            new NormalDistribution().inverseCumulativeProbability((r - 0.5) / m))))
            .toArray();
    k = new double[m][m];
    g = new double[m][m];
    c = new double[m][m];
    for (int i = 0; i < m; i++) {
      for (int j = 0; j < m; j++) {
        for (int knot = -6; knot <= 6 && i != j; knot++) {
          k[i][j] +=
              Math.max(0, 1 - Math.abs(2 * z[i] - knot))
                  * Math.max(0, 1 - Math.abs(2 * z[j] - knot));
        }
        double squared =
            i == j || domain.series(i) != domain.series(j)
                ? Double.POSITIVE_INFINITY
                : Math.pow(PlainPublished.distance(domain, i, j), 2);
        g[i][j] = Math.exp(-squared / (2 * hs * hs / 4));
        c[i][j] = Math.exp(-squared / (8 * spacing * spacing));
        for (int axis = 0; axis < domain.dimensions(); axis++) {
          c[i][j] *=
              Math.abs(domain.position(i, axis) - domain.position(j, axis)) > 6.01 * spacing
                  ? 0
                  : 1;
        }
      }
    }
    List<double[]> e = t.stream().map(this::evidence).toList();
    double sigma =
        Math.sqrt(
            e.stream().skip(1).mapToDouble(row -> Vectors.dot(row, row)).sum()
                / m
                / (labellings - 1));
    weighted = new double[labellings][4][m];
    mass = new double[labellings][4];
    for (int l = 0; l < labellings; l++) {
      weigh(l, t.get(l), p.get(l), e.get(l), sigma, sought);
    }
    double[] least = Vectors.of(labellings, this::least);
    globalP = Arrays.stream(least).filter(value -> value <= least[0]).count() / (double) labellings;
    decide();
  }

  private double[] evidence(double[] t) {
    double[] clipped = Arrays.stream(t).map(value -> Math.max(-8, Math.min(8, value))).toArray();
    return Vectors.of(
        m, i -> Vectors.dot(c[i], clipped) / Math.sqrt(1 + Arrays.stream(c[i]).sum()));
  }

  private void weigh(int l, double[] t, double[] p, double[] e, double sigma, double[] sought) {
    double[][] hits = {
      Vectors.of(m, j -> p[j] <= 0.1 && t[j] > 0 ? 1 : 0),
      Vectors.of(m, j -> p[j] <= 0.1 && t[j] < 0 ? 1 : 0)
    };
    double[] largest = new double[4];
    for (int at = 0; at < m; at++) {
      int i = at;
      double[] r0 = rate(j -> j == i ? 0 : 1, hits, new double[] {0.05, 0.05});
      double[] rU = rate(j -> k[i][j], hits, r0);
      double[] rS = rate(j -> g[i][j], hits, r0);
      double[] o = Vectors.of(2, d -> odds(rS, 0.01)[d] * odds(rU, 0.01)[d] / odds(r0, 0.01)[d]);
      double[] rJ =
          rate(j -> g[i][j] * k[i][j], hits, Vectors.of(2, d -> (o[d] + 0.05) / (1 + o[0] + o[1])));
      double[] joint =
          Vectors.of(2, d -> sought[d] * odds(rJ, 0.001)[d] / Math.max(odds(r0, 0.01)[d], 0.15));
      double[][] weights = {
        sought,
        Vectors.of(2, d -> sought[d] * odds(rU, 0.001)[d] / Math.max(odds(r0, 0.01)[d], 0.15)),
        joint,
        Vectors.of(2, d -> joint[d] / (1 + Math.exp(-1.5 * ((d == 0 ? 1 : -1) * e[i] / sigma - 6))))
      };
      for (int w = 0; w < 4; w++) {
        double mean = (weights[w][0] + weights[w][1]) / 2;
        weighted[l][w][i] =
            w > 0 && p[i] > 0.5 ? Double.POSITIVE_INFINITY : p[i] / weights[w][t[i] > 0 ? 0 : 1];
        mass[l][w] += w == 0 ? mean : p[i] > 0.5 ? mean / 0.5 : 0;
        largest[w] = Math.max(largest[w], mean);
      }
    }
    IntStream.range(1, 4).forEach(w -> mass[l][w] += largest[w] / 0.5);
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

  private int count(int l, int w, double x) {
    int count = 0;
    for (double value : weighted[l][w]) {
      count += value <= x ? 1 : 0;
    }
    return count;
  }

  private double falseCount(int l, int w, double x) {
    double level = Arrays.stream(LEVELS).filter(value -> value >= x).findFirst().orElse(Double.NaN);
    double excess =
        w == 0
            ? 0
            : IntStream.range(1, labellings)
                .filter(s -> s != l)
                .mapToDouble(s -> count(s, w, level) - mass[s][w] * level)
                .average()
                .orElseThrow();
    return Double.isNaN(level) ? Double.POSITIVE_INFINITY : mass[l][w] * x + Math.max(0, excess);
  }

  private double least(int l) {
    return IntStream.range(0, 4)
        .mapToDouble(
            w ->
                Arrays.stream(LEVELS)
                    .filter(x -> count(l, w, x) > 0)
                    .map(x -> falseCount(l, w, x) / count(l, w, x))
                    .min()
                    .orElse(Double.POSITIVE_INFINITY))
        .min()
        .orElseThrow();
  }

  private void decide() {
    long most = -1;
    for (int at = 0; at < 4; at++) {
      int w = at;
      double[] x = weighted[0][w];
      double[] ratio = Vectors.of(m, i -> falseCount(0, w, x[i]) / count(0, w, x[i]));
      double[] own =
          Vectors.of(
              m,
              i ->
                  IntStream.range(0, m)
                      .filter(j -> x[j] >= x[i])
                      .mapToDouble(j -> ratio[j])
                      .reduce(1, Math::min));
      long found = Arrays.stream(own).filter(value -> value <= 0.05).count();
      if (found > most) {
        most = found;
        q = Arrays.stream(own).map(value -> Math.max(value, globalP)).toArray();
        weighting = List.of("flat", "auxiliary", "joint", "local").get(w);
      }
    }
  }
}
