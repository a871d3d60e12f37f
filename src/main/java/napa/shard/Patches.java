package napa.shard;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import napa.geometry.Box;
import napa.shard.Layout.Extent;

/** Joins consecutive tiles of one series into patches that fill their bounds, for thin halos. */
final class Patches {
  /** Each tile's patch; 0 for an empty tile. */
  final int[] ofTile;

  final List<Extent> extents = new ArrayList<>();
  private final List<Extent> tiles;
  private final int patchSize;

  /** Plans patches of at most {@code patchSize} locations, or of one tile. */
  Patches(List<Extent> tiles, int patchSize) {
    this.tiles = tiles;
    this.patchSize = patchSize;
    this.ofTile = new int[tiles.size()];
    List<Integer> filled =
        IntStream.range(0, tiles.size())
            .filter(tile -> tiles.get(tile).size() > 0)
            .boxed()
            .toList();
    for (int from = 0, to = 1; to <= filled.size(); to++) {
      if (to == filled.size()
          || tiles.get(filled.get(to)).series() != tiles.get(filled.get(from)).series()) {
        plan(filled.subList(from, to));
        from = to;
      }
    }
  }

  /** The tiles' curve jumps, so a run is cut where its two parts lie apart, nearest the middle. */
  private void plan(List<Integer> run) {
    int count = run.size();
    Extent[] upTo = new Extent[count];
    Extent[] from = new Extent[count];
    for (int i = 0, j = count - 1; i < count; i++, j--) {
      upTo[i] = i == 0 ? tiles.get(run.get(i)) : joined(upTo[i - 1], tiles.get(run.get(i)));
      from[j] = i == 0 ? tiles.get(run.get(j)) : joined(from[j + 1], tiles.get(run.get(j)));
    }
    if (count == 1 || from[0].size() <= patchSize) {
      run.forEach(tile -> ofTile[tile] = extents.size());
      extents.add(from[0]);
      return;
    }
    int cut =
        IntStream.range(1, count)
            .boxed()
            .min(
                Comparator.<Integer, Boolean>comparing(
                        i -> upTo[i - 1].box().isNear(from[i].box(), 0))
                    .thenComparingInt(i -> Math.abs(upTo[i - 1].size() - from[i].size())))
            .orElseThrow();
    plan(run.subList(0, cut));
    plan(run.subList(cut, count));
  }

  private static Extent joined(Extent left, Extent right) {
    Box box = left.box().union(right.box());
    return new Extent(left.series(), left.size() + right.size(), box);
  }
}
