package napa.procedure.published;

import java.util.Arrays;
import java.util.stream.IntStream;
import napa.geometry.Domain;
import napa.math.Vectors;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;

/** The published priors over all pairs, and GAP by sorting, straight from their formulas. */
final class PlainPublished {
  private PlainPublished() {}

  static double distance(Domain domain, int i, int j) {
    double squared = 0;
    for (int axis = 0; axis < domain.dimensions(); axis++) {
      squared += Math.pow(domain.position(i, axis) - domain.position(j, axis), 2);
    }
    return Math.sqrt(squared);
  }

  /** NAPA's π, or LAWS's if h_U is infinite. */
  static double[] priors(
      Domain domain, double[] p, double[] aux, double tau, double hs, double hu) {
    return Vectors.of(
        p.length,
        i -> {
          int[] series =
              IntStream.range(0, p.length)
                  .filter(j -> domain.series(j) == domain.series(i))
                  .toArray();
          double[] d =
              Arrays.stream(series).mapToDouble(j -> distance(domain, i, j) / hs).toArray();
          double[] u =
              Arrays.stream(series).mapToDouble(j -> Math.abs(aux[i] - aux[j]) / hu).toArray();
          double rho = Double.isInfinite(hu) ? 0 : new PearsonsCorrelation().correlation(d, u);
          double all = 0;
          double large = 0;
          for (int k = 0; k < series.length; k++) {
            double v =
                Math.exp(
                    -(d[k] * d[k] - 2 * rho * d[k] * u[k] + u[k] * u[k]) / (2 * (1 - rho * rho)));
            all += v;
            large += p[series[k]] >= tau ? v : 0;
          }
          return clamp(1 - large / ((1 - tau) * all));
        });
  }

  static double[] gapWeights(double[] p, double[] u, double tau, double alpha) {
    int m = p.length;
    double low = Arrays.stream(u).min().orElseThrow();
    double step = (Arrays.stream(u).max().orElseThrow() - low) / 80;
    double[] best = Vectors.filled(m, 1);
    int most = 0;
    for (int a = 1; a < 80; a++) {
      for (int b = a + 1; b < 80; b++) {
        int[] group = new int[m];
        double[] size = new double[3];
        double[] large = new double[3];
        for (int i = 0; i < m; i++) {
          group[i] = u[i] <= low + a * step ? 0 : u[i] <= low + b * step ? 1 : 2;
          size[group[i]]++;
          large[group[i]] += p[i] >= tau ? 1 : 0;
        }
        double[] odds =
            Vectors.of(3, g -> 1 / (1 / clamp(1 - large[g] / (size[g] * (1 - tau))) - 1));
        double[] weights = Vectors.of(m, i -> m * odds[group[i]] / Vectors.dot(size, odds));
        double[] sorted =
            IntStream.range(0, m)
                .mapToDouble(i -> Math.min(1, p[i] / weights[i]))
                .sorted()
                .toArray();
        int count =
            IntStream.rangeClosed(1, m).filter(k -> sorted[k - 1] <= alpha * k / m).max().orElse(0);
        if (size[0] * size[1] * size[2] > 0 && count > most) {
          most = count;
          best = weights;
        }
      }
    }
    return best;
  }

  private static double clamp(double prior) {
    return Math.max(1e-5, Math.min(1 - 1e-5, prior));
  }
}
