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
    double reach() {
      return Math.max(wide.reach(), close == null ? 0 : close.reach());
    }
  }

  final Tile tile;
  final int[] targets;
  final Knots knots;

  /** The current labelling, at every site of the patch and its halo. */
  final double[] t;

  final double[] p;
  final double[] hitUp;
  final double[] hitDown;

  private final Kernels kernels;
  private @Nullable Smoother close;
  private final double[] closeScale;

  Patch(Tile tile, int[] targets, Kernels kernels) {
    this.tile = tile;
    this.targets = targets;
    this.kernels = kernels;
    double[] score = tile.get(SCORE);
    this.knots =
        Knots.at(
            KNOTS,
            Vectors.of(
                score.length, i -> (score[i] + LARGEST_SCORE) * (KNOTS - 1) / (2 * LARGEST_SCORE)));
    this.t = new double[tile.size()];
    this.p = new double[tile.size()];
    this.hitUp = new double[tile.size()];
    this.hitDown = new double[tile.size()];
    this.closeScale = new double[targets.length];
  }

  static double clippedScore(double score) {
    return Math.max(-LARGEST_SCORE, Math.min(LARGEST_SCORE, score));
  }

  /** The share of a location that counts as an increase: a half where there is no sign. */
  static double upShare(double t) {
    return t > 0 ? 1 : t < 0 ? 0 : 0.5;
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

  HitTotals hitTotals() {
    HitTotals totals = new HitTotals(new double[KNOTS], new double[KNOTS], new double[KNOTS]);
    for (int site : targets) {
      knots.spread(site, 1, totals.all());
      if (p[site] <= UpDown.HIT) {
        knots.spread(site, hitUp[site], totals.up());
        knots.spread(site, hitDown[site], totals.down());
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
    Arrays.fill(hitUp, 0);
    Arrays.fill(hitDown, 0);
    for (int site = 0; site < t.length; site++) {
      if (p[site] <= UpDown.HIT) {
        hitUp[site] = upShare(t[site]);
        hitDown[site] = 1 - hitUp[site];
      }
    }
  }
}
