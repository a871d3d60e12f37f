package napa.method;

import java.io.Serializable;
import java.util.Map;
import napa.design.Shuffles;

/**
 * What a procedure is asked for.
 *
 * @param patchSize the most locations in one unit of the neighbourhood sums, without its halo
 */
public record Settings(
    double alpha,
    Alternative alternative,
    Kernel kernel,
    Map<Tuning, Double> tuning,
    int patchSize,
    Shuffles shuffles)
    implements Serializable {

  /** A whole brain at 2 mm. With its halo and buffers, such a unit needs about 200 MB. */
  public static final int DEFAULT_PATCH_SIZE = 1 << 18;

  public static Settings of(double alpha, Kernel kernel) {
    return new Settings(
        alpha, Alternative.TWO_SIDED, kernel, Map.of(), DEFAULT_PATCH_SIZE, Shuffles.NONE);
  }

  public Settings with(Shuffles other) {
    return new Settings(alpha, alternative, kernel, tuning, patchSize, other);
  }

  /** Enough that the least global p-value is a tenth of α. */
  public static int defaultShuffles(double alpha) {
    return (int) Math.max(199, Math.ceil(10 / alpha - 1e-9) - 1);
  }

  double bandwidth(Tuning which, double chosen) {
    return tuning.getOrDefault(which, chosen * tuning.getOrDefault(Tuning.BANDWIDTH_FACTOR, 1.0));
  }
}
