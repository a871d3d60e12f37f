package napa.procedure.published;

import static napa.shard.Column.AUXILIARY;
import static napa.shard.Column.CASE_SQUARED_SE;
import static napa.shard.Column.CONTROL_SQUARED_SE;
import static napa.shard.Column.MEAN_CASE;
import static napa.shard.Column.MEAN_CONTROL;
import static napa.shard.Column.N_CASE;
import static napa.shard.Column.N_CONTROL;
import static napa.shard.Column.P;
import static napa.shard.Column.STATISTIC;

import napa.math.Tails;
import napa.math.Vectors;
import napa.model.Conjunction;
import napa.model.LeastEffect;
import napa.model.Model;
import napa.options.Alternative;
import napa.procedure.TestProblem;
import napa.shard.Column;
import napa.shard.Shards;
import napa.shard.TestedLocations;
import napa.shard.Tile;

/**
 * The statistics of the published procedures. With group means ȳ and variances v of divisor n:
 *
 * <pre>
 * T = (ȳ1 − ȳ2) / √(v1/n1 + v2/n2)       p = 2Φ(−|T|)
 * U = (ȳ1 + κȳ2) / √(v1/n1 + κ²v2/n2)    κ = n2·v1 / (n1·v2)
 * </pre>
 *
 * The paper has no covariates and no pairs. Those designs use {@link StudentTests}.
 */
record PaperTests(Shards<Tile> tiles) {

  /** Whether the paper's own statistics apply. */
  static boolean apply(TestProblem problem) {
    return problem.design() instanceof Model model && model.isPlainGroups();
  }

  static PaperTests of(TestProblem problem) {
    Alternative alternative = problem.alternative();
    return new PaperTests(
        twoSided(problem).map(tile -> TestProblem.sided(tile, alternative)).keep());
  }

  private static Shards<Tile> twoSided(TestProblem problem) {
    if (problem.design() instanceof Conjunction conjunction) {
      return weakest(problem, conjunction);
    }
    LeastEffect least = problem.leastEffect();
    return (apply(problem)
            ? problem.tiles().map(PaperTests::test)
            : StudentTests.of(problem).tiles())
        .map(least::applyTo);
  }

  /** From the p-values that the parts get on their own, so that none is above the conjunction's. */
  private static Shards<Tile> weakest(TestProblem problem, Conjunction conjunction) {
    double[] z =
        conjunction.statistic(
            problem.parts().stream().map(PaperTests::scores).toArray(double[][]::new));
    Shards.Shared<double[]> shared = problem.tiles().share(() -> z);
    return problem
        .tiles()
        .map(
            tile -> {
              double[] own = Vectors.select(shared.get(), tile.sites().locations());
              return tile.with(STATISTIC, own)
                  .with(Column.Z, own)
                  .with(P, i -> Tails.normal(own[i]));
            });
  }

  /** The signed normal score of each p, over the domain. */
  private static double[] scores(TestProblem part) {
    TestedLocations tested = part.statistics().tested();
    return tested.overDomain(
        tested.whole(twoSided(part).collect(tile -> new double[][] {scores(tile)}), 0));
  }

  private static double[] scores(Tile tile) {
    return Vectors.of(
        tile.size(), i -> Math.copySign(Tails.normalScore(tile.get(P)[i]), tile.get(STATISTIC)[i]));
  }

  private static Tile test(Tile tile) {
    double[] t = new double[tile.size()];
    double[] u = new double[tile.size()];
    for (int i = 0; i < t.length; i++) {
      double n1 = tile.get(N_CASE)[i];
      double n2 = tile.get(N_CONTROL)[i];
      double v1 = tile.get(CASE_SQUARED_SE)[i] * (n1 - 1);
      double v2 = tile.get(CONTROL_SQUARED_SE)[i] * (n2 - 1);
      t[i] = (tile.get(MEAN_CASE)[i] - tile.get(MEAN_CONTROL)[i]) / Math.sqrt(v1 / n1 + v2 / n2);
      if (v1 == 0 || v2 == 0) {
        v1 = (n1 * v1 + n2 * v2) / (n1 + n2);
        v2 = v1;
      }
      double kappa = n2 * v1 / (n1 * v2);
      u[i] =
          (tile.get(MEAN_CASE)[i] + kappa * tile.get(MEAN_CONTROL)[i])
              / Math.sqrt(v1 / n1 + kappa * kappa * v2 / n2);
    }
    return tile.with(STATISTIC, t).with(AUXILIARY, u).with(P, i -> Tails.normal(t[i]));
  }
}
