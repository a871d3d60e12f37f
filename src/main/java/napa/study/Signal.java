package napa.study;

import java.io.Serializable;
import java.util.random.RandomGenerator;
import napa.geometry.Domain;
import napa.geometry.Locations;
import napa.math.Tails;
import napa.math.Vectors;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/** Where the groups' means differ, and by how much. */
interface Signal extends Serializable {

  /** The means of the first group and of the second. */
  double[][] means(Domain domain, Locations sites, RandomGenerator random);

  /**
   * The paper's model. A location has signal with probability π. There the first group's mean β1 is
   * uniform between two bounds, and the second's is β1 + Δ; elsewhere both are 0.
   */
  record Mixture(Field prior, double delta, double leastBeta, double mostBeta, boolean mixedSigns)
      implements Signal {
    static final double WEAK = 1 / Math.sqrt(5);
    static final double STRONG = 3 / Math.sqrt(20);

    static Mixture of(Field prior, double delta) {
      return new Mixture(prior, delta, -WEAK, WEAK, false);
    }

    @Override
    public double[][] means(Domain domain, Locations sites, RandomGenerator random) {
      double[] chance = prior.over(domain);
      double[][] means = new double[2][chance.length];
      for (int i = 0; i < chance.length; i++) {
        if (random.nextDouble() < chance[i]) {
          means[0][i] = leastBeta + random.nextDouble() * (mostBeta - leastBeta);
          means[1][i] = means[0][i] + (mixedSigns && random.nextBoolean() ? -delta : delta);
        }
      }
      return means;
    }

    /**
     * The true π(s, U), for independent normal noise and one sign of Δ. U is then normal with
     * variance 1, around 0 without signal and around (β1 + κ(β1 + Δ))/√(a + κ²b) with it.
     *
     * @param a the variance of the first group's mean; {@code b} is the second's, and κ = a/b
     */
    double posterior(double chance, double u, double a, double b) {
      double kappa = a / b;
      double scale = Math.sqrt(a + kappa * kappa * b);
      double low = (leastBeta * (1 + kappa) + kappa * delta) / scale;
      double high = (mostBeta * (1 + kappa) + kappa * delta) / scale;
      double signal = high > low ? between(low - u, high - u) / (high - low) : density(u - low);
      double posterior = chance * signal / (chance * signal + (1 - chance) * density(u));
      return Math.max(1e-5, Math.min(1 - 1e-5, posterior));
    }

    private static double density(double z) {
      return Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
    }

    private static double between(double low, double high) {
      double tails =
          low * high > 0
              ? Math.abs(Tails.normal(low) - Tails.normal(high))
              : 2 - Tails.normal(low) - Tails.normal(high);
      return tails / 2;
    }
  }

  /**
   * A shape added to the first group alone.
   *
   * @param softness the width by which it is smoothed, or 0; values under 0.05 then become 0
   */
  record Shape(Field shape, double softness, double height) implements Signal {
    @Override
    public double[][] means(Domain domain, Locations sites, RandomGenerator random) {
      double[] sharp = shape.over(domain);
      double[] soft = softness > 0 ? new Blur(sites, softness, 2 * softness).average(sharp) : sharp;
      return new double[][] {
        Vectors.of(soft.length, i -> Math.abs(soft[i]) < 0.05 ? 0 : height * soft[i]),
        new double[soft.length]
      };
    }
  }

  /**
   * The extremes of a new smooth field in each draw, blurred; values under 0.1 then become 0.
   *
   * @param size the σ of that field
   * @param share how much of it becomes ±1, or with {@code oneWay} +1
   */
  record Patches(double size, double share, boolean oneWay, double softness, double height)
      implements Signal {
    @Override
    public double[][] means(Domain domain, Locations sites, RandomGenerator random) {
      double[] field = new Blur(sites, size).noise(random);
      double[] strength = oneWay ? field : Vectors.of(field.length, i -> Math.abs(field[i]));
      double cut = new Percentile().evaluate(strength, 100 * (1 - share));
      double[] sharp =
          Vectors.of(
              field.length, i -> strength[i] <= cut ? 0 : oneWay ? 1 : Math.signum(field[i]));
      double[] soft = new Blur(sites, softness, 2 * softness).average(sharp);
      return new double[][] {
        Vectors.of(soft.length, i -> Math.abs(soft[i]) < 0.1 ? 0 : height * soft[i]),
        new double[soft.length]
      };
    }
  }
}
