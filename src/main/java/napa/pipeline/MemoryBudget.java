package napa.pipeline;

import java.util.Locale;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.geometry.Tiling;

/** Refuses, before any value is read, a run that cannot fit in the heap. */
final class MemoryBudget {
  /** The pooled variances and the masses, at the least. */
  private static final long BYTES_PER_SHUFFLE = 500;

  /** The draws, and the copies that are sent, take up to so many times that least. */
  private static final int COPIES = 4;

  private MemoryBudget() {}

  static void forShuffles(int shuffles, int subjects, long heap) {
    long least = shuffles * (BYTES_PER_SHUFFLE + (long) subjects * Integer.BYTES);
    if (least > heap) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "%,d shuffles of %,d subjects do not fit in a heap of %,d MB. Give --driver-memory %dg (on a cluster, --executor-memory too), or fewer --permutations, or a larger --alpha.",
              shuffles,
              subjects,
              heap >> 20,
              ((COPIES * least) >> 30) + 1));
    }
  }

  /** Only a size that the user has chosen can fail this. */
  static void forTiles(Tiling tiling, long bytesPerLocation, long heap) {
    int largest = IntStream.range(0, tiling.tileCount()).map(tiling::size).max().orElse(0);
    if (largest * bytesPerLocation > heap / 3 * 2) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "A tile of %,d locations takes %,d MB, and the heap has %,d MB. Lower --tile-size, or leave it out.",
              largest,
              (largest * bytesPerLocation) >> 20,
              heap >> 20));
    }
  }
}
