package napa.report.findings;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import napa.geometry.Domain;
import napa.geometry.Locations;
import napa.math.Vectors;
import napa.shard.Column;
import napa.shard.Tile;

/** Some columns of a tile, on their way to a task that needs those of many tiles. */
public record TilePiece(int[] locations, Map<Column, double[]> columns) implements Serializable {
  /** With those of the wanted columns that the tile has. */
  public static TilePiece of(Tile tile, Predicate<Column> wanted) {
    Map<Column, double[]> columns = new EnumMap<>(Column.class);
    tile.columns()
        .forEach(
            (column, values) -> {
              if (wanted.test(column)) {
                columns.put(column, values);
              }
            });
    return new TilePiece(tile.sites().locations(), columns);
  }

  /** In the order of the locations. The pieces are emptied, since two copies may not fit. */
  public static Tile merged(List<TilePiece> all, Domain domain) {
    List<TilePiece> pieces = all.stream().filter(piece -> piece.locations.length > 0).toList();
    BitSet present = new BitSet(domain.size());
    pieces.forEach(piece -> Arrays.stream(piece.locations).forEach(present::set));
    int[] locations = present.stream().toArray();
    int[] rows = Vectors.inverse(locations, domain.size());
    Map<Column, double[]> columns = new EnumMap<>(Column.class);
    for (Column column :
        pieces.isEmpty() ? List.<Column>of() : List.copyOf(pieces.get(0).columns.keySet())) {
      double[] whole = new double[locations.length];
      for (TilePiece piece : pieces) {
        double[] own = Objects.requireNonNull(piece.columns.remove(column));
        for (int i = 0; i < own.length; i++) {
          whole[rows[piece.locations[i]]] = own[i];
        }
      }
      columns.put(column, whole);
    }
    return new Tile(new Locations(locations, new double[0][]), columns);
  }
}
