package napa.io.atlas;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * An underlay on the analysed grid.
 *
 * @param name what a caption calls it
 * @param greys from 0 for black to 255, at each offset of the grid
 * @param fineness into how many parts {@code fine} cuts each side of a voxel
 * @param fine the same on that finer grid, or nothing
 */
public record Background(String name, byte[] greys, int fineness, byte[] fine)
    implements Serializable {
  public Background(String name, byte[] greys) {
    this(name, greys, 1, new byte[0]);
  }

  private static final int SAMPLE = 20_000;
  private static final int DARKEST = 35;
  private static final int LIGHTEST = 215;

  /** Spreads the middle 98% of the values over the greys. Zero and NaN are black. */
  public static Background of(String name, double[] values) {
    int[] present = IntStream.range(0, values.length).filter(i -> isPresent(values[i])).toArray();
    byte[] greys = new byte[values.length];
    if (present.length > 0) {
      int count = Math.min(SAMPLE, present.length);
      double[] sample = new double[count];
      Arrays.setAll(sample, i -> values[present[(int) ((long) i * present.length / count)]]);
      Arrays.sort(sample);
      double low = sample[count / 100];
      double high = sample[count - 1 - count / 100];
      for (int offset : present) {
        double share = high > low ? (values[offset] - low) / (high - low) : 0.5;
        greys[offset] = (byte) (DARKEST + (LIGHTEST - DARKEST) * Math.max(0, Math.min(1, share)));
      }
    }
    return new Background(name, greys);
  }

  static boolean isPresent(double value) {
    return Math.abs(value) > 0;
  }
}
