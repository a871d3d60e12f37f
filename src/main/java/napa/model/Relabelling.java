package napa.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.function.ObjIntConsumer;

/**
 * Some labellings, and a fast way to the fits that {@link LeastSquares} would give for them. Its
 * sums are products of matrices of floats, over many labellings and locations at once.
 */
public abstract class Relabelling implements Serializable {
  /** What the sums of one strip may take: 32 MB. */
  static final long MOST_FLOATS = 1 << 23;

  /** So many labellings go into one product, which bounds the memory however many there are. */
  static final int CHUNK = 256;

  /** Takes one labelling's fit at consecutive tested locations. It must not keep it. */
  @FunctionalInterface
  public interface Sink {
    void accept(int labelling, int firstLocation, Fit fit);
  }

  final int[][] labellings;

  Relabelling(int[][] labellings) {
    this.labellings = labellings;
  }

  /** B, the number of labellings besides the observed one. */
  public int count() {
    return labellings.length;
  }

  /**
   * Fits every labelling at the tested locations. The observed one, number 0, is fitted already.
   */
  public void run(ModelFitter.WithValues tile, MissingDataRule missingRule, Sink sink) {
    int widest = (int) Math.max(1, MOST_FLOATS / floatsPerLocation());
    Iterator<Observed> strips = tile.measured().strips().iterator();
    int[] done = {0};
    Block.forEachStrip(
        tile.values(),
        block -> {
          Observed strip = strips.next();
          for (int from = 0; from < strip.tile().size(); from += widest) {
            Observed part = strip.part(from, Math.min(strip.tile().size(), from + widest));
            int first = done[0];
            sink.accept(0, first, part.fit());
            if (count() > 0) {
              fit(
                  block.at(part.tile().sites()),
                  part,
                  missingRule,
                  (fit, shuffle) -> sink.accept(shuffle + 1, first, fit));
            }
            done[0] += part.tile().size();
          }
        });
  }

  int[][] chunk(int from) {
    return Arrays.copyOfRange(labellings, from, Math.min(count(), from + CHUNK));
  }

  abstract long floatsPerLocation();

  /** Gives the fit of each shuffle in turn. */
  abstract void fit(
      Block block, Observed observed, MissingDataRule missingRule, ObjIntConsumer<Fit> each);
}
