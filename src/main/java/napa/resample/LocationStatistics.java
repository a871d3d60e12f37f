package napa.resample;

import java.io.Serializable;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import napa.geometry.Domain;
import napa.model.Measurement;
import napa.model.Untested;
import napa.model.Values;
import napa.shard.Layout;
import napa.shard.Shards;
import napa.shard.TestedLocations;
import napa.shard.Tile;

/**
 * A cohort under a design, after its first pass: what every procedure starts from.
 *
 * @param values by tile; they are read again for the shuffles, and never cached
 * @param tiles the observed statistics of the tested locations
 * @param shared {@code tested}, for tasks
 */
public record LocationStatistics(
    Measurement measurement,
    Shards<Values> values,
    Shards<Tile> tiles,
    Layout layout,
    TestedLocations tested,
    Shards.Shared<TestedLocations> shared,
    Map<Untested, Integer> untested) {
  private record Outline(Layout.Outline bounds, int[] locations, int[] untested)
      implements Serializable {}

  /** Measures every tile, and learns which locations are tested. */
  public static LocationStatistics of(
      Domain domain, Shards<? extends Values> source, Measurement measurement) {
    return of(domain, source, measurement, source.map(measurement::measure).arranged().keep());
  }

  /** The same from tiles that are measured, arranged and kept already. */
  public static LocationStatistics of(
      Domain domain,
      Shards<? extends Values> source,
      Measurement measurement,
      Shards<Measurement.Measured> measured) {
    Shards<Values> values = source.map(tile -> tile);
    List<Outline> outlines =
        measured.collect(
            part ->
                new Outline(
                    Layout.Outline.of(part.tile().sites()),
                    part.tile().sites().locations(),
                    part.untested()));
    Map<Untested, Integer> untested = new EnumMap<>(Untested.class);
    for (Untested reason : Untested.values()) {
      int count = outlines.stream().mapToInt(tile -> tile.untested[reason.ordinal()]).sum();
      if (count > 0) {
        untested.put(reason, count);
      }
    }
    var tested = TestedLocations.of(domain, outlines.stream().map(Outline::locations).toList());
    return new LocationStatistics(
        measurement,
        values,
        measured.map(Measurement.Measured::tile),
        Layout.of(domain, outlines.stream().map(Outline::bounds).toList()),
        tested,
        values.share(() -> tested),
        untested);
  }
}
