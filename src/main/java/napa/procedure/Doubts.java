package napa.procedure;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import napa.math.Moments;
import napa.math.Vectors;
import napa.model.Regression;
import napa.model.Score;
import napa.model.Skew;
import napa.options.Option;
import napa.resample.Pilot;
import napa.resample.ScoreMaps;
import napa.shard.Column;
import napa.shard.Tile;

/**
 * Where shuffled labels are a poor picture of the noise.
 *
 * @param smallAndUnequal whether a group is small, and the variances differ as in no shuffle
 * @param auxiliaryFollowsZ whether their ratio also changes so much from place to place that its
 *     noise ties U to z
 */
public record Doubts(boolean smallAndUnequal, boolean auxiliaryFollowsZ) {
  private static final int SMALL_GROUP = 50;

  public static Doubts of(Question question) {
    Pilot pilot = question.scoreMaps().pilot();
    boolean imitated =
        question.design().score() instanceof Score.Pooled pooled && pooled.isImitatedWhenUnequal();
    int parts = question.design() instanceof Regression model ? model.tested().size() + 1 : 1;
    boolean small =
        pilot.unequal()
            && Moments.merged(question.tiles().collect(tile -> Moments.of(smallerGroup(tile))))
                    .mean()
                < SMALL_GROUP * parts;
    // An F has no single estimate whose tie to U could be removed.
    boolean tied =
        question.design().isSigned()
            ? small && pilot.patchy() && pilot.observed().kept() > 0.9
            : pilot.unequal();
    return new Doubts(small && !imitated, tied || (imitated && Skew.isNotable(pilot.observed())));
  }

  /** As many maps again, which keep the unequal variances, where they are needed and can be had. */
  public Optional<ScoreMaps> draws(Question question) {
    ScoreMaps maps = question.scoreMaps();
    return smallAndUnequal && maps.shuffles() > 0
        ? maps.withUnequalVariances(question.statistics(), question.shuffles().seed())
        : Optional.empty();
  }

  public List<String> warnings(Question question, boolean usesAuxiliary) {
    List<String> warnings =
        new ArrayList<>(
            Cautions.ofShuffles(
                question.scoreMaps().shuffles(),
                question.design().labellings(),
                question.options().value(Option.ALPHA)));
    boolean groups = !(question.design() instanceof Regression);
    if (smallAndUnequal) {
      warnings.add(
          (groups
                  ? "A group has under 50 subjects, and the groups' variances differ"
                  : "There are few subjects, and the variance changes with the tested column")
              + " more than in any shuffle. Shuffling cannot imitate that, so a stray location or two may get through: do not rely on isolated discoveries.");
    }
    if (auxiliaryFollowsZ && usesAuxiliary) {
      warnings.add(
          "The values are skewed or their variances unequal, so the auxiliary statistic was left out of the weights.");
    }
    return warnings;
  }

  private static double[] smallerGroup(Tile tile) {
    return tile.has(Column.N_CASE)
        ? Vectors.of(
            tile.size(), i -> Math.min(tile.get(Column.N_CASE)[i], tile.get(Column.N_CONTROL)[i]))
        : tile.get(Column.N);
  }
}
