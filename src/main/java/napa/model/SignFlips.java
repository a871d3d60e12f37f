package napa.model;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.random.MersenneTwister;
import org.apache.commons.math3.random.RandomGenerator;

/** Each unit's residuals may change their sign together. A labelling lists the units that do. */
record SignFlips(int units) implements Exchangeability {
  @Override
  public double labellings() {
    return Math.pow(2, units);
  }

  @Override
  public int[][] shuffles(Shuffles shuffles) {
    if (labellings() - 1 > shuffles.wanted()) {
      RandomGenerator random = new MersenneTwister(shuffles.seed());
      return Stream.generate(
              () -> IntStream.range(0, units).filter(g -> random.nextBoolean()).toArray())
          .limit(shuffles.wanted())
          .toArray(int[][]::new);
    }
    return IntStream.range(1, 1 << units)
        .mapToObj(bits -> IntStream.range(0, units).filter(g -> (bits >> g & 1) == 1).toArray())
        .toArray(int[][]::new);
  }
}
