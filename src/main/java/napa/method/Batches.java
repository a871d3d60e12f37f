package napa.method;

import static napa.stage.Column.P;
import static napa.stage.Column.SCORE;
import static napa.stage.Column.STATISTIC;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import napa.design.MeasuredTile;
import napa.stage.HaloExchange;
import napa.stage.HaloExchange.Neighbourhood;
import napa.stage.Shards;
import napa.stage.Tile;

/** Cuts the patches and labellings into units of work that fit in memory and fill the cores. */
final class Batches {
  /** Shuffled tests in one unit of work: 32 MB. */
  private static final double VALUES_PER_UNIT = 1 << 23;

  /** Every batch repeats the outskirts' sites, so it takes on more tests, of about their size. */
  private static final double VALUES_PER_OUTER_SITE = 10;

  /** A patch with the labellings from {@code first} to before {@code end}. */
  record Unit(Neighbourhood<Tile> near, List<int[][]> shuffles, int first, int end) {
    Patch patch(Patch.Kernels kernels) {
      return new Patch(Tile.concat(near.parts()), near.targets(), kernels);
    }

    void use(Patch patch, int labelling) {
      if (labelling == 0) {
        patch.useObserved();
      } else {
        patch.useShuffle(shuffles, labelling - Math.max(first, 1));
      }
    }
  }

  final HaloExchange halos;
  final int count;
  private final HaloExchange outer;
  private final Shards<Tile> scored;
  private final Shards<MeasuredTile> measured;

  /** Each batch's first labelling, and last the number of labellings. */
  private final int[] firsts;

  Batches(Evidence evidence, Shards<Tile> scored, Patch.Kernels kernels) {
    this.scored = scored;
    this.measured = evidence.measured;
    int patchSize = evidence.settings.patchSize();
    halos = new HaloExchange(evidence.layout, kernels.innerReach(), patchSize);
    outer = new HaloExchange(evidence.layout, kernels.wide().reach(), patchSize).beyond(halos);
    long labellings = evidence.design.shuffles() + 1L;
    double values = VALUES_PER_UNIT + VALUES_PER_OUTER_SITE * outer.largestNeighbourhood();
    double forMemory = labellings * halos.largestNeighbourhood() / values;
    double forCores = Math.ceil((double) scored.parallelism() / halos.patches());
    count = (int) Math.min((double) labellings, Math.ceil(forMemory / forCores) * forCores);
    firsts = IntStream.rangeClosed(0, count).map(i -> (int) (i * labellings / count)).toArray();
  }

  Shards<Unit> units() {
    int[] starts = firsts;
    return halos
        .send(scored, count, (batch, tile) -> tile.only(STATISTIC, P, SCORE))
        .zip(
            halos.send(measured, count, (batch, tile) -> shuffles(tile, starts, batch)),
            (near, shuffles) ->
                new Unit(near, shuffles.parts(), starts[near.batch()], starts[near.batch() + 1]));
  }

  /** Those of each unit. */
  Shards<List<Outskirt>> outskirts() {
    int[] starts = firsts;
    return outer
        .send(scored, count, (batch, tile) -> Outskirt.of(tile, starts[batch]))
        .zip(
            outer.send(
                measured, count, (batch, tile) -> Outskirt.hitsOf(shuffles(tile, starts, batch))),
            (tiles, hits) ->
                IntStream.range(0, tiles.parts().size())
                    .mapToObj(i -> tiles.parts().get(i).followedBy(hits.parts().get(i)))
                    .toList());
  }

  private static int[][] shuffles(MeasuredTile tile, int[] starts, int batch) {
    return Arrays.copyOfRange(
        tile.shuffled(), Math.max(starts[batch] - 1, 0), starts[batch + 1] - 1);
  }
}
