package napa.shard;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import napa.geometry.Domain;
import napa.geometry.Locations;
import napa.geometry.Span;
import napa.math.Vectors;

/**
 * The tested locations in ascending order, which is that of a whole map, and where the rows of each
 * tile lie in it.
 */
public record TestedLocations(Domain domain, int[] locations, int[][] placesByTile)
    implements Serializable {
  private static final double GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

  public static TestedLocations of(Domain domain, List<int[]> byTile) {
    BitSet tested = new BitSet(domain.size());
    byTile.forEach(tile -> Arrays.stream(tile).forEach(tested::set));
    int[] locations = tested.stream().toArray();
    int[] placeOf = Vectors.inverse(locations, domain.size());
    return new TestedLocations(
        domain,
        locations,
        byTile.stream()
            .map(tile -> Arrays.stream(tile).map(location -> placeOf[location]).toArray())
            .toArray(int[][]::new));
  }

  /** Evenly spread places among {@code size}, which fall in step with no grid. */
  public static int[] samplePlaces(int size, int count) {
    double step = Math.max(1, (double) size / count);
    return IntStream.range(0, Math.min(size, count))
        .map(
            k -> {
              int from = (int) (k * step);
              int to = Math.min(size, (int) ((k + 1) * step));
              return from + (int) (k * GOLDEN_RATIO % 1 * (to - from));
            })
        .toArray();
  }

  /** m. */
  public int size() {
    return locations.length;
  }

  public int[] places(int tile) {
    return placesByTile[tile];
  }

  public int[] tileSizes() {
    return Arrays.stream(placesByTile).mapToInt(places -> places.length).toArray();
  }

  /** So many of the locations, or all of them, in ascending order. */
  public int[] sample(int count) {
    return Arrays.stream(samplePlaces(size(), count)).map(place -> locations[place]).toArray();
  }

  /** The places of each series that has any. */
  public List<Span> series() {
    List<Span> series = new ArrayList<>();
    for (int from = 0, to = 1; to <= size(); to++) {
      if (to == size() || domain.series(locations[to]) != domain.series(locations[from])) {
        series.add(new Span(from, to));
        from = to;
      }
    }
    return series;
  }

  public Locations sites(Span places) {
    return Locations.of(domain, Arrays.copyOfRange(locations, places.from(), places.to()));
  }

  /** One column of every tile, as a whole map. */
  public double[] whole(List<double[][]> byTile, int column) {
    double[] whole = new double[size()];
    for (int tile = 0; tile < placesByTile.length; tile++) {
      for (int i = 0; i < placesByTile[tile].length; i++) {
        whole[placesByTile[tile][i]] = byTile.get(tile)[column][i];
      }
    }
    return whole;
  }

  /** A whole map, laid out over the domain with NaN where nothing is tested. */
  public double[] overDomain(double[] map) {
    double[] all = Vectors.filled(domain.size(), Double.NaN);
    for (int place = 0; place < map.length; place++) {
      all[locations[place]] = map[place];
    }
    return all;
  }

  /** Addresses the columns of a whole map to the tiles. */
  public List<Shards.Parcel<double[][]>> toTiles(double[]... columns) {
    return Shards.Parcel.toEach(
        placesByTile.length,
        tile ->
            Arrays.stream(columns)
                .map(column -> Vectors.select(column, placesByTile[tile]))
                .toArray(double[][]::new));
  }
}
