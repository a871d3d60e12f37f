package napa.model;

import java.io.Serializable;
import java.util.Optional;
import napa.shard.Shards;

/** A study design: what the rows of a tile are, how they are compared, and how relabelled. */
public interface Design extends Serializable {
  int rows();

  /** How many different labellings there are, the observed one included. */
  double labellings();

  /** Whether these are two independent groups and nothing else, as the paper assumes. */
  default boolean isPlain() {
    return false;
  }

  /** False for an F, whose z is analysed as one-sided. */
  default boolean isSigned() {
    return true;
  }

  /** Whether {@link #measure} gives the statistic, p and U themselves, and not only moments. */
  default boolean givesTests() {
    return false;
  }

  /**
   * Fills a strip with the statistics of some locations, as they were observed.
   *
   * @param values by row, then location; NaN is missing
   */
  void measure(double[][] values, Strip strip);

  Relabelling relabelling(Shuffles shuffles);

  Score score();

  /** Draws that keep the observed difference of the variances, if the design has any. */
  default Optional<Relabelling> withUnequalVariances(
      Shuffles shuffles, Pooling observed, Shards<Block> sample) {
    return Optional.empty();
  }
}
