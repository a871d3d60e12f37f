package napa.shard;

import java.io.Serializable;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import napa.geometry.Locations;
import napa.math.Vectors;

/** Tested locations and what is known of them so far, by column. Arrays are never changed. */
public record Tile(Locations sites, Map<Column, double[]> columns) implements Serializable {

  public static Tile of(Locations sites) {
    return new Tile(sites, Map.of());
  }

  /** Joins tiles that have the same columns. */
  public static Tile concat(List<Tile> parts) {
    Tile all = of(Locations.concat(parts.stream().map(Tile::sites).toList()));
    for (Column column : parts.get(0).columns.keySet()) {
      all = all.with(column, Vectors.concat(parts.stream().map(part -> part.get(column)).toList()));
    }
    return all;
  }

  /** The same in the order of the locations. */
  public static Tile merged(List<Tile> parts) {
    Tile all = concat(parts.stream().filter(part -> part.size() > 0).toList());
    return all.select(Vectors.order(all.sites.locations()));
  }

  public int size() {
    return sites.size();
  }

  public boolean has(Column column) {
    return columns.containsKey(column);
  }

  public double[] get(Column column) {
    double[] values = size() == 0 ? new double[0] : columns.get(column);
    if (values == null) {
      throw new IllegalStateException(column + " has not been computed");
    }
    return values;
  }

  public Tile with(Column column, double[] values) {
    Map<Column, double[]> changed = new EnumMap<>(Column.class);
    changed.putAll(columns);
    changed.put(column, values);
    return new Tile(sites, changed);
  }

  public Tile with(Column column, IntToDoubleFunction value) {
    return with(column, Vectors.of(size(), value));
  }

  /** Drops the other columns, so that they are not sent anywhere. */
  public Tile only(Column... kept) {
    Tile narrow = of(sites);
    for (Column column : kept) {
      narrow = narrow.with(column, get(column));
    }
    return narrow;
  }

  public Tile select(int[] rows) {
    Map<Column, double[]> selected = new EnumMap<>(Column.class);
    columns.forEach((column, values) -> selected.put(column, Vectors.select(values, rows)));
    return new Tile(sites.select(rows), selected);
  }
}
