package napa.pipeline;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import napa.shard.Column;
import napa.shard.Shards;
import napa.shard.Tile;

/**
 * Discoveries, counted.
 *
 * @param byMethods how many locations have each value of {@link Column#FOUND_BY}
 */
record Counts(long increases, long decreases, long[] byMethods) implements Serializable {

  static Counts of(Shards<Tile> tiles) {
    return tiles.map(Counts::ofTile).sum(Counts::plus);
  }

  private Counts plus(Counts other) {
    return new Counts(
        increases + other.increases,
        decreases + other.decreases,
        IntStream.range(0, byMethods.length)
            .mapToLong(set -> byMethods[set] + other.byMethods[set])
            .toArray());
  }

  private static Counts ofTile(Tile tile) {
    long[] byMethods = new long[1 << Procedures.ALL.size()];
    long increases = 0;
    long decreases = 0;
    for (int i = 0; i < tile.size(); i++) {
      byMethods[(int) tile.get(Column.FOUND_BY)[i]]++;
      double signed = tile.get(Column.DISCOVERY)[i] * tile.get(Column.STATISTIC)[i];
      increases += signed > 0 ? 1 : 0;
      decreases += signed < 0 ? 1 : 0;
    }
    return new Counts(increases, decreases, byMethods);
  }

  /** How many locations both the i-th and the j-th method found. */
  long shared(int i, int j) {
    int both = (1 << i) | (1 << j);
    return IntStream.range(0, byMethods.length)
        .filter(set -> (set & both) == both)
        .mapToLong(set -> byMethods[set])
        .sum();
  }

  List<Summary.Compared> comparison(List<String> methods) {
    return IntStream.range(0, methods.size())
        .mapToObj(
            i ->
                new Summary.Compared(
                    methods.get(i),
                    shared(i, i),
                    IntStream.range(0, methods.size()).mapToObj(j -> shared(i, j)).toList()))
        .toList();
  }
}
