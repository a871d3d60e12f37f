package napa.design;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import napa.space.Sites;
import napa.stage.Tile;

/**
 * All that the one pass over the cohort keeps of a tile.
 *
 * @param shuffled {@link ShuffledTest}s by shuffle, then tested location
 * @param untested the number of other locations, by {@link Untested} reason
 */
public record MeasuredTile(Tile tile, int[][] shuffled, int[] untested) implements Serializable {
  private static final int WIDEST_STRIP = 1024;
  private static final int MOST_STRIP_VALUES = 1 << 22;

  /** A tile's values, a strip at a time. */
  @FunctionalInterface
  public interface Values {
    /** Fills {@code into} with a row's values from position {@code from} on. NaN is missing. */
    void read(int row, int from, double[] into);
  }

  /**
   * Measures a tile.
   *
   * @param completeOnly whether a single missing value leaves a location untested
   */
  public static MeasuredTile of(Design design, Sites sites, Values values, boolean completeOnly) {
    if (sites.size() == 0) {
      return new MeasuredTile(
          Tile.of(sites), new int[design.shuffles()][0], new int[Untested.values().length]);
    }
    int widest = Math.max(16, Math.min(WIDEST_STRIP, MOST_STRIP_VALUES / design.rows()));
    int count = (sites.size() + widest - 1) / widest;
    int width = (sites.size() + count - 1) / count;
    double[][] rows = new double[design.rows()][width];
    List<Strip> strips = new ArrayList<>();
    List<Tile> parts = new ArrayList<>();
    int[] untested = new int[Untested.values().length];
    for (int from = 0; from < sites.size(); from += width) {
      Strip strip = new Strip(Math.min(width, sites.size() - from), design.shuffles());
      if (strip.width < width) {
        rows = new double[design.rows()][strip.width];
      }
      for (int row = 0; row < rows.length; row++) {
        values.read(row, from, rows[row]);
      }
      design.measure(rows, strip);
      if (completeOnly) {
        dropIncomplete(rows, strip);
      }
      for (Untested reason : strip.untested) {
        if (reason != null) {
          untested[reason.ordinal()]++;
        }
      }
      Sites covered = sites.select(IntStream.range(from, from + strip.width).toArray());
      parts.add(new Tile(covered, strip.columns).select(strip.tested()));
      strips.add(strip);
    }
    Tile tile = Tile.concat(parts);
    return new MeasuredTile(tile, shuffledTests(strips, design.shuffles(), tile.size()), untested);
  }

  private static void dropIncomplete(double[][] rows, Strip strip) {
    for (double[] row : rows) {
      for (int i = 0; i < strip.width; i++) {
        if (Double.isNaN(row[i])) {
          strip.untested[i] = Untested.MISSING;
        }
      }
    }
  }

  private static int[][] shuffledTests(List<Strip> strips, int shuffles, int size) {
    int[][] tests = new int[shuffles][size];
    int start = 0;
    for (Strip strip : strips) {
      int[] tested = strip.tested();
      for (int shuffle = 0; shuffle < shuffles; shuffle++) {
        for (int i = 0; i < tested.length; i++) {
          tests[shuffle][start + i] = strip.shuffled[shuffle][tested[i]];
        }
      }
      start += tested.length;
    }
    return tests;
  }
}
