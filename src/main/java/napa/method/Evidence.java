package napa.method;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import napa.design.Design;
import napa.design.Untested;
import napa.resample.LocationStatistics;
import napa.resample.ScoreMaps;
import napa.stage.Layout;
import napa.stage.Shards;
import napa.stage.Tile;

/** A cohort's statistics with what is asked of them. It lives on the driver. */
public final class Evidence {
  final Shards<Tile> tiles;
  final Layout layout;
  final Design design;
  final Settings settings;

  private final LocationStatistics statistics;
  private final Map<Class<?>, Object> shared = new HashMap<>();

  public Evidence(LocationStatistics statistics, Settings settings) {
    this.statistics = statistics;
    this.tiles = statistics.tiles();
    this.layout = statistics.layout();
    this.design = statistics.measurement().design();
    this.settings = settings;
  }

  public LocationStatistics statistics() {
    return statistics;
  }

  public Design design() {
    return design;
  }

  public Settings settings() {
    return settings;
  }

  public int tested() {
    return layout.tested();
  }

  public Map<Untested, Integer> untested() {
    return statistics.untested();
  }

  public ScoreMaps scoreMaps() {
    return once(ScoreMaps.class, self -> ScoreMaps.of(statistics, settings.shuffles()));
  }

  /** h_s. */
  public double spatialBandwidth() {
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
