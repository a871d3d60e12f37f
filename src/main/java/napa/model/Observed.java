package napa.model;

import java.io.Serializable;
import java.util.Map;
import napa.shard.Tile;

/**
 * What the first pass hands on of some tested locations.
 *
 * @param tile the statistics that reach the results
 * @param spread what U divides the mean by
 * @param untested the locations beside them that are not tested, by the reason
 */
public record Observed(Tile tile, Fit fit, double[] spread, Map<Untested, int[]> untested)
    implements Serializable {}
