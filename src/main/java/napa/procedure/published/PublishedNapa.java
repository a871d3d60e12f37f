package napa.procedure.published;

import static napa.shard.Column.AUXILIARY;
import static napa.shard.Column.P;

import java.util.List;
import java.util.Map;
import napa.math.Moments;
import napa.options.KernelAccuracy;
import napa.options.Names;
import napa.options.Option;
import napa.procedure.TestProblem;
import napa.shard.HaloExchange;
import napa.shard.Shards;
import napa.shard.Tile;

/**
 * NAPA (Ma, Xia and Li): π from the share of large p-values under a kernel in space and U.
 *
 * <p>Each location's ρ is a correlation over its whole series, so the halo is the series too. It
 * carries the locations themselves when the kernel is exact, and otherwise cells of them.
 */
public final class PublishedNapa extends Published {
  private static final int MOST_EXACT_LOCATIONS = 20_000;

  public PublishedNapa() {
    super(
        "napa",
        "the NAPA procedure (Ma, Xia and Li)",
        "by the odds of an effect, estimated from location and an auxiliary statistic");
  }

  @Override
  public List<Option<?>> options() {
    return List.of(Option.SPATIAL_BANDWIDTH, Option.AUXILIARY_BANDWIDTH, Option.TAU, Option.KERNEL);
  }

  static KernelAccuracy kernel(TestProblem problem) {
    return problem.options().value(Option.KERNEL).resolve(problem.tested() <= MOST_EXACT_LOCATIONS);
  }

  @Override
  Weighted weigh(TestProblem problem, Screening screening) {

    Shards<Tile> tiles = screening.tiles();
    int m = problem.tested();
    Moments auxiliary = Moments.merged(tiles.collect(tile -> Moments.of(tile.get(AUXILIARY))));
    double auxiliaryWidth =
        problem.bandwidth(
            Option.AUXILIARY_BANDWIDTH,
            Math.pow(4.0 / (3.0 * m), 0.2) * auxiliary.standardDeviation());
    KernelAccuracy kernel = kernel(problem);
    var napa =
        new NapaKernel(
            problem.spatialBandwidth(),
            auxiliaryWidth,
            screening.tau(),
            kernel == KernelAccuracy.FAST,
            problem.layout().axes().bounds(),
            auxiliary);

    // The work is in the targets, not in the halo, so small patches spread it over the cores.
    int patchSize = Math.min(problem.patchSize(), m / tiles.parallelism());
    var halos = new HaloExchange(problem.layout(), Double.POSITIVE_INFINITY, patchSize);
    var sources = halos.send(tiles, tile -> napa.sources(tile));
    var targets = halos.withoutHalos().send(tiles, tile -> tile.only(AUXILIARY, P));
    var replies =
        targets.zip(sources, (own, near) -> own.reply(napa.priors(own.parts(), near.parts())));
    Shards<double[]> priors = halos.deliver(replies);
    return OddsRule.decide(
        problem,
        tiles,
        priors,
        Map.of(
            "tau",
            screening.tau(),
            "h_s",
            napa.spatialWidth(),
            "h_u",
            auxiliaryWidth,
            "kernel",
            Names.of(kernel)));
  }
}
