package napa.study;

import java.util.random.RandomGenerator;
import napa.geometry.Axes;
import napa.geometry.Gaussian;
import napa.geometry.KernelSums;
import napa.geometry.Locations;
import napa.geometry.Smoother;
import napa.math.Vectors;

/** Gaussian smoothing, for making smooth noise and soft shapes. */
final class Blur {
  private final Smoother smoother;
  private final double[] noiseScale;

  Blur(Locations sites, double width, double cutoff) {
    Axes axes = Axes.of(sites.distinct(), sites.size(), true);

    smoother = new Gaussian(width, cutoff, 0, axes).over(sites, 1);
    // A Gaussian's square is a Gaussian narrower by √2.
    double[] variance =
        sums(
            new Gaussian(width / Math.sqrt(2), cutoff, 0, axes).over(sites, 1),
            Vectors.filled(sites.size(), 1));
    noiseScale = Vectors.of(sites.size(), i -> 1 / Math.sqrt(variance[i]));
  }

  Blur(Locations sites, double width) {
    this(sites, width, 4 * width);
  }

  /** Smooth noise with a variance of 1 everywhere, at the edges too. */
  double[] noise(RandomGenerator random) {
    double[] smooth = sums(smoother, Vectors.of(noiseScale.length, i -> random.nextGaussian()));
    return Vectors.of(smooth.length, i -> smooth[i] * noiseScale[i]);
  }

  double[] average(double[] values) {
    double[] sums = sums(smoother, values);
    double[] weights = sums(smoother, Vectors.filled(values.length, 1));
    return Vectors.of(values.length, i -> sums[i] / weights[i]);
  }

  private static double[] sums(Smoother smoother, double[] values) {
    double[] others = KernelSums.ofOthers(smoother, values);
    return Vectors.of(values.length, i -> others[i] + values[i]);
  }
}
