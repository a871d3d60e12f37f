package napa.resample;

import napa.math.Moments;
import napa.model.WorkingCorrelation;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.Arrays;
import napa.shard.Shards;
import napa.model.ScanNoise;
import java.util.function.Predicate;
import napa.error.InputException;
import java.util.List;
import java.util.ArrayList;
import napa.model.Measurement;
import napa.model.Block;
import java.util.function.BiFunction;
import napa.model.Model;
/**
 * Estimates what models need before they can be fitted: the working correlation, and then the
 * scans' weights. Each takes one pass for all the tests, and none if no test needs it.
 */
public final class Preparation {
  private Preparation() {}

  /** Takes each tile's part in the sample of locations, by test. */
  public static List<Measurement> of(Shards<IntFunction<Block>> samples, List<Measurement> given) {
    List<Measurement> correlated =
        improved(
            samples,
            given,
            fitter -> fitter.design() instanceof Model model && Double.isNaN(model.units().correlation()),
            WorkingCorrelation::of,
            Moments::merge,
            (fitter, correlations) -> new Measurement(WorkingCorrelation.applied((Model) fitter.design(), correlations), fitter.presence(), fitter.byNoise(), fitter.byGroup()));
    return improved(samples, correlated, Measurement::byNoise, ScanNoise::of, ScanNoise::plus, Preparation::weighted);
  }

  private static <S> List<Measurement> improved(
      Shards<IntFunction<Block>> samples,
      List<Measurement> fitters,
      Predicate<Measurement> needed,
      Shards.Join<Model, Block, S> sums,
      Shards.Join<S, S, S> plus,
      BiFunction<Measurement, S, Measurement> improve) {
    int[] open = IntStream.range(0, fitters.size()).filter(k -> needed.test(fitters.get(k))).toArray();
    if (open.length == 0) {
      return fitters;
    }
    List<S> totals =
        samples
            .map(blocks -> Arrays.stream(open).mapToObj(k -> sums.apply((Model) fitters.get(k).design(), blocks.apply(k))).toList())
            .sum(Shards.pairwise(plus));
    List<Measurement> all = new ArrayList<>(fitters);
    IntStream.range(0, open.length).forEach(at -> all.set(open[at], improve.apply(fitters.get(open[at]), totals.get(at))));
    return List.copyOf(all);
  }

  private static Measurement weighted(Measurement fitter, ScanNoise noise) {
    if (noise.kind() == ScanNoise.Kind.BINARY) {
      throw new InputException(
          "--weights noise does not apply to binary maps, in which a scan's spread is its share of ones, and no noise. Leave the option out, or give it a column of weights.");
    }
    Model model = (Model) fitter.design();
    return new Measurement(model.weighted(noise.weights(model.units())), fitter.presence(), false, fitter.byGroup());
  }
}
