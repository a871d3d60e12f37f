package napa.resample;

import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import napa.error.InputException;
import napa.geometry.Domain;
import napa.model.Block;
import napa.model.ModelFitter;
import napa.model.Observed;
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
 * @param measured the observed fits of the tested locations, which lie beside their values
 * @param tiles the observed statistics that reach the results
 * @param shared {@code tested}, for tasks
 */
public record LocationStatistics(
    ModelFitter modelFitter,
    Shards<Values> values,
    Shards<ModelFitter.Measured> measured,
    Shards<Tile> tiles,
    Layout layout,
    TestedLocations tested,
    Shards.Shared<TestedLocations> shared,
    Map<Untested, int[]> untested) {
  private record Outline(
      Layout.Outline bounds, int[] locations, List<Map<Untested, int[]>> untested)
      implements Serializable {}

  /** Refuses if no location can be tested. */
  public LocationStatistics requireTested() {
    if (tested.size() == 0) {
      throw new InputException(
          untested.entrySet().stream()
              .map(
                  reason -> "at " + reason.getValue().length + ", " + reason.getKey().description())
              .collect(Collectors.joining("; ", "No location can be tested: ", ".")));
    }
    return this;
  }

  /** Measures every tile, and learns which locations are tested. */
  public static LocationStatistics of(
      Domain domain, Shards<? extends Values> source, ModelFitter given) {
    Shards<IntFunction<Block>> sample =
        source.map(LocationSample.inTile(domain)::apply).map(block -> only -> block);
    ModelFitter modelFitter = Preparation.of(sample, List.of(given)).get(0);
    return of(domain, source, modelFitter, source.map(modelFitter::measure).keep());
  }

  /** The same from tiles that are measured and kept already. */
  public static LocationStatistics of(
      Domain domain,
      Shards<? extends Values> source,
      ModelFitter modelFitter,
      Shards<ModelFitter.Measured> measured) {
    Shards<Values> values = source.map(tile -> tile);
    List<Outline> outlines =
        measured.collect(
            part ->
                new Outline(
                    Layout.Outline.of(part.sites()),
                    part.sites().locations(),
                    part.strips().stream().map(Observed::untested).toList()));
    Map<Untested, int[]> untested = new EnumMap<>(Untested.class);
    for (Untested reason : Untested.values()) {
      int[] locations =
          outlines.stream()
              .flatMap(tile -> tile.untested.stream())
              .flatMapToInt(strip -> Arrays.stream(strip.getOrDefault(reason, new int[0])))
              .sorted()
              .toArray();
      if (locations.length > 0) {
        untested.put(reason, locations);
      }
    }
    var tested = TestedLocations.of(domain, outlines.stream().map(Outline::locations).toList());
    return new LocationStatistics(
        modelFitter,
        values,
        measured,
        measured.map(ModelFitter.Measured::tile).arranged(),
        Layout.of(domain, outlines.stream().map(Outline::bounds).toList()),
        tested,
        values.share(() -> tested),
        untested);
  }
}
