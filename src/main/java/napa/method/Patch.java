package napa.method;

import static napa.stage.Column.P;
import static napa.stage.Column.SCORE;
import static napa.stage.Column.STATISTIC;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import napa.design.ShuffledTest;
import napa.math.Vectors;
import napa.space.Gaussian;
import napa.space.Knots;
import napa.space.Smoother;
import napa.space.Span;
import napa.stage.Tile;
import org.jspecify.annotations.Nullable;

/** A patch and its halo under one labelling after another, with the sums that its weights need. */
final class Patch {
  private static final int KNOTS = 13;
  private static final double LARGEST_SCORE = 3;
  private static final double LARGEST_T = 8;

  /**
   * The two spatial kernels of {@code calibrated}.
   *
   * @param wide g, for the rates of hits
   * @param close c, for the evidence of close neighbours; none without a local weighting
   */
  record Kernels(Gaussian wide, @Nullable Gaussian close) implements Serializable {
    /** How far the halo must bring whole tests. Beyond it, a binned g takes {@link Outskirt}s. */
    double innerReach() {
      return Math.max(wide.binned() ? 0 : wide.reach(), close == null ? 0 : close.reach());
    }
  }

  final Tile tile;
  final Span targets;
  final Knots knots;

  /** The current labelling, at every site of the patch and its halo. */
  final double[] t;

  final double[] p;
  final UpDown hits;

  private final int[] hitSites;
  private int hitCount;
  private final Kernels kernels;
  private @Nullable Smoother close;
  private final double[] closeScale;

  Patch(Tile tile, Span targets, Kernels kernels) {
    this.tile = tile;
    this.targets = targets;
    this.kernels = kernels;
    this.knots = knots(tile.get(SCORE));
    this.t = new double[tile.size()];
    this.p = new double[tile.size()];
    this.hits = new UpDown(tile.size());
    this.hitSites = new int[tile.size()];
    this.closeScale = new double[targets.size()];
  }

  static Knots knots(double[] score) {
    return Knots.at(
        KNOTS,
        Vectors.of(
            score.length, i -> (score[i] + LARGEST_SCORE) * (KNOTS - 1) / (2 * LARGEST_SCORE)));
  }

  static double clippedScore(double score) {
    return Math.max(-LARGEST_SCORE, Math.min(LARGEST_SCORE, score));
  }

  Gaussian wide() {
    return kernels.wide;
  }

  void useObserved() {
    for (int site = 0; site < t.length; site++) {
      double statistic = tile.get(STATISTIC)[site];
      t[site] = Double.isNaN(statistic) ? 0 : Math.max(-LARGEST_T, Math.min(LARGEST_T, statistic));
      p[site] = tile.get(P)[site];
    }
    markHits();
  }

  /** Takes one of the shuffles that each tile has sent. */
  void useShuffle(List<int[][]> byTile, int shuffle) {
    int start = 0;
    for (int[][] shuffles : byTile) {
      int[] tests = shuffles[shuffle];
      for (int i = 0; i < tests.length; i++) {
        t[start + i] = ShuffledTest.t(tests[i]);
        p[start + i] = ShuffledTest.p(tests[i]);
      }
      start += tests.length;
    }
    markHits();
  }

  /** The targets by knot of U. */
  double[] locationsByKnot() {
    double[] totals = new double[KNOTS];
    for (int site = targets.from(); site < targets.to(); site++) {
      knots.spread(site, 1, totals);
    }
    return totals;
  }

  /** The targets' hits by knot of U. */
  UpDown hitsByKnot() {
    UpDown totals = new UpDown(KNOTS);
    for (int n = 0; n < hitCount; n++) {
      int site = hitSites[n];
      if (site >= targets.from() && site < targets.to()) {
        knots.spread(site, hits.up()[site], totals.up());
        knots.spread(site, hits.down()[site], totals.down());
      }
    }
    return totals;
  }

  /**
   * e = Σ c·t / √(1 + Σ c) over the other sites, at each target; left as it is without a kernel.
   */
  void evidence(double[] into) {
    if (close == null && kernels.close != null) {
      close = kernels.close.over(tile.sites(), targets, null);
      close.sumOthers(Vectors.filled(t.length, 1), closeScale);
      Arrays.setAll(closeScale, k -> 1 / Math.sqrt(1 + closeScale[k]));
    }
    if (close != null) {
      close.sumOthers(t, into);
      for (int k = 0; k < into.length; k++) {
        into[k] *= closeScale[k];
      }
    }
  }

  private void markHits() {
    for (int n = 0; n < hitCount; n++) {
      hits.up()[hitSites[n]] = 0;
      hits.down()[hitSites[n]] = 0;
    }
    int count = 0;
    for (int site = 0; site < p.length; site++) {
      hitSites[count] = site;
      count += 1 - (int) (Double.doubleToRawLongBits(UpDown.HIT - p[site]) >>> 63);
    }
    hitCount = count;
    for (int n = 0; n < count; n++) {
      // A location without a sign counts half up and half down.
      double up = (1 + Math.signum(t[hitSites[n]])) / 2;
      hits.up()[hitSites[n]] = up;
      hits.down()[hitSites[n]] = 1 - up;
    }
  }
}
