package napa.model;

import napa.math.Vectors;

/** The test of where all of several effects lie, in the same direction. */
public record Conjunction(double labellings) implements Combination {
  @Override
  public boolean isSigned() {
    return true;
  }

  /**
   * The shuffles take the tests in turn. That is the worst case, in which all effects but one are
   * certain.
   */
  @Override
  public double[] z(double[][] scores, int labelling) {
    return labelling == 0 ? statistic(scores) : scores[labelling % scores.length];
  }

  /** The weakest z where all the signs agree, and 0 elsewhere. */
  @Override
  public double[] statistic(double[][] scores) {
    return Vectors.of(
        scores[0].length,
        i -> {
          double least = scores[0][i];
          double most = least;
          for (double[] z : scores) {
            least = Math.min(least, z[i]);
            most = Math.max(most, z[i]);
          }
          return Math.max(least, 0) + Math.min(most, 0);
        });
  }
}
