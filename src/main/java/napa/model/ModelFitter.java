package napa.model;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import napa.geometry.Locations;
import napa.shard.Tile;

/**
 * Applies a design to the observed values, a strip of locations at a time.
 *
 * @param byNoise whether the scans are still to be weighted by their noise
 * @param byGroup whether two groups are summarised beside the fit
 */
public record ModelFitter(
    Design design, MissingDataRule missingRule, boolean byNoise, boolean byGroup)
    implements Serializable {
  public ModelFitter(Design design, MissingDataRule missingRule) {
    this(design, missingRule, false, false);
  }

  /** Whether anything must first be estimated from a sample of the values. */
  public boolean isUnfinished() {
    return design instanceof Model model && (byNoise || Double.isNaN(model.units().correlation()));
  }

  /** The strips of one tile, and the tested locations of them all. */
  public record Measured(Locations sites, List<Observed> strips) implements Serializable {
    /** Joins what is made of each strip. */
    public Tile join(Function<Observed, Tile> ofStrip) {
      return strips.isEmpty() ? Tile.of(sites) : Tile.concat(strips.stream().map(ofStrip).toList());
    }

    public Tile tile() {
      return join(Observed::tile);
    }
  }

  /** All that the shuffles of one tile start from. */
  public record WithValues(Measured measured, Values values) {}

  public WithValues withValues(Values values) {
    return new WithValues(measure(values), values);
  }

  public Measured measure(Values values) {
    List<Observed> strips = new ArrayList<>();
    Block.forEachStrip(
        values,
        block ->
            strips.add(
                design instanceof Model model
                    ? model.observe(block, missingRule, byGroup)
                    : design.observe(block, missingRule)));
    return new Measured(
        strips.isEmpty()
            ? values.sites()
            : Locations.concat(strips.stream().map(strip -> strip.tile().sites()).toList()),
        strips);
  }
}
