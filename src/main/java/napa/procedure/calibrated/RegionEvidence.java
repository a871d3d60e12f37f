package napa.procedure.calibrated;

import napa.geometry.KernelSums;
import napa.geometry.Smoother;
import napa.math.Vectors;

/**
 * Step 4: the evidence of a whole region, the location itself included. Both of its sums are
 * smooth, so everything between them stays on the kernel's nodes.
 *
 * <pre>
 * s = G[z] / √(G²[1])        factor = G[logistic(4·(±s/σ − 4.5))] / G[1]
 * </pre>
 */
final class RegionEvidence {
  private static final double SLOPE = 4;
  private static final double EXP_MIDPOINT = Math.exp(SLOPE * 4.5);

  private final Smoother kernel;

  /** By node: how many locations it stands for, 1/√(G²[1]) and 1/G[1]. */
  private final double[] locations;

  private final double[] perNoise;
  private final double[] perTotal;

  RegionEvidence(Smoother kernel, int m) {
    this.kernel = kernel;
    this.locations = KernelSums.spread(kernel, Vectors.filled(m, 1)).cells();
    double[] noise = new KernelSums(kernel.squared(), 1, locations.clone()).blur().cells();
    double[] total = new KernelSums(kernel, 1, locations.clone()).blur().cells();
    this.perNoise = Vectors.of(noise.length, n -> locations[n] > 0 ? 1 / Math.sqrt(noise[n]) : 0);
    this.perTotal = Vectors.of(total.length, n -> locations[n] > 0 ? 1 / total[n] : 0);
  }

  /** s, from the clipped scores. */
  KernelSums evidence(double[] z) {
    KernelSums sums = KernelSums.spread(kernel, z).blur();
    for (int n = 0; n < perNoise.length; n++) {
      sums.cells()[n] *= perNoise[n];
    }
    return sums;
  }

  double meanSquare(double[] z) {
    double[] s = evidence(z).cells();
    return Vectors.dot(locations, Vectors.of(s.length, n -> s[n] * s[n])) / z.length;
  }

  /** What multiplies the auxiliary weight, in the channels up and down. */
  KernelSums factors(double[] z, double sigma) {
    double[] s = evidence(z).cells();
    KernelSums factors = new KernelSums(kernel, 2);
    double[] cells = factors.cells();
    for (int n = 0; n < s.length; n++) {
      if (locations[n] > 0) {
        ByDirection share = ByDirection.logistic(SLOPE / sigma * s[n], EXP_MIDPOINT);
        cells[2 * n] = locations[n] * share.up();
        cells[2 * n + 1] = locations[n] * share.down();
      }
    }
    factors.blur();
    for (int cell = 0; cell < cells.length; cell++) {
      cells[cell] *= perTotal[cell >> 1];
    }
    return factors;
  }
}
