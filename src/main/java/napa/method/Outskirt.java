package napa.method;

import static napa.stage.Column.P;
import static napa.stage.Column.SCORE;
import static napa.stage.Column.STATISTIC;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import napa.design.ShuffledTest;
import napa.space.Distant;
import napa.space.Knots;
import napa.space.Sites;
import napa.stage.Tile;

/**
 * A tile that only the wide kernel reaches from a patch. That kernel spans much of a brain however
 * small the voxels are, but needs nothing of a labelling except its hits, one site in ten.
 *
 * @param distinct the sites' distinct coordinates, by axis
 * @param first the first labelling of {@code hits}
 * @param hits by labelling; each is four times its site, plus its upward share in halves
 */
record Outskirt(Sites sites, double[][] distinct, Knots knots, int first, int[][] hits)
    implements Serializable {

  /** For the labellings from {@code first} on. It has the observed hits if they are among them. */
  static Outskirt of(Tile tile, int first) {
    int[][] hits = first == 0 ? new int[][] {observed(tile)} : new int[0][];
    return new Outskirt(
        tile.sites(), tile.sites().distinct(), Patch.knots(tile.get(SCORE)), first, hits);
  }

  static int[][] hitsOf(int[][] shuffles) {
    return Arrays.stream(shuffles).map(Outskirt::shuffled).toArray(int[][]::new);
  }

  Outskirt followedBy(int[][] moreHits) {
    int[][] all = Stream.concat(Arrays.stream(hits), Arrays.stream(moreHits)).toArray(int[][]::new);
    return new Outskirt(sites, distinct, knots, first, all);
  }

  /** Gives every site the value 1. */
  void addSites(Distant.Sink sink) {
    for (int site = 0; site < sites.size(); site++) {
      sink.add(sites, knots, site, 1);
    }
  }

  void addHits(int labelling, boolean up, Distant.Sink sink) {
    for (int hit : hits[labelling - first]) {
      int halves = up ? hit & 3 : 2 - (hit & 3);
      if (halves > 0) {
        sink.add(sites, knots, hit >> 2, halves / 2.0);
      }
    }
  }

  private static int[] observed(Tile tile) {
    double[] t = tile.get(STATISTIC);
    double[] p = tile.get(P);
    return listed(p.length, i -> t[i], i -> p[i]);
  }

  private static int[] shuffled(int[] tests) {
    return listed(tests.length, i -> ShuffledTest.t(tests[i]), i -> ShuffledTest.p(tests[i]));
  }

  private static int[] listed(int size, IntToDoubleFunction t, IntToDoubleFunction p) {
    int[] hits = new int[size];
    int count = 0;
    for (int site = 0; site < size; site++) {
      if (p.applyAsDouble(site) <= UpDown.HIT) {
        // A missing t, like 0, has no sign.
        hits[count++] = 4 * site + 1 + (int) Math.signum(t.applyAsDouble(site));
      }
    }
    return Arrays.copyOf(hits, count);
  }
}
