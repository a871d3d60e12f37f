package napa.procedure.published;

import static napa.shard.Column.P;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import napa.geometry.Gaussian;
import napa.geometry.KernelSums;
import napa.geometry.Smoother;
import napa.math.Vectors;
import napa.options.KernelAccuracy;
import napa.options.Names;
import napa.options.Option;
import napa.procedure.TestProblem;
import napa.shard.HaloExchange;
import napa.shard.HaloExchange.Neighbourhood;
import napa.shard.Shards;
import napa.shard.Shards.Parcel;
import napa.shard.Tile;

/** LAWS (Cai, Sun and Xia): π from the share of large p-values under a Gaussian in space. */
public final class Laws extends Published {
  /**
   * Errors in the sums grow by 1/(1 − τ), and the sums are taken only once, so the bins are fine.
   */
  private static final double BINS_PER_WIDTH = 4;

  record Priors(Shards<double[]> priors, Map<String, Object> parameters) {}

  public Laws() {
    super(
        "laws",
        "the LAWS procedure (Cai, Sun and Xia)",
        "by the odds of an effect, estimated from location");
  }

  @Override
  public List<Option<?>> options() {
    return List.of(Option.SPATIAL_BANDWIDTH, Option.TAU, Option.KERNEL);
  }

  @Override
  Weighted weigh(TestProblem problem, Screening screening) {
    Priors laws = priors(problem, screening);
    return OddsRule.decide(problem, screening.tiles(), laws.priors, laws.parameters);
  }

  static Priors priors(TestProblem problem, Screening screening) {
    double tau = screening.tau();
    double width = problem.spatialBandwidth();
    KernelAccuracy kernel = PublishedNapa.kernel(problem);
    Gaussian gaussian =
        Gaussian.of(
            width, kernel == KernelAccuracy.FAST ? BINS_PER_WIDTH : 0, problem.layout().axes());
    var halos = new HaloExchange(problem.layout(), gaussian.reach(), problem.patchSize());
    var neighbourhoods = halos.send(screening.tiles(), tile -> tile.only(P));
    return new Priors(
        halos.deliver(neighbourhoods.map(near -> inPatch(near, gaussian, tau))),
        Map.of("tau", tau, "h_s", width, "kernel", Names.of(kernel)));
  }

  private static List<Parcel<double[]>> inPatch(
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
