package napa.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import napa.shard.Tile;

/** The shuffles of a design. */
public interface Relabelling extends Serializable {
  /** So many shuffles are worked on together, which bounds the memory however many there are. */
  int CHUNK = 256;

  /** B, the number of labellings besides the observed one. */
  int count();

  /**
   * Gives, for each shuffle in turn, the observed tile with the columns that its {@link Score}
   * reads replaced. Where a shuffle leaves nothing to test, the squared standard errors are 0.
   *
   * @param values by row, then location of {@code observed}; NaN is missing
   */
  void run(double[][] values, Tile observed, ObjIntConsumer<Tile> each);

  static int[][] chunk(int[][] shuffles, int from) {
    return Arrays.copyOfRange(shuffles, from, Math.min(shuffles.length, from + CHUNK));
  }
}
