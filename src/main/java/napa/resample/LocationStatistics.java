package napa.resample;

import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import napa.error.InputException;
import napa.geometry.Domain;
import napa.model.Block;
import napa.model.Measurement;
import napa.model.Model;
import napa.model.Observed;
import napa.model.ScanNoise;
import napa.model.Untested;
import napa.model.Values;
import napa.model.WorkingCorrelation;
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
    Measurement measurement,
    Shards<Values> values,
    Shards<Measurement.Measured> measured,
    Shards<Tile> tiles,
    Layout layout,
    TestedLocations tested,
    Shards.Shared<TestedLocations> shared,
    Map<Untested, int[]> untested) {
  private record Outline(
      Layout.Outline bounds, int[] locations, List<Map<Untested, int[]>> untested)
      implements Serializable {}

  /** Measures every tile, and learns which locations are tested. */
  public static LocationStatistics of(
      Domain domain, Shards<? extends Values> source, Measurement given) {
    Measurement measurement = prepared(domain, source, given);
    return of(domain, source, measurement, source.map(measurement::measure).keep());
  }

  /** With the working correlation and the scans' weights, where they are to be estimated. */
  public static Measurement prepared(
      Domain domain, Shards<? extends Values> source, Measurement given) {
    if (!given.isUnfinished()) {
      return given;
    }
    Shards<Block> sample = source.map(LocationSample.inTile(domain)::apply);
    Model asked = (Model) given.design();
    Model model =
        Double.isNaN(asked.units().correlation())
            ? WorkingCorrelation.estimated(asked, sample)
            : asked;
    if (!given.byNoise()) {
      return new Measurement(model, given.presence());
    }
    ScanNoise noise = sample.map(block -> ScanNoise.of(model, block)).sum(ScanNoise::plus);
    if (noise.kind() == ScanNoise.Kind.BINARY) {
      throw new InputException(
          "--weights noise does not apply to binary maps, in which a scan's spread is its share of ones, and no noise. Leave the option out, or give it a column of weights.");
    }
    return new Measurement(model.weighted(noise.weights(model.units())), given.presence());
  }

  /** The same from tiles that are measured and kept already. */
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
        measurement,
        values,
        measured,
        measured.map(Measurement.Measured::tile).arranged(),
        Layout.of(domain, outlines.stream().map(Outline::bounds).toList()),
        tested,
        values.share(() -> tested),
        untested);
  }
}
