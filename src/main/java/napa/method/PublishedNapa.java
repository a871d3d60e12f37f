package napa.method;

import static napa.stage.Column.AUXILIARY;
import static napa.stage.Column.P;

import java.util.Map;
import napa.math.Moments;
import napa.stage.HaloExchange;
import napa.stage.Shards;
import napa.stage.Tile;

/**
 * NAPA (Ma, Xia and Li): π from the share of large p-values under a kernel in space and U.
 *
 * <p>Each location's ρ is a correlation over its whole series, so the halo is the series too. It
 * carries the locations themselves when the kernel is exact, and otherwise cells of them.
 */
final class PublishedNapa {
  private static final int MOST_EXACT_LOCATIONS = 20_000;

  private PublishedNapa() {}

  static Kernel kernel(Evidence evidence) {
    return evidence.settings.kernel().resolve(evidence.tested() <= MOST_EXACT_LOCATIONS);
  }

  static Decision decide(Evidence evidence) {
    Screening screening = evidence.once(Screening.class, Screening::of);
    if (screening.foundNothing()) {
      return screening.noDiscoveries();
    }
    Shards<Tile> tiles = screening.tiles();
    int m = evidence.tested();
    double spread =
        Moments.merged(tiles.collect(tile -> Moments.of(tile.get(AUXILIARY)))).standardDeviation();
    double auxiliaryWidth =
        evidence.settings.bandwidth(
            Tuning.AUXILIARY_BANDWIDTH, Math.pow(4.0 / (3.0 * m), 0.2) * spread);
    Kernel kernel = kernel(evidence);
    var napa =
        new NapaKernel(
            evidence.spatialBandwidth(),
            auxiliaryWidth,
            screening.tau(),
            kernel == Kernel.FAST,
            evidence.layout.axes().bounds(),
            spread);

    // The work is in the targets, not in the halo, so small patches spread it over the cores.
    int patchSize = Math.min(evidence.settings.patchSize(), m / tiles.parallelism());
    var halos = new HaloExchange(evidence.layout, Double.POSITIVE_INFINITY, patchSize);
    var sources = halos.send(tiles, 1, (batch, tile) -> napa.sources(tile));
    var targets = halos.withoutHalos().send(tiles, 1, (batch, tile) -> tile.only(AUXILIARY, P));
    var replies =
        targets.zip(sources, (own, near) -> own.reply(napa.priors(own.parts(), near.parts())));
    Shards<double[]> priors =
        halos.deliver(replies, 1, parcels -> parcels).map(columns -> columns[0]);
    return OddsRule.decide(
        evidence,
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
