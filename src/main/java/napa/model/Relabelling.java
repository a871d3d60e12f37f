package napa.model;

import java.io.Serializable;
import java.util.function.ObjIntConsumer;

/**
 * Some labellings, and a fast way to the fits that {@link LeastSquares} would give for them. It
 * sums in floats, at many locations at once.
 */
public abstract class Relabelling implements Serializable {
  /** What the sums of one strip may take: 32 MB. */
  static final long MOST_FLOATS = 1 << 23;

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

  /** Fits every labelling at the tested locations. The observed one is number 0. */
  public void run(Model model, Values values, Presence presence, Sink sink) {
    int[] done = {0};
    long fitting = Math.max(1, MOST_FLOATS / floatsPerLocation());
    Block.forEachStrip(
        values,
        (int) Math.min(Block.stripWidth(values.rows()), fitting),
        block -> {
          Strip strip = Strip.of(model, block, presence);
          Fit observed = Fit.of(strip.fits(), model.tested().size());
          if (strip.size() > 0) {
            sink.accept(0, done[0], observed);
          }
          if (strip.size() > 0 && count() > 0) {
            fit(strip, observed, (fit, shuffle) -> sink.accept(shuffle + 1, done[0], fit));
          }
          done[0] += strip.size();
        });
  }

  abstract long floatsPerLocation();

  /** Gives the fit of each shuffle in turn. */
  abstract void fit(Strip strip, Fit observed, ObjIntConsumer<Fit> each);
}
