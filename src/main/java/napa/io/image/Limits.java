package napa.io.image;

import java.util.Arrays;
import napa.error.InputException;

/** What a header may ask for. Every check comes before the allocation that it guards. */
public final class Limits {
  /** The longest Java array, which bounds the bytes of one volume. */
  private static final int LARGEST = Integer.MAX_VALUE - 8;

  private static final int MEGABYTE = 1 << 20;

  private Limits() {}

  static int[] shape(String file, long[] extents) {
    if (Arrays.stream(extents).anyMatch(extent -> extent < 1)) {
      throw Refusals.damaged(file, "its header gives the shape " + Header.describe(extents));
    }
    double voxels = Arrays.stream(extents).limit(3).asDoubleStream().reduce(1, (a, b) -> a * b);
    double frames = Arrays.stream(extents).skip(3).asDoubleStream().reduce(1, (a, b) -> a * b);
    if (voxels > LARGEST || frames > LARGEST) {
      throw new InputException(
          "%s has the shape %s, beyond the limit of 2 GB a volume. Its header may be damaged."
              .formatted(file, Header.describe(extents)));
    }
    return Arrays.stream(extents).mapToInt(Math::toIntExact).toArray();
  }

  /** Refuses to let one file take more than 2 GB, or a quarter of the heap, in one piece. */
  public static int requireRoom(String file, long bytes) {
    if (bytes > LARGEST) {
      throw new InputException(
          "%s needs %s MB in one piece, beyond the limit of 2 GB. Its header may be damaged."
              .formatted(file, bytes / MEGABYTE));
    }
    long room = Runtime.getRuntime().maxMemory() / 4;
    if (bytes > room) {
      throw new InputException(
          ("%s needs %s MB in one piece, but the limit is a quarter of the heap, %s MB."
                  + " If its header is right, run with more memory.")
              .formatted(file, bytes / MEGABYTE, room / MEGABYTE));
    }
    return (int) bytes;
  }
}
