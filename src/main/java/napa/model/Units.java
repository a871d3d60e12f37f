package napa.model;

import java.io.Serializable;
import java.util.BitSet;
import java.util.stream.IntStream;
import napa.math.Moments;
import napa.math.Vectors;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Which rows belong together, such as a subject's visits. Units are independent of each other.
 *
 * @param ofRow each row's unit, from 0. The rows of a unit follow each other
 * @param correlation R, the working correlation of two rows of a unit. At 1 a unit's level counts
 *     for nothing, and only the differences within it are analysed. NaN if it is still to be
 *     estimated, and until then 0
 * @param noise each row's noise level, which it is divided by; none if all count alike
 */
public record Units(int[] ofRow, double correlation, double[] noise) implements Serializable {
  public Units(int[] ofRow, double correlation) {
    this(ofRow, correlation, new double[0]);
  }

  public static Units independent(int rows) {
    return new Units(IntStream.range(0, rows).toArray(), 0);
  }

  public static Units pairs(int count) {
    return new Units(IntStream.range(0, 2 * count).map(row -> row / 2).toArray(), 1);
  }

  public int count() {
    return ofRow[ofRow.length - 1] + 1;
  }

  double workingCorrelation() {
    return Double.isNaN(correlation) ? 0 : correlation;
  }

  /** Kish's: how many units of equal weight would give as good a mean of equally noisy rows. */
  public double effectiveCount() {
    double[] weights = weights();
    double[] means = new Whitening(this, Vectors.indices(ofRow.length), true).means(weights);
    return Math.pow(StatUtils.sum(means), 2) / StatUtils.sumSq(means);
  }

  /** Whether a few units carry so much of the weight that the others say nothing of their noise. */
  public boolean areCarriedByFew() {
    return isWeighted() && effectiveCount() < count() / 2.0;
  }

  public boolean isWeighted() {
    return noise.length > 0;
  }

  /** Each row's weight, 1/σ². */
  public double[] weights() {
    return Vectors.of(ofRow.length, row -> isWeighted() ? Math.pow(noise[row], -2) : 1);
  }

  /** The same with these weights, scaled to a mean of 1. */
  public Units weighted(double[] weights) {
    double mean = Moments.of(weights).mean();
    return new Units(
        ofRow, correlation, Vectors.of(weights.length, row -> Math.sqrt(mean / weights[row])));
  }

  /** Whether every row is a unit, and counts as much as any other. */
  public boolean arePlainRows() {
    return count() == ofRow.length && !isWeighted();
  }

  /** The same with each unit so many times as noisy. */
  Units noisier(double[] byUnit) {
    return new Units(
        ofRow,
        correlation,
        Vectors.of(ofRow.length, row -> byUnit[ofRow[row]] * (isWeighted() ? noise[row] : 1)));
  }

  /** Adds to some gaps the rows that they leave alone in a unit, such as half of a pair. */
  void addLoneRows(BitSet gaps) {
    for (int gap = gaps.nextSetBit(0); gap >= 0; ) {
      int from = gap;
      int to = gap;
      while (from > 0 && ofRow[from - 1] == ofRow[gap]) {
        from--;
      }
      while (to < ofRow.length && ofRow[to] == ofRow[gap]) {
        to++;
      }
      if (gaps.get(from, to).cardinality() == to - from - 1) {
        gaps.set(from, to);
      }
      gap = gaps.nextSetBit(to);
    }
  }

  /** How many units some rows lie in. */
  int among(int[] rows) {
    return (int) IntStream.of(rows).map(row -> ofRow[row]).distinct().count();
  }

  /** Each row's mean over its unit. */
  double[] means(double[] column) {
    double[][] sums = new double[2][count()];
    for (int row = 0; row < ofRow.length; row++) {
      sums[0][ofRow[row]] += column[row];
      sums[1][ofRow[row]]++;
    }
    return Vectors.of(ofRow.length, row -> sums[0][ofRow[row]] / sums[1][ofRow[row]]);
  }

  /** How much of a column's variance lies within the units. */
  double withinShare(double[] column) {
    return 1 - Moments.of(means(column)).squares() / Moments.of(column).squares();
  }

  /** Whether a column has one value in each unit, but for rounding. */
  public boolean isConstantWithin(double[] column) {
    double whole = 0;
    double within = 0;
    for (int row = 1; row < ofRow.length; row++) {
      whole += Math.abs(column[row] - column[0]);
      within += ofRow[row] == ofRow[row - 1] ? Math.abs(column[row] - column[row - 1]) : 0;
    }
    return within <= 1e-10 * whole;
  }
}
