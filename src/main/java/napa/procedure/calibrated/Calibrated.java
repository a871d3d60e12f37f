package napa.procedure.calibrated;

import java.util.List;
import napa.math.Vectors;
import napa.model.Shuffles;
import napa.options.Alternative;
import napa.options.Option;
import napa.options.Options;
import napa.procedure.Decision;
import napa.procedure.Procedure;
import napa.procedure.TestProblem;
import napa.procedure.VarianceCheck;
import napa.resample.ScoreMaps;
import napa.shard.Column;
import napa.shard.Shards;
import napa.shard.TestedLocations;
import napa.shard.Tile;

/**
 * NAPA's idea, made to hold the error rate on correlated noise. The count of false discoveries is
 * checked against shuffled labels, and a global test guards the case of no signal.
 */
public final class Calibrated implements Procedure {
  @Override
  public String name() {
    return "calibrated";
  }

  @Override
  public List<Option<?>> options() {
    return List.of(
        Option.SPATIAL_BANDWIDTH,
        Option.KERNEL,
        Option.DISTANCE,
        Option.PERMUTATIONS,
        Option.SEED,
        Option.MAX_P);
  }

  @Override
  public Shuffles shuffles(Options options) {
    return TestProblem.shuffles(options, 199);
  }

  @Override
  public Decision decide(TestProblem problem) {
    double alpha = problem.options().value(Option.ALPHA);
    Alternative alternative = problem.alternative();
    // Step 1, the score.
    ScoreMaps maps = problem.scoreMaps();
    boolean hasAuxiliary = Weigher.usesAuxiliary(problem.domain());
    Shards<Tile> tiles =
        hasAuxiliary
            ? maps.observed()
            : maps.observed().map(tile -> tile.with(Column.AUXILIARY, i -> Double.NaN));

    VarianceCheck check = VarianceCheck.of(problem);
    double[] auxiliary =
        check.auxiliaryFollowsZ() || !hasAuxiliary
            ? new double[problem.tested()]
            : problem
                .statistics()
                .tested()
                .whole(tiles.collect(tile -> new double[][] {tile.get(Column.AUXILIARY)}), 0);
    // Steps 2 to 4: kernels, rates and weightings.
    Weigher weigher = Weigher.of(problem, auxiliary);
    // Steps 5 to 8: shuffles, threshold and global test, until they are settled.
    Verdict verdict = Verdict.settled(problem, weigher, check, tiles);
    Threshold.Choice kept = verdict.choice();
    Shards.Shared<TestedLocations> places = problem.statistics().shared();
    Shards<Tile> weighted =
        tiles.zip(
            verdict
                .threshold()
                .<double[][], double[][]>exchange(
                    tiles.count(),
                    (only, best) -> places.get().toTiles(best.weight(), best.prior()),
                    (tile, only) -> only.get(0)),
            (tile, own) -> tile.with(Column.WEIGHT, own[0]).with(Column.PRIOR, own[1]));
    Shards<Tile> tests = weighted.map(tile -> tile.only(Column.Z, Column.P, Column.WEIGHT)).keep();
    Shards<double[]> q =
        Threshold.q(
            tests, kept.weighting(), kept.masses(), verdict.calibration(), alpha, weigher.maxP());

    double[] leastQ = verdict.leastQ();
    return new Decision(
        Decision.decided(
            weighted.map(tile -> TestProblem.sided(tile, alternative)),
            tests.zip(
                q,
                (tile, own) ->
                    Vectors.of(
                        own.length,
                        i -> Math.max(own[i], leastQ[tile.get(Column.Z)[i] > 0 ? 0 : 1]))),
            verdict.globalP(),
            alpha),
        CalibratedReport.of(problem, weigher, check, verdict),
        check.warnings(problem));
  }
}
