package napa.procedure.calibrated;

import java.util.ArrayList;
import java.util.List;
import napa.math.Moments;
import napa.model.Score;
import napa.procedure.Cautions;
import napa.resample.Pilot;

/**
 * Where shuffled labels are a poor picture of the noise.
 *
 * @param smallAndUnequal whether a group is small, and the variances differ as in no shuffle
 * @param auxiliaryFollowsZ whether their ratio also changes so much from place to place that its
 *     noise ties U to z
 */
record Doubts(boolean smallAndUnequal, boolean auxiliaryFollowsZ) {
  private static final int SMALL_GROUP = 50;

  static Doubts of(Pilot pilot, Score score, double[] smallerGroup) {
    boolean imitated = score instanceof Score.Pooled pooled && pooled.isImitatedWhenUnequal();
    boolean small = Moments.of(smallerGroup).mean() < SMALL_GROUP;
    return new Doubts(
        small && pilot.unequal() && !imitated,
        small && pilot.patchy() && pilot.observed().kept() > 0.9);
  }

  List<String> warnings(int shuffles, double possibleLabellings, double alpha) {
    List<String> warnings =
        new ArrayList<>(Cautions.ofShuffles(shuffles, possibleLabellings, alpha));
    if (smallAndUnequal) {
      warnings.add(
          "A group has under 50 subjects, and the groups' variances differ more than in any shuffle. Shuffling cannot imitate that, so a stray location or two may get through: do not rely on isolated discoveries.");
    }
    if (auxiliaryFollowsZ) {
      warnings.add(
          "The ratio of the groups' variances changes from place to place, so the auxiliary statistic was left out of the weights.");
    }
    return warnings;
  }
}
