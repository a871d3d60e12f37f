package napa.model;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import napa.shard.Tile;

/**
 * Applies a design to values, a strip of locations at a time.
 *
 * @param completeOnly whether a single missing value leaves a location untested
 */
public record Measurement(Design design, boolean completeOnly) implements Serializable {
  /**
   * The observed statistics of a tile's tested locations.
   *
   * @param untested the number of other locations, by {@link Untested} reason
   */
  public record Measured(Tile tile, int[] untested) implements Serializable {}

  /** Takes the tests of one labelling at consecutive tested locations. It must not keep them. */
  @FunctionalInterface
  public interface Sink {
    void accept(int labelling, int firstLocation, Tile tests);
  }

  public Measured measure(Values values) {
    List<Tile> parts = new ArrayList<>();
    int[] untested = new int[Untested.values().length];
    Block.forEachStrip(
        values,
        block -> {
          Strip strip = strip(block);
          Arrays.stream(strip.untested)
              .filter(Objects::nonNull)
              .forEach(reason -> untested[reason.ordinal()]++);
          parts.add(new Tile(block.sites(), strip.columns).select(strip.tested()));
        });
    return new Measured(parts.isEmpty() ? Tile.of(values.sites()) : Tile.concat(parts), untested);
  }

  /** Tests every labelling. The observed one is number 0. */
  public void relabel(Values values, Relabelling relabelling, Sink sink) {
    int[] done = {0};
    Block.forEachStrip(
        values,
        block -> {
          Strip strip = strip(block);
          int[] tested = strip.tested();
          Tile observed = new Tile(block.sites(), strip.columns).select(tested);
          if (tested.length > 0) {
            sink.accept(0, done[0], observed);
          }
          if (tested.length > 0 && relabelling.count() > 0) {
            relabelling.run(
                (tested.length == strip.width ? block : Block.of(block, tested)).values(),
                observed,
                (tests, shuffle) -> sink.accept(shuffle + 1, done[0], tests));
          }
          done[0] += tested.length;
        });
  }

  private Strip strip(Block block) {
    Strip strip = new Strip(block.sites().size());
    design.measure(block.values(), strip);
    for (int row = 0; completeOnly && row < block.rows(); row++) {
      for (int i = 0; i < strip.width; i++) {
        if (Double.isNaN(block.values()[row][i])) {
          strip.untested[i] = Untested.MISSING;
        }
      }
    }
    return strip;
  }
}
