package napa.procedure.published;

import static napa.procedure.published.NapaCells.U;
import static napa.shard.Column.AUXILIARY;
import static napa.shard.Column.P;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import napa.geometry.Box;
import napa.math.Moments;
import napa.math.Vectors;
import napa.shard.Tile;

/**
 * NAPA's kernel. With d = ‖s − s′‖/h_s, u = |U(s) − U(s′)|/h_U and their correlation ρ(s):
 *
 * <pre>v(s, s′) = exp(−(d² − 2ρ·d·u + u²) / (2(1 − ρ²)))</pre>
 *
 * @param binned whether neighbours are merged into cells, of which a bounded number is in reach
 * @param bounds those of all tested locations
 * @param auxiliary those of U
 */
record NapaKernel(
    double spatialWidth,
    double auxiliaryWidth,
    double tau,
    boolean binned,
    Box bounds,
    Moments auxiliary)
    implements Serializable {
  /** Two locations are perfectly correlated; this keeps the kernel's limit finite. */
  private static final double MOST_CORRELATION = 1 - 1e-9;

  /** In bandwidths, for the exact sums. Whatever ρ is, the exponent is at least d²/2 and u²/2. */
  private static final double REACH = 7.5;

  /** What a tile gives its neighbours: cells for the kernel sums, and coarser ones for ρ. */
  record Sources(NapaCells fine, NapaCells coarse) implements Serializable {}

  Sources sources(Tile tile) {
    double[][] points = scaled(tile);
    NapaCells fine = NapaCells.single(points, large(tile));
    return merged(fine, binned ? NapaCells.single(points, new double[tile.size()]) : fine);
  }

  /** π at the locations of some tiles, from the sources of their whole series. */
  double[] priors(List<Tile> tiles, List<Sources> series) {
    Sources all = combined(series);
    NapaCells byAuxiliary = all.fine.select(Vectors.order(all.fine.centres()[U]));
    NapaCells coarse =
        binned ? all.coarse.select(Vectors.order(all.coarse.centres()[U])) : all.coarse;
    double[][] shapes = shapes(byAuxiliary);
    List<double[]> priors = new ArrayList<>();
    for (Tile tile : tiles) {
      double[][] points = scaled(tile);
      double[] large = large(tile);
      double[][] sums =
          binned
              ? binnedSums(points, coarse, byAuxiliary, shapes)
              : exactSums(points, coarse, byAuxiliary);
      // A location weighs 1 in its own sum, even where a sharp kernel misses its cell's centre.
      priors.add(
          Vectors.of(
              tile.size(),
              i -> {
                double missed = Math.max(0, 1 - sums[0][i]);
                return Screening.prior(sums[1][i] + missed * large[i], sums[0][i] + missed, tau);
              }));
    }
    return Vectors.concat(priors);
  }

  private double[] large(Tile tile) {
    return Vectors.of(tile.size(), i -> tile.get(P)[i] >= tau ? 1 : 0);
  }

  Sources combined(List<Sources> parts) {
    return merged(
        NapaCells.concat(parts.stream().map(Sources::fine).toList()),
        NapaCells.concat(parts.stream().map(Sources::coarse).toList()));
  }

  private Sources merged(NapaCells fine, NapaCells coarse) {
    if (!binned) {
      return new Sources(fine, coarse);
    }
    double spaceSide = Math.max(Double.MIN_NORMAL, bounds.extent() / spatialWidth / 6);
    double auxiliarySide =
        auxiliaryWidth > 0 ? auxiliary.standardDeviation() / auxiliaryWidth / 3 : 1;
    return new Sources(
        fine.merged(cellSide(), cellSide()), coarse.merged(spaceSide, auxiliarySide));
  }

  /** In bandwidths. The error in π grows as side^2.5/(1 − τ), and this keeps it near 0.01. */
  private double cellSide() {
    return Math.max(0.5, Math.min(0.9, 1.05 * Math.pow(1 - tau, 0.4)));
  }

  /** (x, y, z, U) in bandwidths, and near 0, where floats have their digits. */
  double[][] scaled(Tile tile) {
    double[][] points = new double[U + 1][tile.size()];
    double[][] coordinates = tile.sites().coordinates();
    for (int i = 0; i < tile.size(); i++) {
      for (int axis = 0; axis < coordinates.length; axis++) {
        points[axis][i] = (coordinates[axis][i] - bounds.low()[axis]) / spatialWidth;
      }
      points[U][i] =
          auxiliaryWidth > 0
              ? tile.get(AUXILIARY)[i] / auxiliaryWidth
                  - Math.rint(auxiliary.mean() / auxiliaryWidth)
              : 0;
    }
    return points;
  }

  /**
   * A cell's scatter widens the kernel around it, as a Gaussian of that variance would. Gives each
   * cell's weight and its factors on d and on u; a single location has 1 for all three.
   */
  private double[][] shapes(NapaCells cells) {
    long axes =
        Math.max(
            1,
            IntStream.range(0, bounds.low().length)
                .filter(a -> bounds.high()[a] > bounds.low()[a])
                .count());
    double[] onD = Vectors.of(cells.size(), j -> 1 / Math.sqrt(1 + cells.spaceScatter()[j] / axes));
    double[] onU = Vectors.of(cells.size(), j -> 1 / Math.sqrt(1 + cells.auxiliaryScatter()[j]));
    double[] weight =
        Vectors.of(cells.size(), j -> cells.counts()[j] * Math.pow(onD[j], (double) axes) * onU[j]);
    return new double[][] {weight, onD, onU};
  }

  /** ρ: the correlation of d and u over the series, or 0 where that is undefined. */
  static double correlation(double[][] points, int i, NapaCells series) {
    double[][] centres = series.centres();
    double n = 0;
    double sumD = 0;
    double sumU = 0;
    double sumDd = 0;
    double sumUu = 0;
    double sumDu = 0;
    for (int j = 0; j < series.size(); j++) {
      double count = series.counts()[j];
      double dd = squaredDistance(points, i, centres, j) + series.spaceScatter()[j];
      double d = Math.sqrt(dd);
      double u = Math.abs(points[U][i] - centres[U][j]);
      n += count;
      sumD += count * d;
      sumU += count * u;
      sumDd += count * dd;
      sumUu += count * (u * u + series.auxiliaryScatter()[j]);
      sumDu += count * d * u;
    }
    return correlation(n, sumD, sumU, sumDd, sumUu, sumDu);
  }

  static double correlation(
      double n, double sumD, double sumU, double sumDd, double sumUu, double sumDu) {
    double spreads = (n * sumDd - sumD * sumD) * (n * sumUu - sumU * sumU);
    double rho = spreads > 0 ? (n * sumDu - sumD * sumU) / Math.sqrt(spreads) : 0;
    return Math.max(-MOST_CORRELATION, Math.min(MOST_CORRELATION, rho));
  }

  private static double[][] binnedSums(
      double[][] points, NapaCells series, NapaCells cells, double[][] shapes) {
    NapaTargets targets = new NapaTargets(points);
    return targets.sums(cells, shapes, targets.correlations(series));
  }

  /** Σv and Σv·[large], by location. */
  private static double[][] exactSums(double[][] points, NapaCells series, NapaCells cells) {
    Box box = Box.around(points);
    NapaCells near =
        cells.select(
            IntStream.range(0, cells.size())
                .filter(j -> cells.distance(j, box) <= 1.01 * REACH)
                .toArray());
    double[][] centres = near.centres();
    double limit = REACH * REACH;
    double[][] sums = new double[2][points[U].length];
    for (int i = 0; i < points[U].length; i++) {
      double rho = correlation(points, i, series);
      double sharpness = 1 / (1 - rho * rho);
      int to = Vectors.countAtMost(centres[U], points[U][i] + REACH);
      for (int j = Vectors.countBelow(centres[U], points[U][i] - REACH); j < to; j++) {
        double dd = squaredDistance(points, i, centres, j);
        if (dd <= limit) {
          double d = Math.sqrt(dd);
          double across = Math.abs(points[U][i] - centres[U][j]) - rho * d;
          double exponent = d * d + across * across * sharpness;
          double v = exponent <= limit ? Math.exp(-0.5 * exponent) : 0;
          sums[0][i] += v;
          sums[1][i] += v * near.large()[j];
        }
      }
    }
    return sums;
  }

  private static double squaredDistance(double[][] points, int i, double[][] centres, int j) {
    double x = points[0][i] - centres[0][j];
    double y = points[1][i] - centres[1][j];
    double z = points[2][i] - centres[2][j];
    return x * x + y * y + z * z;
  }
}
