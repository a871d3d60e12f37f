package napa.resample;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.math.Moments;
import napa.model.Block;
import napa.model.Model;
import napa.model.ModelFitter;
import napa.model.ScanNoise;
import napa.model.WorkingCorrelation;
import napa.shard.Shards;

/**
 * Estimates what models need before they can be fitted: the working correlation, and then the
 * scans' weights. Each takes one pass for all the tests, and none if no test needs it.
 */
public final class Preparation {
  private Preparation() {}

  /** Takes each tile's part in the sample of locations, by test. */
  public static List<ModelFitter> of(Shards<IntFunction<Block>> samples, List<ModelFitter> given) {
    List<ModelFitter> correlated =
        improved(
            samples,
            given,
            fitter ->
                fitter.design() instanceof Model model && Double.isNaN(model.units().correlation()),
            WorkingCorrelation::of,
            Moments::merge,
            (fitter, correlations) ->
                new ModelFitter(
                    WorkingCorrelation.applied((Model) fitter.design(), correlations),
                    fitter.missingRule(),
                    fitter.byNoise(),
                    fitter.byGroup()));
    return improved(
        samples,
        correlated,
        ModelFitter::byNoise,
        ScanNoise::of,
        ScanNoise::plus,
        Preparation::weighted);
  }

  private static <S> List<ModelFitter> improved(
      Shards<IntFunction<Block>> samples,
      List<ModelFitter> fitters,
      Predicate<ModelFitter> needed,
      Shards.Join<Model, Block, S> sums,
      Shards.Join<S, S, S> plus,
      BiFunction<ModelFitter, S, ModelFitter> improve) {
    int[] open =
        IntStream.range(0, fitters.size()).filter(k -> needed.test(fitters.get(k))).toArray();
    if (open.length == 0) {
      return fitters;
    }
    List<S> totals =
        samples
            .map(
                blocks ->
                    Arrays.stream(open)
                        .mapToObj(k -> sums.apply((Model) fitters.get(k).design(), blocks.apply(k)))
                        .toList())
            .sum(Shards.pairwise(plus));
    List<ModelFitter> all = new ArrayList<>(fitters);
    IntStream.range(0, open.length)
        .forEach(at -> all.set(open[at], improve.apply(fitters.get(open[at]), totals.get(at))));
    return List.copyOf(all);
  }

  private static ModelFitter weighted(ModelFitter fitter, ScanNoise noise) {
    if (noise.kind() == ScanNoise.Kind.BINARY) {
      throw new InputException(
          "--weights noise does not apply to binary maps, in which a scan's spread is its share of ones, and no noise. Leave the option out, or give it a column of weights.");
    }
    Model model = (Model) fitter.design();
    return new ModelFitter(
        model.weighted(noise.weights(model.units())),
        fitter.missingRule(),
        false,
        fitter.byGroup());
  }
}
