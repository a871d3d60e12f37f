package napa.procedure.published;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import napa.geometry.Box;
import napa.math.Rows;
import napa.math.Vectors;
import org.apache.commons.math3.stat.StatUtils;

/**
 * {@link NapaKernel}'s sums over cells, at all locations of a tile together. They are in floats and
 * in the order of U, so that each cell is added to a run of them by short loops, which become
 * vector instructions. No location's sums depend on the others in its tile.
 */
final class NapaTargets {
  /** In bandwidths. Whatever ρ is, the exponent is at least d²/2 and at least u²/2. */
  static final double REACH = 4;

  private static final int U = NapaCells.U;

  /**
   * What is left of the kernel at its reach. It is taken off, so that it ends there without a step.
   */
  private static final float FLOOR = (float) Math.exp(-REACH * REACH / 2);

  /** Cells are summed so many at a time in floats, and then in doubles. */
  private static final int RUN = 64;

  private final Box bounds;
  private final int[] order;
  private final double[] auxiliary;
  private final float[][] points = new float[U + 1][];
  private final float[] d;
  private final float[] u;

  /** Takes (x, y, z, U) in bandwidths. */
  NapaTargets(double[][] scaled) {
    bounds = Box.around(scaled);
    order = Vectors.order(scaled[U]);
    auxiliary = Vectors.select(scaled[U], order);
    Arrays.setAll(points, axis -> narrow(Vectors.select(scaled[axis], order)));
    d = new float[order.length];
    u = new float[order.length];
  }

  /** ρ, by location of the tile. */
  double[] correlations(NapaCells series) {
    int size = order.length;
    double[][] totals = new double[5][size];
    float[][] sums = new float[5][size];
    for (int j = 0; j < series.size(); j++) {
      distances(series, j, series.spaceScatter()[j], 0, size);
      gaps(points[U], (float) series.centres()[U][j], 1, u, 0, size);
      float count = (float) series.counts()[j];
      Rows.addScaled(sums[0], count, d);
      Rows.addScaled(sums[1], count, u);
      addProducts(sums[2], count, d, d);
      addProducts(sums[3], count, u, u);
      addProducts(sums[4], count, d, u);
      for (int k = 0; (j % RUN == RUN - 1 || j == series.size() - 1) && k < sums.length; k++) {
        for (int i = 0; i < size; i++) {
          totals[k][i] += sums[k][i];
        }
        Arrays.fill(sums[k], 0);
      }
    }
    double n = StatUtils.sum(series.counts());
    double scatter = Vectors.dot(series.counts(), series.auxiliaryScatter());
    return inTileOrder(
        i ->
            NapaKernel.correlation(
                n, totals[0][i], totals[1][i], totals[2][i], totals[3][i] + scatter, totals[4][i]));
  }

  /**
   * Σv and Σv·[large], by location of the tile.
   *
   * @param shapes each cell's weight, and its factors on d and on u
   */
  double[][] sums(NapaCells cells, double[][] shapes, double[] correlations) {
    float[] rho = narrow(Vectors.select(correlations, order));
    float[] sharpness =
        narrow(Vectors.of(rho.length, i -> 1 / (1 - Math.pow(correlations[order[i]], 2))));
    float[][] bySize = new float[2][order.length];
    double mostRho = Arrays.stream(correlations).reduce(0, Math::max);
    for (int j = 0; j < cells.size(); j++) {
      double leastD = cells.distance(j, bounds) * shapes[1][j];
      if (leastD >= REACH) {
        continue;
      }
      double reach = reachInU(leastD, mostRho) / shapes[2][j];
      int from = Vectors.countBelow(auxiliary, cells.centres()[U][j] - reach);
      int to = Vectors.countAtMost(auxiliary, cells.centres()[U][j] + reach);
      distances(cells, j, 0, from, to);
      gaps(points[U], (float) cells.centres()[U][j], (float) shapes[2][j], u, from, to);
      exponents(d, (float) shapes[1][j], u, rho, sharpness, from, to);
      roots(d, from, to);
      addKernel(bySize[(int) cells.large()[j]], (float) shapes[0][j], d, from, to);
    }
    return new double[][] {
      inTileOrder(i -> (double) bySize[0][i] + bySize[1][i]), inTileOrder(i -> bySize[1][i])
    };
  }

  /** The kernel ends on an ellipse in (d, u), whose top is at d = ρ·REACH and u = REACH. */
  private static double reachInU(double leastD, double mostRho) {
    double d = Math.max(leastD, mostRho * REACH);
    return mostRho * d + Math.sqrt((1 - mostRho * mostRho) * (REACH * REACH - d * d));
  }

  private void distances(NapaCells cells, int j, double scatter, int from, int to) {
    double[][] centres = cells.centres();
    squares(
        points[0],
        (float) centres[0][j],
        points[1],
        (float) centres[1][j],
        (float) scatter,
        d,
        from,
        to);
    addSquareAndRoot(points[2], (float) centres[2][j], d, from, to);
  }

  private static void squares(
      float[] x, float x0, float[] y, float y0, float start, float[] into, int from, int to) {
    for (int i = from; i < to; i++) {
      into[i] = start + (x[i] - x0) * (x[i] - x0) + (y[i] - y0) * (y[i] - y0);
    }
  }

  private static void addSquareAndRoot(float[] z, float z0, float[] into, int from, int to) {
    for (int i = from; i < to; i++) {
      into[i] = (float) Math.sqrt(into[i] + (z[i] - z0) * (z[i] - z0));
    }
  }

  private static void gaps(
      float[] values, float centre, float factor, float[] into, int from, int to) {
    for (int i = from; i < to; i++) {
      into[i] = Math.abs(values[i] - centre) * factor;
    }
  }

  /** Turns d into t = (d² + (u − ρd)²/(1 − ρ²))/32, so that the kernel is exp(−t)¹⁶. */
  private static void exponents(
      float[] d, float factor, float[] u, float[] rho, float[] sharpness, int from, int to) {
    for (int i = from; i < to; i++) {
      float along = d[i] * factor;
      float across = u[i] - rho[i] * along;
      d[i] = (along * along + across * across * sharpness[i]) * (1f / 32);
    }
  }

  /** exp(−t) by its series, and 0 where that turns negative, far beyond the reach. */
  private static void roots(float[] t, int from, int to) {
    for (int i = from; i < to; i++) {
      float half = 0.5f - t[i] * (0.5f - t[i] * (0.25f - t[i] * (1f / 12)));
      t[i] = half + Math.abs(half);
    }
  }

  private static void addKernel(float[] sums, float weight, float[] roots, int from, int to) {
    for (int i = from; i < to; i++) {
      float power = roots[i] * roots[i];
      power *= power;
      power *= power;
      power = power * power - FLOOR;
      sums[i] += 0.5f * weight * (power + Math.abs(power));
    }
  }

  private static void addProducts(float[] sums, float count, float[] a, float[] b) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += count * a[i] * b[i];
    }
  }

  private double[] inTileOrder(IntToDoubleFunction byPlace) {
    double[] values = new double[order.length];
    IntStream.range(0, order.length).forEach(i -> values[order[i]] = byPlace.applyAsDouble(i));
    return values;
  }

  private static float[] narrow(double[] values) {
    float[] floats = new float[values.length];
    IntStream.range(0, values.length).forEach(i -> floats[i] = (float) values[i]);
    return floats;
  }
}
