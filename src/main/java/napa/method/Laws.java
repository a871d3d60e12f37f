package napa.method;

import static napa.stage.Column.P;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import napa.math.Vectors;
import napa.space.Gaussian;
import napa.space.KernelSums;
import napa.space.Smoother;
import napa.stage.HaloExchange;
import napa.stage.HaloExchange.Neighbourhood;
import napa.stage.Shards;
import napa.stage.Shards.Parcel;
import napa.stage.Tile;

/** LAWS (Cai, Sun and Xia): π from the share of large p-values under a Gaussian in space. */
record Laws(Shards<double[]> priors, Map<String, Object> parameters) {

  /**
   * Errors in the sums grow by 1/(1 − τ), and the sums are taken only once, so the bins are fine.
   */
  private static final double BINS_PER_WIDTH = 4;

  static Decision decide(Evidence evidence) {
    Screening screening = evidence.once(Screening.class, Screening::of);
    if (screening.foundNothing()) {
      return screening.noDiscoveries();
    }
    Laws laws = evidence.once(Laws.class, Laws::of);
    return OddsRule.decide(evidence, screening.tiles(), laws.priors, laws.parameters);
  }

  static Laws of(Evidence evidence) {
    Screening screening = evidence.once(Screening.class, Screening::of);
    double tau = screening.tau();
    double width = evidence.spatialBandwidth();
    Kernel kernel = PublishedNapa.kernel(evidence);
    Gaussian gaussian =
        Gaussian.of(width, kernel == Kernel.FAST ? BINS_PER_WIDTH : 0, evidence.layout.axes());
    var halos = new HaloExchange(evidence.layout, gaussian.reach(), evidence.settings.patchSize());
    var neighbourhoods = halos.send(screening.tiles(), 1, (batch, tile) -> tile.only(P));
    return new Laws(
        halos
            .deliver(neighbourhoods, 1, near -> priors(near, gaussian, tau))
            .map(columns -> columns[0]),
        Map.of("tau", tau, "h_s", width, "kernel", Names.of(kernel)));
  }

  private static List<Parcel<double[][]>> priors(
      Neighbourhood<Tile> near, Gaussian kernel, double tau) {
    Tile all = Tile.concat(near.parts());
    double[] isLarge = Vectors.of(all.size(), j -> all.get(P)[j] >= tau ? 1 : 0);
    Smoother smoother = kernel.over(all.sites(), 1);
    double[] large = KernelSums.ofOthers(smoother, isLarge);
    double[] total = KernelSums.ofOthers(smoother, Vectors.filled(all.size(), 1));
    double[] priors =
        Vectors.of(all.size(), i -> Screening.prior(large[i] + isLarge[i], total[i] + 1, tau));
    return near.reply(Arrays.copyOfRange(priors, near.targets().from(), near.targets().to()));
  }
}
