package napa.procedure;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import napa.math.Moments;
import napa.model.Combination;
import napa.model.Model;
import napa.model.Observed;
import napa.model.Pooling;
import napa.model.Variance;
import napa.options.Option;
import napa.resample.ScoreMaps;
import napa.resample.VariancePrior;

/**
 * Where shuffles are a poor picture of the noise.
 *
 * @param smallAndUnequal whether the rows are permuted, though the variance of a few of them
 *     differs from the others' as in no shuffle
 * @param auxiliaryFollowsZ whether skew or unequal variances tie U to z in a way that cannot be
 *     taken out
 */
public record VarianceCheck(boolean smallAndUnequal, boolean auxiliaryFollowsZ) {
  private static final int SMALL_GROUP = 50;

  private static final double MOSTLY_LOCAL = 0.9;
  private static final double SKEWED = 0.3;

  public static VarianceCheck of(TestProblem problem) {
    if (!(problem.design() instanceof Model model)) {
      return new VarianceCheck(
          problem.parts().stream().anyMatch(part -> of(part).smallAndUnequal),
          problem.design() instanceof Combination);
    }
    VariancePrior variancePrior = problem.scoreMaps().variancePrior().orElseThrow();
    Pooling pooling = variancePrior.observed();
    boolean small = variancePrior.unequal() && support(problem, model.variance()) < SMALL_GROUP;
    boolean local = small && variancePrior.patchy() && pooling.shrinkage() > MOSTLY_LOCAL;
    if (model.flips()) {
      // A flip leaves each residual as large as it was, whatever the variances.
      // But the few rows that carry a weighted mean also carry the effect.
      boolean carried = model.jackknifes() && !model.isOfMean();
      return new VarianceCheck(false, local || carried || pooling.skew().isNotable());
    }
    // An outlier raises the spread, and in the noisier rows it also moves z.
    boolean skewed = small && Math.abs(pooling.sums().skewness().mean()) > SKEWED;
    // An F has no single estimate whose tie to U could be removed.
    return new VarianceCheck(small, model.isSigned() ? local || skewed : variancePrior.unequal());
  }

  /** As many maps again, which keep the unequal variances, where they are needed. */
  public Optional<ScoreMaps> draws(TestProblem problem) {
    ScoreMaps maps = problem.scoreMaps();
    return smallAndUnequal && maps.shuffles() > 0
        ? Optional.of(maps.withUnequalVariances(problem.shuffles().seed()))
        : Optional.empty();
  }

  public List<String> warnings(TestProblem problem) {
    List<String> warnings =
        new ArrayList<>(
            Cautions.ofShuffles(
                problem.scoreMaps().shuffles(),
                problem.design().labellings(),
                problem.options().value(Option.ALPHA)));
    if (smallAndUnequal) {
      warnings.add(
          "The test rests on few subjects, and their variances differ more than in any shuffle. %s, so a stray location or two may get through: do not rely on isolated discoveries."
              .formatted(
                  problem.scoreMaps().shuffles() > 0
                      ? "Resampling that keeps the variances imitates that only roughly"
                      : "Nothing was resampled to imitate that"));
    }
    return warnings;
  }

  /** How many subjects the weakest part of the variance is worth, at the mean location. */
  private static double support(TestProblem problem, Variance variance) {
    List<Moments> byTile =
        problem
            .statistics()
            .measured()
            .collect(
                tile ->
                    Moments.of(
                        tile.strips().stream()
                            .map(Observed::fit)
                            .flatMap(fit -> IntStream.range(0, fit.size()).mapToObj(fit::freedom))
                            .mapToDouble(variance::support)
                            .toArray()));
    return Moments.merged(byTile).mean() + 1e-6;
  }
}
