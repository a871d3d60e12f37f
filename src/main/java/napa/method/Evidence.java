package napa.method;

import java.io.Serializable;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import napa.design.Design;
import napa.design.MeasuredTile;
import napa.design.Untested;
import napa.space.Domain;
import napa.stage.Layout;
import napa.stage.Shards;
import napa.stage.Tile;

/** A cohort after its one pass: what every procedure starts from. It lives on the driver. */
public final class Evidence {
  final Shards<MeasuredTile> measured;
  final Shards<Tile> tiles;
  final Layout layout;
  final Design design;
  final Settings settings;
  private final Map<Untested, Integer> untested = new EnumMap<>(Untested.class);
  private final Map<Class<?>, Object> shared = new HashMap<>();

  private record Report(Layout.Outline outline, int[] untested) implements Serializable {}

  /** Computes the measured tiles, and learns which locations are tested. */
  public Evidence(
      Domain domain, Design design, Shards<MeasuredTile> measuredTiles, Settings settings) {
    this.measured = measuredTiles.keep();
    this.tiles = measured.map(MeasuredTile::tile).arranged().keep();
    this.design = design;
    this.settings = settings;
    List<Report> reports =
        measured.collect(
            part -> new Report(Layout.Outline.of(part.tile().sites()), part.untested()));
    this.layout = Layout.of(domain, reports.stream().map(Report::outline).toList());
    for (Untested reason : Untested.values()) {
      int count = reports.stream().mapToInt(report -> report.untested[reason.ordinal()]).sum();
      if (count > 0) {
        untested.put(reason, count);
      }
    }
  }

  public int tested() {
    return layout.tested();
  }

  public Map<Untested, Integer> untested() {
    return untested;
  }

  /** h_s. */
  double spatialBandwidth() {
    return settings.bandwidth(Tuning.SPATIAL_BANDWIDTH, layout.axes().bandwidth());
  }

  /** Computes a step once, however many of the compared procedures need it. */
  <T> T once(Class<T> step, Function<Evidence, T> compute) {
    if (!shared.containsKey(step)) {
      shared.put(step, compute.apply(this));
    }
    return step.cast(shared.get(step));
  }
}
